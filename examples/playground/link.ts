// A link carries the text and the moved params in its fragment, which never reaches a server:
// #model=TEXT&format=EXTENSION&set.NAME=VALUE&table.NAME=TEXT. The user's own tables stay out.

import type { Job } from "./job.ts";

export function toFragment({ source, format, params, tables }: Job): string {
  const fields = new URLSearchParams({ model: source, ...format && { format } });
  for (const [name, value] of Object.entries(params)) fields.set(`set.${name}`, `${value}`);
  for (const [name, { text, isSample }] of Object.entries(tables)) {
    if (isSample) fields.set(`table.${name}`, text);
  }
  return `#${fields}`;
}

export function fromFragment(fragment: string): Job | undefined {
  const fields = new URLSearchParams(fragment.slice(1));
  const source = fields.get("model");
  if (source === null) return undefined;

  const under = (prefix: string): string[][] =>
    [...fields].filter(([key]) => key.startsWith(prefix)).map((
      [key, text],
    ) => [key.slice(prefix.length), text]);
  const params = under("set.").map(([name, text]) => [name, +text]).filter(([, value]) =>
    Number.isFinite(value)
  );
  const tables = under("table.").map((
    [name, text],
  ) => [name, { text, origin: "from the link", isSample: true }]);
  const format = fields.get("format") ?? undefined;
  return { source, format, params: Object.fromEntries(params), tables: Object.fromEntries(tables) };
}
