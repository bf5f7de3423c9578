// The "for" and "if" clauses of sums, lists and constraints.

import {
  type Axes,
  describeShape,
  isSameShape,
  MOST_SIZES,
  type NamedSize,
  NO_AXES,
  scalar,
  tabulate,
  type Tensor,
} from "../algebra/tensor.ts";
import { BYTES, WORK } from "../costs.ts";
import { fail, inTurn } from "../model_error.ts";
import type { Node } from "../syntax/tree.ts";
import { commonAxes } from "./broadcasting.ts";
import { candidatesOf, type Loop } from "./keyed_turns.ts";
import { boxed, type Candidates, type Expressions, isArray, type Operand } from "./operand.ts";

/** The values of an index. */
interface Range {
  readonly length: number;
  readonly size: NamedSize | undefined;
  at(position: number): number;
}

/** Calls `body` in each turn of the clauses, which nest from left to right. */
export function forEachTurn<S>(
  clauses: readonly Node[],
  expressions: Expressions<S>,
  body: () => void,
): void {
  const { arithmetic } = expressions;
  const { budget, turn: outermost } = arithmetic;

  // A clause calls the next one and the body from one place. From two, an outer loop could go on in
  // code that was compiled for an earlier model's body, and keep that model from being collected.
  function run(depth: number, inner: () => void): void {
    const { kind, text: name, args } = clauses[depth];
    if (kind === "if") return holds(args[0], expressions) ? inner() : undefined;

    const outer = arithmetic.turn;
    const range = rangeOf(args[0], expressions);
    budget.checkSize(range.length, "the length of one loop");
    function enter(position: number): void {
      arithmetic.turn = { name, value: range.at(position), size: range.size, outer };
    }

    const isFiltered = outer !== undefined && clauses[depth + 1]?.kind === "if";
    const positions = isFiltered
      ? candidatesAt(depth, { index: name, range: args[0], length: range.length, enter })()
      : undefined;
    const turns = positions?.length ?? range.length;
    budget.spend(WORK.turn * turns);
    for (let k = 0; k < turns; k++) {
      enter(positions ? positions[k] : k);
      inner();
    }
    arithmetic.turn = outer;
  }

  function candidatesAt(depth: number, loop: Loop): Candidates {
    const { keyedLoops } = expressions;
    if (!keyedLoops.has(clauses[depth])) {
      const later = clauses.slice(depth + 1);
      const end = later.findIndex(({ kind }) => kind !== "if");
      const conditions = later.slice(0, end < 0 ? undefined : end).map(({ args }) => args[0]);
      keyedLoops.set(clauses[depth], candidatesOf(conditions, loop, expressions));
    }
    return keyedLoops.get(clauses[depth])!;
  }

  try {
    clauses.reduceRight<() => void>((inner, _, depth) => () => run(depth, inner), body)();
  } catch (error) {
    throw inTurn(error, arithmetic.turn);
  } finally {
    arithmetic.turn = outermost;
  }
}

/** The items of a generator, or of a list in square brackets. */
export function itemsOf<S>(node: Node, expressions: Expressions<S>): Operand<S>[] {
  const generator = generatorIn(node);
  if (!generator) return node.args.map((arg) => expressions.value(arg));

  const [body, ...clauses] = generator.args;
  const items: Operand<S>[] = [];
  forEachTurn(clauses, expressions, () => {
    expressions.arithmetic.budget.reserve(BYTES.loopItem, "its loops");
    items.push(expressions.value(body));
  });
  return items;
}

/** The same as an array: scalars make a vector, vectors a matrix by rows, and so on. */
export function listOf<S>(node: Node, expressions: Expressions<S>): Tensor<S> {
  const { budget } = expressions.arithmetic;
  const items = itemsOf(node, expressions);
  const [size] = axesOfTurns(generatorIn(node)?.args.slice(1) ?? [], expressions);
  if (!items.some(isArray)) {
    return tabulate<S>([items.length], budget, (k) => items[k] as S).over([size]);
  }

  const rows = items.map(boxed);
  const { shape, size: width } = rows[0];
  const misfit = rows.findIndex((row) => !isSameShape(row.shape, shape));
  if (misfit >= 0) {
    const found = `${describeShape(rows[misfit].shape)} after ${describeShape(shape)}`;
    fail(
      generatorIn(node) ?? node.args[misfit],
      `this is ${found}, but the items of a list have one shape; use hstack or block to join others`,
    );
  }
  if (shape.length >= MOST_SIZES) fail(node, `an array has at most ${MOST_SIZES} sizes`);

  const list = tabulate<S>(
    [rows.length, ...shape],
    budget,
    (k) => rows[Math.floor(k / width)].items[k % width],
  );
  return list.over([size, ...commonAxes(rows)]);
}

/** The one axis of the turns, where they are exactly the entries of a size with a name. */
export function axesOfTurns<S>(
  clauses: readonly Node[],
  expressions: Pick<Expressions<S>, "namedSize">,
): Axes {
  const range = clauses[0]?.args[0];
  if (clauses.length !== 1) return NO_AXES;
  const isFromZero = range.kind === "slice" && range.args[0].text === "0";
  return [expressions.namedSize(isFromZero ? range.args[1] : range)];
}

function generatorIn(node: Node): Node | undefined {
  return [node, node.args[0]].find((each) => each?.kind === "generator");
}

function rangeOf<S>(node: Node, expressions: Expressions<S>): Range {
  if (node.kind === "slice") {
    const [from, to] = node.args;
    const first = expressions.integer(from);
    const length = Math.max(0, expressions.integer(to) - first);
    // An index that stops short of a size, as in 0:n - 1, still counts its entries.
    const size = expressions.namedSize(
      to.kind === "sum" && to.args[1].text === "-" ? to.args[0] : to,
    );
    return { length, size, at: (position) => first + position };
  }

  const value = expressions.constant(node);
  const size = expressions.namedSize(node);
  if (size && typeof value === "number") {
    return {
      length: expressions.size(node),
      size,
      at: (position) => position,
    };
  }
  const { shape, items } = typeof value === "number" ? scalar<never, number>(value) : value;
  if (shape.length !== 1) {
    fail(
      node,
      `this is ${
        describeShape(shape)
      } but an index runs over a size, a range like 0:n, or a vector`,
    );
  }
  return { length: shape[0], size: undefined, at: (position) => items[position] };
}

function holds<S>(condition: Node, expressions: Expressions<S>): boolean {
  const { kind, args } = condition;
  expressions.arithmetic.budget.spend(WORK.node);
  if (kind === "operand") return holds(args[0], expressions);
  if (kind === "and") return args.every((part) => holds(part, expressions));
  if (kind === "or") return args.some((part) => holds(part, expressions));
  if (kind !== "comparison") fail(condition, '"if" needs a comparison, as in "if a[i] != 0"');

  let left = expressions.compared(args[0], args[1].args[0]);
  for (let k = 1; k < args.length; k++) {
    const right = expressions.compared(args[k].args[0], k === 1 ? args[0] : args[k - 1].args[0]);
    if (!compare(left, args[k].text, right)) return false;
    left = right;
  }
  return true;
}

function compare(left: number, operator: string, right: number): boolean {
  if (left === right) return operator === "==" || operator === "<=" || operator === ">=";
  return operator === "!=" || operator[0] === (left < right ? "<" : ">");
}
