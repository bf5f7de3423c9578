import type { Node } from "../syntax/tree.ts";
import { type NamedSize, nameOfEntry } from "./tensor.ts";

/** One turn of a "for" clause, inside one of each clause around it. */
export interface Turn {
  /** The name of the index, and its value. */
  readonly name: string;
  readonly value: number;
  /** The size that the index runs over, if it has a name. */
  readonly size: NamedSize | undefined;
  readonly outer: Turn | undefined;
}

/** One use of an atom: its expression, and in which turn. */
export interface Site {
  readonly node: Node;
  readonly turn: Turn | undefined;
}

/** As in "i = 2, j = gold". */
export function describeTurn(turn: Turn): string {
  return outermostFirst(turn).map(({ name, size, value }) =>
    `${name} = ${nameOfEntry(size, value)}`
  ).join(", ");
}

/** As in ["2", "gold"]. */
export function indicesOf(turn: Turn | undefined): string[] {
  return outermostFirst(turn).map(({ size, value }) => nameOfEntry(size, value));
}

function outermostFirst(turn: Turn | undefined): Turn[] {
  return turn ? [...outermostFirst(turn.outer), turn] : [];
}
