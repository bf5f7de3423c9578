// A model's declarations, found by pattern and not by the parser, as a text that is being typed
// seldom parses.

const DECLARATION =
  /(?:^|;)[ \t]*(variable|nonnegative|positive|symmetric|param|let)[ \t]+([^#;\n]*)(?:#(.*))?/gm;

export const NAME = /[\p{L}_][\p{L}\d_]*/u;

export interface Declared {
  /** As in "param rate = 0.05". */
  readonly text: string;
  readonly comment?: string;
}

/** By name, sizes included. */
export function declarationsIn(source: string): Map<string, Declared> {
  const names = new Map<string, Declared>();
  for (const [, kind, list, comment] of source.matchAll(DECLARATION)) {
    for (const item of itemsOf(list)) {
      const [, name, sizes = ""] = /^([\p{L}_][\p{L}\d_]*)(?:\[(.*?)\])?/u.exec(item) ?? [];
      if (name) names.set(name, { text: `${kind} ${item}`, comment: comment?.trim() });
      for (const size of sizes.match(new RegExp(NAME, "gu")) ?? []) {
        if (!names.has(size)) names.set(size, { text: "a size" });
      }
    }
  }
  return names;
}

/** Split at the commas that stand outside all brackets. */
function itemsOf(list: string): string[] {
  const items = [""];
  let depth = 0;
  for (const character of list) {
    if ("([".includes(character)) depth++;
    if (")]".includes(character)) depth--;
    if (character === "," && depth === 0) items.push("");
    else items[items.length - 1] += character;
  }
  return items.map((item) => item.trim());
}
