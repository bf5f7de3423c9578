// Walks a whole model with its data, handing each part to a builder.

import type { Algebra } from "../algebra/combination.ts";
import { Arithmetic } from "./arithmetic.ts";
import { Evaluator } from "./evaluator.ts";
import { fail } from "../model_error.ts";
import { type Data, fitParam } from "./params.ts";
import type { Constraint, Declaration, Node, Syntax } from "../syntax/tree.ts";
import { describeShape, scalar, tabulate, type Tensor } from "../algebra/tensor.ts";

/**
 * One relation of a constraint, as an expression that is at most zero, zero, or negative
 * semidefinite.
 */
export interface Link {
  readonly constraint: Constraint;
  readonly position: number;
  readonly kind: "inequality" | "equality" | "matrix";
  readonly shape: readonly number[];
}

/** A declared variable, with the number of the unknown behind each entry. */
export interface Variable {
  readonly declaration: Declaration;
  readonly unknowns: Tensor<never>;
}

export interface Builder<S> extends Algebra<S> {
  /**
   * The scalar for unknown number k, which is entry `entry` of the variable. They come in order.
   */
  unknown(k: number, variable: Variable, entry: number): S | number;
  /** Lets a builder follow a scalar param through the model. */
  param?(name: string, value: S | number): S;
  constrain(link: Link, excess: readonly (S | number)[]): void;
  /** Takes the expression to minimize. */
  minimize(objective: S | number, node: Node | undefined): void;
}

export interface Instance {
  readonly variables: readonly Variable[];
  /** In the order in which the builder got them. */
  readonly links: readonly Link[];
  readonly unknowns: number;
  /** The values of the scalar params. */
  readonly scalars: readonly [string, number][];
}

export function instantiate<S>(syntax: Syntax, data: Data, builder: Builder<S>): Instance {
  const arithmetic = new Arithmetic(builder, !!builder.param);
  const evaluator = new Evaluator(arithmetic);
  const { scope } = evaluator;
  const { budget, sum } = arithmetic;
  const links: Link[] = [];
  const scalars: [string, number][] = [];
  for (const param of syntax.params) {
    const value = fitParam(param, data, evaluator);
    if (value.shape.length === 0 && typeof value.items[0] === "number") {
      scalars.push([param.name, value.items[0]]);
    }
    scope.set(
      param.name,
      builder.param && value.shape.length === 0
        ? scalar(builder.param(param.name, value.items[0]))
        : value,
    );
  }

  let count = 0;
  const variables = syntax.variables.map((declaration) => {
    const shape = declaration.sizes.map((size) => evaluator.size(size));
    const [n] = shape;
    const isSymmetric = declaration.kind === "symmetric";
    if (isSymmetric && (shape[1] ??= n) !== (n ?? NaN)) {
      fail(declaration, "a symmetric variable is a square matrix, as in X[n, n]");
    }
    const mirrorOf = (k: number): number =>
      isSymmetric ? Math.min(k, k % n * n + Math.floor(k / n)) : k;
    const numbers: number[] = [];
    budget.checkSize(count + (n ?? 1) * (shape[1] ?? 1), "the number of variables");
    budget.reserve(600 * (n ?? 1) * (shape[1] ?? 1), "its variables");
    const variable = {
      declaration,
      unknowns: tabulate<never>(shape, budget, (k) => numbers[k] = numbers[mirrorOf(k)] ?? count++),
    };
    const items: (S | number)[] = [];
    scope.set(
      declaration.name,
      tabulate(
        shape,
        budget,
        (k) => items[k] = items[mirrorOf(k)] ?? builder.unknown(numbers[k], variable, k),
      ),
    );
    return variable;
  });
  if (count === 0) fail(syntax.variables[0], "every variable is empty");

  function constrain(constraint: Constraint): void {
    const sides = constraint.sides.map((side) => evaluator.tensor(side));
    constraint.relations.forEach((relation, position) => {
      const pair = sides.slice(position, position + 2);
      const node = constraint.sides[position];
      const sign = relation[0] === ">" ? -1 : 1;
      const kind = relation === "==" ? "equality" : relation[1] === "=" ? "inequality" : "matrix";
      const shape = arithmetic.commonShape(pair, node);
      if (
        kind === "matrix" &&
        (shape.length !== 2 || shape[0] !== shape[1] ||
          pair.some((side) => side.shape.length === 0 && side.items[0] !== 0))
      ) {
        fail(
          node,
          `"${relation}" compares square matrices, or one with 0; write t*eye(n) for a multiple of the identity`,
        );
      }
      const link = { constraint, position, kind, shape } as const;
      links.push(link);
      builder.constrain(
        link,
        tabulate<S>(
          shape,
          budget,
          (k) => {
            const a = pair[0].at(k);
            const b = pair[1].at(k);
            // Two constants that differ by rounding alone are equal.
            if (
              typeof a === "number" && typeof b === "number" &&
              Math.abs(a - b) <= 1e-12 * Math.abs(a)
            ) return 0;
            return sum.add(a, sign).add(b, -sign).take();
          },
        ).items,
      );
    });
  }
  // Plain bounds come first, so that the signs which they imply are known everywhere else.
  const defined = new Set(syntax.definitions.map(({ name }) => name));
  const isPlain = ({ kind, text, args }: Node): boolean =>
    kind !== "call" && kind !== "power" && !(kind === "name" && defined.has(text)) &&
    text !== "/" && args.every(isPlain);
  const isBound = syntax.constraints.map(({ sides }) => sides.every(isPlain));
  syntax.constraints.forEach((constraint, k) => isBound[k] && constrain(constraint));
  for (const { name, value } of syntax.definitions) scope.set(name, evaluator.tensor(value!));

  const objective = syntax.objective ? evaluator.tensor(syntax.objective) : scalar<S>(0);
  if (objective.size !== 1) {
    fail(
      syntax.objective!,
      `the objective is ${describeShape(objective.shape)} but must be a scalar; use sum or "@"`,
    );
  }
  builder.minimize(sum.add(objective.items[0], syntax.sense).take(), syntax.objective);
  syntax.constraints.forEach((constraint, k) => isBound[k] || constrain(constraint));
  return { variables, links, unknowns: count, scalars };
}
