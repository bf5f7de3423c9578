// Completes the model's own names, the functions and the keywords, each with a line of help.

import type { Completion, CompletionContext, CompletionResult } from "@codemirror/autocomplete";
import { FUNCTIONS, KEYWORDS } from "./help.ts";

const NAME = /[\p{L}_][\p{L}\d_]*/u;
const DECLARATION =
  /(?:^|;)[ \t]*(variable|nonnegative|positive|symmetric|param|let)[ \t]+([^#;\n]*)(?:#(.*))?/gm;
const LONGEST_HELP = 60;

const STATEMENTS = Object.entries(KEYWORDS).map(([label, detail]) => ({ label, detail }));
const CALLS = Object.entries(FUNCTIONS).map(([label, [args, help]]) => ({
  label,
  detail: `(${args}): ${help}`,
}));

export function complete(context: CompletionContext): CompletionResult | null {
  const { state: { doc }, pos, explicit } = context;
  const word = context.matchBefore(NAME);
  const line = doc.sliceString(doc.lineAt(pos).from, word?.from ?? pos);
  const isNewName = /^\s*(variable|nonnegative|positive|symmetric|param|let)\s[^=]*$/.test(line);
  const isInNumber = /[\d.]$/.test(line);
  if (!(word || explicit) || isNewName || isInNumber || /[#"]/.test(line)) return null;
  const keywords = line.trim() === "" ? STATEMENTS : [];
  return { from: word?.from ?? pos, options: [...namesIn(doc.toString()), ...keywords, ...CALLS] };
}

/** By pattern and not by the parser, as a text that is being typed seldom parses. */
function namesIn(text: string): Completion[] {
  const names = new Map<string, string>();
  for (const [, kind, list, comment] of text.matchAll(DECLARATION)) {
    for (const item of itemsOf(list)) {
      const [, name, sizes = ""] = /^([\p{L}_][\p{L}\d_]*)(?:\[(.*?)\])?/u.exec(item) ?? [];
      if (name) names.set(name, `${kind} ${item}${comment ? ` · ${comment.trim()}` : ""}`);
      for (const size of sizes.match(new RegExp(NAME, "gu")) ?? []) {
        if (!names.has(size)) names.set(size, "a size");
      }
    }
  }
  return [...names].map(([label, help]) => ({
    label,
    detail: help.slice(0, LONGEST_HELP),
    boost: 1,
  }));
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
