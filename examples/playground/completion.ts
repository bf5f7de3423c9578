// Completes the model's own names, the functions and the keywords, each with a line of help.

import type { Completion, CompletionContext, CompletionResult } from "@codemirror/autocomplete";
import { declarationsIn, NAME } from "./declarations.ts";
import { FUNCTIONS, KEYWORDS } from "./help.ts";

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

function namesIn(source: string): Completion[] {
  return [...declarationsIn(source)].map(([label, { text, comment }]) => ({
    label,
    detail: (comment ? `${text} · ${comment}` : text).slice(0, LONGEST_HELP),
    boost: 1,
  }));
}
