// Subscripts and slices. Indices start at 0, a negative one counts from the end, and a slice stops
// before its upper limit.

import type { Budget } from "../../support/mod.ts";
import { describeShape, tabulate, type Tensor } from "../algebra/tensor.ts";
import { fail } from "../model_error.ts";
import type { Node } from "../syntax/tree.ts";

interface IndexEvaluator {
  integer(node: Node): number;
}

/** The run of places that a subscript takes from one axis. */
interface Span {
  readonly first: number;
  readonly length: number;
  /** A slice keeps its axis in the result, and a single index does not. */
  readonly keepsAxis: boolean;
}

/** The second axis of a vector, when that is read as a matrix of one column. */
const ONLY_COLUMN: Span = { first: 0, length: 1, keepsAxis: false };

/** The entries of `target` that the subscripts of an "index" node name. */
export function select<S>(
  target: Tensor<S>,
  node: Node,
  evaluator: IndexEvaluator,
  budget: Budget,
): Tensor<S> {
  const subscripts = node.args.slice(1);
  if (subscripts.length === 0 || subscripts.length > target.shape.length) {
    fail(node, `${describeShape(target.shape)} cannot take ${subscripts.length} subscripts`);
  }

  const spans = target.shape.map((extent, axis) => spanOf(subscripts[axis], extent, evaluator));
  const shape = spans.filter((span) => span.keepsAxis).map((span) => span.length);
  const rows = spans[0];
  const columns = spans[1] ?? ONLY_COLUMN;
  const rowLength = target.shape[1] ?? 1;

  return tabulate(shape, budget, (k) => {
    const i = rows.first + Math.floor(k / columns.length);
    const j = columns.first + k % columns.length;
    return target.items[i * rowLength + j];
  });
}

/** A missing subscript takes the whole axis. */
function spanOf(subscript: Node | undefined, extent: number, evaluator: IndexEvaluator): Span {
  /** The place that an index names, which may be at most `last`. */
  function placeOf(index: Node, last: number): number {
    const given = evaluator.integer(index);
    const place = given < 0 ? given + extent : given;
    if (place >= 0 && place <= last) return place;
    fail(index, `the index ${given} is out of range for a size of ${extent}; indices start at 0`);
  }

  if (!subscript) return { first: 0, length: extent, keepsAxis: true };
  if (subscript.kind !== "slice") {
    return { first: placeOf(subscript, extent - 1), length: 1, keepsAxis: false };
  }

  const [from, to] = subscript.args;
  const first = from.kind === "open" ? 0 : placeOf(from, extent);
  const end = to.kind === "open" ? extent : placeOf(to, extent);
  if (end < first) fail(subscript, "this slice ends before it starts");
  return { first, length: end - first, keepsAxis: true };
}
