// Numbers the scalar unknowns, and puts each variable in scope as a tensor of them.

import type { Constant } from "../algebra/tape.ts";
import { type Axes, isSquare, type Shape, sizeOf, tabulate } from "../algebra/tensor.ts";
import { BYTES } from "../costs.ts";
import { fail } from "../model_error.ts";
import type { Declaration, Node } from "../syntax/tree.ts";
import { blockOfItems } from "./blocks.ts";
import type { Builder } from "./builder.ts";
import type { Evaluator } from "./evaluator.ts";
import type { Instance, Variable } from "./instance.ts";

export function bindVariables<S>(
  declarations: readonly Declaration[],
  evaluator: Evaluator<S>,
  builder: Builder<S>,
): Pick<Instance, "variables" | "unknowns"> {
  const { budget } = builder;
  const variables: Variable[] = [];
  let unknowns = 0;

  for (const declaration of declarations) {
    const shape = shapeOf(declaration, evaluator);
    budget.checkSize(unknowns + sizeOf(shape), "the number of variables");
    budget.reserve(BYTES.symbol * sizeOf(shape), "its variables");

    const numbers = entriesOf<number>(declaration, shape, () => unknowns++);
    const axes = axesOf(declaration, evaluator);
    const variable = {
      declaration,
      unknowns: tabulate<never, number>(shape, budget, numbers).over(axes),
    };
    const scalars = entriesOf<S | Constant>(
      declaration,
      shape,
      (k) => builder.unknown(variable.unknowns.items[k], variable, k),
    );
    const tensor = blockOfItems(builder, shape, scalars) ?? tabulate<S>(shape, budget, scalars);
    evaluator.scope.set(declaration.name, tensor.over(axes));
    variables.push(variable);
  }

  if (unknowns === 0) fail(declarations[0], "every variable is empty");
  return { variables, unknowns };
}

/** "symmetric X[n]" is short for "symmetric X[n, n]". */
function sizesOf({ kind, sizes }: Declaration): readonly Node[] {
  return kind === "symmetric" && sizes.length === 1 ? [sizes[0], sizes[0]] : sizes;
}

/** "symmetric X[k, n, n]" is a list of symmetric matrices. */
function shapeOf<S>(declaration: Declaration, evaluator: Evaluator<S>): Shape {
  const shape = sizesOf(declaration).map((size) => evaluator.size(size));
  if (declaration.kind === "symmetric" && !isSquare(shape.slice(-2))) {
    fail(declaration, "a symmetric variable is a square matrix, as in X[n, n]");
  }
  return shape;
}

function axesOf<S>(declaration: Declaration, evaluator: Evaluator<S>): Axes {
  return sizesOf(declaration).map((size) => evaluator.namedSize(size));
}

/**
 * Gives a variable's entries, which must be asked for in order. Each comes from `create`, except
 * that one below the diagonal of a symmetric matrix repeats its mirror image.
 */
function entriesOf<T>(
  declaration: Declaration,
  shape: Shape,
  create: (k: number) => T,
): (k: number) => T {
  if (declaration.kind !== "symmetric") return create;

  const n = shape.at(-1)!;
  const entries: T[] = [];
  return (k) => {
    const mirror = k + (k % n - Math.floor(k / n) % n) * (n - 1);
    entries[k] = mirror < k ? entries[mirror] : create(k);
    return entries[k];
  };
}
