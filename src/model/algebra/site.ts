import type { Node } from "../syntax/tree.ts";

/** One use of an atom: its expression, and which entry of that. */
export interface Site {
  readonly node: Node;
  readonly index: number;
}

/** The key under which a use of an atom is known from one evaluation of a model to the next. */
export function siteKey(atomName: string, { node, index }: Site): string {
  return `${atomName} ${node.at} ${node.end} ${index}`;
}
