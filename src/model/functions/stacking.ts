// The functions that join arrays or rearrange their entries.

import {
  describeShape,
  isSameShape,
  type Shape,
  sizeOf,
  tabulate,
  Tensor,
} from "../algebra/tensor.ts";
import { fail } from "../model_error.ts";
import {
  type Call,
  type LanguageFunction,
  ONE_ARGUMENT,
  ONE_OR_MORE_ARGUMENTS,
  SIZES,
  TWO_ARGUMENTS,
} from "./definition.ts";

/** Vectors and scalars end to end, or matrices side by side, where a vector is a column. */
export const HSTACK: LanguageFunction = {
  name: "hstack",
  arity: ONE_OR_MORE_ARGUMENTS,
  expand(call) {
    const parts = partsOf(call);
    if (parts.some(({ shape }) => shape.length > 1)) {
      return join(
        call,
        parts.map((part) => asMatrix(part, part.isRow)),
        1,
      );
    }
    return join(call, parts.map((part) => withShape(part, [part.size])), 0);
  },
};

/** One below another, where a vector is a row. */
export const VSTACK: LanguageFunction = {
  name: "vstack",
  arity: ONE_OR_MORE_ARGUMENTS,
  expand: (call) => join(call, partsOf(call).map((part) => asMatrix(part, true)), 0),
};

/** A vector is a column, its transpose a row, and 0 fills whatever its neighbours leave. */
export const BLOCK: LanguageFunction = {
  name: "block",
  arity: ONE_ARGUMENT,
  expand(call) {
    const [list] = call.written;
    const isGrid = list.kind === "list" && list.args.length > 0 &&
      list.args.every(({ kind }) => kind === "list");
    if (!isGrid) fail(list, "block takes a list of rows of blocks, as in block([[A, b], [b', c]])");

    const grid = list.args.map((row) =>
      call.items(row).map((part, j) => {
        const written = row.args[j];
        return written?.kind === "number" && Number(written.text) === 0
          ? undefined
          : asMatrix(part, part.isRow);
      })
    );
    const rows = grid.map((row) => {
      const height = row.find(Boolean)?.shape[0] ?? 1;
      const widthOf = (j: number): number =>
        grid.find((other) => other.length === row.length && other[j])?.[j]?.shape[1] ?? 1;
      return join(
        call,
        row.map((part, j) => part ?? tabulate([height, widthOf(j)], call.budget, () => 0)),
        1,
      );
    });
    return join(call, rows, 0);
  },
};

/** By rows. One size may be -1, for whatever is left. */
export const RESHAPE: LanguageFunction = {
  name: "reshape",
  arity: { least: 2, most: 1 + SIZES.most },
  expand(call) {
    const x = call.argument(0);
    const written = call.written.slice(1).map((_, k) => call.integer(k + 1));
    const shape = written.map((size, k) =>
      k === written.indexOf(-1) ? x.size / -sizeOf(written) : size
    );
    if (sizeOf(shape) !== x.size || !shape.every((size) => Number.isInteger(size) && size >= 0)) {
      fail(call.node, `${describeShape(x.shape)} cannot be reshaped to ${written.join(" by ")}`);
    }
    return tabulate(shape, call.budget, (k) => x.items[k]);
  },
};

/** The matrix whose block i, j is A[i, j] B. Of two vectors it is a vector. */
export const KRON: LanguageFunction = {
  name: "kron",
  arity: TWO_ARGUMENTS,
  expand(call) {
    const written = call.arguments();
    const rank = Math.max(...written.map(({ shape }) => shape.length));
    if (rank > 2) fail(call.node, "kron takes vectors and matrices");
    const [A, B] = written.map((part) => asMatrix(part, true));
    const [rows, cols] = B.shape;
    const width = A.shape[1] * cols;
    return tabulate([A.shape[0] * rows, width].slice(2 - rank), call.budget, (k) => {
      const [i, j] = [Math.floor(k / width), k % width];
      const ofA = A.items[Math.floor(i / rows) * A.shape[1] + Math.floor(j / cols)];
      return call.times(ofA, B.items[i % rows * cols + j % cols]);
    });
  },
};

/** The arguments, or the items of a list or a loop that stands alone, as in NumPy. */
function partsOf<S>(call: Call<S>): Tensor<S>[] {
  const [first] = call.written;
  const isList = call.written.length === 1 && (first.kind === "list" || first.kind === "generator");
  return isList ? call.items(first) : call.arguments();
}

function withShape<S>({ items }: Tensor<S>, shape: Shape): Tensor<S> {
  return new Tensor<S>(shape, items);
}

function asMatrix<S>(x: Tensor<S>, isRow: boolean): Tensor<S> {
  return x.shape.length > 1 ? x : withShape(x, isRow ? [1, x.size] : [x.size, 1]);
}

/** The parts one after another along an axis. Their other sizes must agree. */
function join<S>(call: Call<S>, parts: readonly Tensor<S>[], axis: number): Tensor<S> {
  const withLength = (shape: Shape, length: number): Shape =>
    shape.map((size, each) => each === axis ? length : size);
  const first = parts[0]?.shape ?? [0, 0].slice(0, axis + 1);
  const misfit = parts.find(({ shape }) =>
    !isSameShape(withLength(shape, 0), withLength(first, 0))
  );
  if (misfit) {
    fail(
      call.node,
      `${describeShape(misfit.shape)} does not fit ${axis === 0 ? "below" : "beside"} ${
        describeShape(first)
      }`,
    );
  }

  // Each index of the earlier axes takes one run of entries from every part in turn.
  const runs = sizeOf(first.slice(0, axis));
  let [run, part, taken] = [0, 0, 0];
  const length = parts.reduce((sum, { shape }) => sum + shape[axis], 0);
  return tabulate(withLength(first, length), call.budget, () => {
    while (taken === parts[part].size / runs) {
      taken = 0;
      part = (part + 1) % parts.length;
      if (part === 0) run++;
    }
    return parts[part].items[run * parts[part].size / runs + taken++];
  });
}
