// A link carries the model and the moved params in its fragment, which never reaches a server:
// #model=TEXT&set.NAME=VALUE

import type { Job } from "./messages.ts";

export function toFragment({ source, params }: Job): string {
  const fields = new URLSearchParams({ model: source });
  for (const [name, value] of Object.entries(params)) fields.set(`set.${name}`, `${value}`);
  return `#${fields}`;
}

export function fromFragment(fragment: string): Job | undefined {
  const fields = new URLSearchParams(fragment.slice(1));
  const source = fields.get("model");
  const params = [...fields].filter(([key, value]) =>
    key.startsWith("set.") && Number.isFinite(+value)
  ).map(([key, value]) => [key.slice(4), +value]);
  return source === null ? undefined : { source, params: Object.fromEntries(params) };
}
