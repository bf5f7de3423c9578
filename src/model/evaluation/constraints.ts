// Evaluates a constraint, and hands each of its links to the builder.

import { held, isConstant, minus, signOf } from "../algebra/constants.ts";
import { valueOf } from "../algebra/tape.ts";
import { isSameShape, isSquare, type Shape, tabulate, type Tensor } from "../algebra/tensor.ts";
import { BYTES } from "../costs.ts";
import { fail } from "../model_error.ts";
import type { Constraint, Relation } from "../syntax/tree.ts";
import type { Arithmetic } from "./arithmetic.ts";
import { blockOfSum } from "./blocks.ts";
import { broadcast, commonAxes, commonShape } from "./broadcasting.ts";
import type { Builder } from "./builder.ts";
import type { Evaluator } from "./evaluator.ts";
import type { Link } from "./instance.ts";

/** Constants a and b count as equal when |a - b| <= this |a|, as 0.1 + 0.2 and 0.3 do. */
const ROUNDING_OF_CONSTANTS = 1e-12;

/** Each relation bounds sign (left - right) by zero, in the way that its kind says. */
const RELATIONS: Readonly<Record<Relation, { kind: Link["kind"]; sign: number }>> = {
  "<=": { kind: "inequality", sign: 1 },
  ">=": { kind: "inequality", sign: -1 },
  "==": { kind: "equality", sign: 1 },
  "<<": { kind: "matrix", sign: 1 },
  ">>": { kind: "matrix", sign: -1 },
};

/** In the present turn. Returns the links, in the order in which the builder got them. */
export function imposeConstraint<S>(
  constraint: Constraint,
  evaluator: Evaluator<S>,
  builder: Builder<S>,
): Link[] {
  const sides = evaluator.tensors(constraint.sides);
  const links: Link[] = [];
  for (let position = 0; position < constraint.relations.length; position++) {
    const relation = constraint.relations[position];
    const { kind, sign } = RELATIONS[relation];
    const node = constraint.sides[position];
    const written = sides.slice(position, position + 2);
    const pair = broadcast(written, builder, node);

    const shape = commonShape(pair);
    if (
      kind === "matrix" &&
      !(isSquare(shape) && written.every((side) => isMatrixOrZero(side, shape)))
    ) {
      fail(
        node,
        `"${relation}" compares square matrices, or one with 0; ` +
          "write t*eye(n) for a multiple of the identity",
      );
    }

    builder.budget.reserve(BYTES.link, "its constraints");
    const { turn } = evaluator.arithmetic;
    const link = { constraint, position, kind, shape, axes: commonAxes(pair), turn };
    builder.constrain(link, excessOf(pair, shape, sign, evaluator.arithmetic));
    links.push(link);
  }
  return links;
}

/** The entries of sign (left - right). */
function excessOf<S>(
  [left, right]: readonly Tensor<S>[],
  shape: Shape,
  sign: number,
  { algebra, budget, sum }: Arithmetic<S>,
): Tensor<S> {
  const hasNoConstant = left.block?.isVarying || right.block?.isVarying;
  return (hasNoConstant && blockOfSum(algebra, shape, [left, right], [sign, -sign])) ||
    tabulate<S>(shape, budget, (k) => {
      const a = left.at(k);
      const b = right.at(k);
      return areEqualConstants(a, b) ? 0 : sum.add(a, sign).add(b, -sign).take();
    });
}

function areEqualConstants(a: unknown, b: unknown): boolean {
  if (!isConstant(a) || !isConstant(b)) return false;
  if (!Number.isFinite(valueOf(a))) return false;
  const difference = minus(a, b);
  const areEqual = Math.abs(valueOf(difference)) <= ROUNDING_OF_CONSTANTS * Math.abs(valueOf(a));
  if (areEqual) held(difference);
  return areEqual;
}

function isMatrixOrZero<S>(side: Tensor<S>, shape: Shape): boolean {
  if (side.shape.length > 0) return isSameShape(side.shape, shape);
  return isConstant(side.items[0]) && signOf(side.items[0]) === 0;
}
