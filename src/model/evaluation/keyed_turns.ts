// A loop that filters on a key, as "for e in 0:E if tail[e] == v" does, groups its turns by that
// key once. For each v it then visits only the turns that can pass.

import { BYTES, WORK } from "../costs.ts";
import { Fault } from "../model_error.ts";
import { freeNames } from "../syntax/dependence.ts";
import type { Node } from "../syntax/tree.ts";
import type { Candidates, Expressions } from "./operand.ts";

/** The loop that is about to run: its index, and a way to enter the turn at each position. */
export interface Loop {
  readonly index: string;
  readonly range: Node;
  readonly length: number;
  enter(position: number): void;
}

/** For these conditions together, inside loops whose indices may take any values later on. */
export function candidatesOf<S>(
  conditions: readonly Node[],
  loop: Loop,
  expressions: Expressions<S>,
): Candidates {
  const { arithmetic } = expressions;
  const outer = arithmetic.turn;
  const outerIndices: string[] = [];
  for (let turn = outer; turn; turn = turn.outer) outerIndices.push(turn.name);
  const isFixed = (node: Node): boolean => !outerIndices.some((name) => freeNames(node).has(name));
  const varies = (node: Node): boolean => freeNames(node).has(loop.index);

  function of(condition: Node): Candidates {
    const { kind, args } = condition;
    if (kind === "operand") return of(args[0]);
    if (kind === "and") return fewest(args.map(of));
    if (kind === "or") return union(args.map(of));
    if (kind !== "comparison" || args.length !== 2 || args[1].text !== "==") return everyTurn;

    const sides = [args[0], args[1].args[0]];
    const [key, wanted] = varies(sides[0]) ? sides : sides.reverse();
    if (!varies(key) || !isFixed(key) || varies(wanted)) return everyTurn;
    const groups = unlessFaulty(() => groupBy(key));
    return () => groups && unlessFaulty(() => groups.get(expressions.compared(wanted, key)) ?? []);
  }

  function groupBy(key: Node): Map<number, number[]> {
    arithmetic.budget.spend(WORK.turn * loop.length);
    arithmetic.budget.reserve(BYTES.keyedTurn * loop.length, "its loops");
    const groups = new Map<number, number[]>();
    try {
      for (let position = 0; position < loop.length; position++) {
        loop.enter(position);
        const value = expressions.compared(key);
        if (!groups.get(value)?.push(position)) groups.set(value, [position]);
      }
    } finally {
      arithmetic.turn = outer;
    }
    return groups;
  }

  return isFixed(loop.range) ? fewest(conditions.map(of)) : everyTurn;
}

function everyTurn(): undefined {}

function fewest(parts: readonly Candidates[]): Candidates {
  return () =>
    parts.map((part) => part()).reduce((a, b) => !a || (b && b.length < a.length) ? b : a);
}

function union(parts: readonly Candidates[]): Candidates {
  return () => {
    const lists = parts.map((part) => part());
    if (!lists.every((list) => list !== undefined)) return undefined;
    return [...new Set(lists.flat())].sort((a, b) => a - b);
  };
}

/**
 * Another condition may guard this one against a fault. If none does, the plain loop reports it.
 */
function unlessFaulty<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof Fault) return undefined;
    throw error;
  }
}
