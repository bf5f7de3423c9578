// Subscripts and slices. Indices start at 0, a negative one counts from the end, and a slice stops
// before its upper limit. Several vectors of indices go entry by entry together, as in NumPy.

import { count, didYouMean, quote } from "../../support/mod.ts";
import {
  describeShape,
  type NamedSize,
  type Numbers,
  tabulate,
  Tensor,
} from "../algebra/tensor.ts";
import { LabelIndex } from "../data/labels.ts";
import { fail, lackData } from "../model_error.ts";
import type { Node } from "../syntax/tree.ts";
import { blockOfEntries } from "./blocks.ts";
import type { Expressions, Operand } from "./operand.ts";

/** One axis of the result. */
interface Run {
  readonly length: number;
  readonly size: NamedSize | undefined;
  /** How far into the target's items a step of k along it leads. */
  offset(k: number): number;
}

/** The entries of `target` that the subscripts of an "index" node name. */
export function select<S>(target: Tensor<S>, node: Node, expressions: Expressions<S>): Operand<S> {
  const { shape } = target;
  const given = node.args.length - 1;
  if (given === 0 || given > shape.length) {
    fail(node, `${describeShape(shape)} cannot take ${count(given, "subscript")}`);
  }

  const runs: Run[] = [];
  let first = 0;
  let paired = -1;
  for (let axis = 0; axis < shape.length; axis++) {
    const subscript: Node | undefined = node.args[axis + 1];
    let stride = 1;
    for (let later = axis + 1; later < shape.length; later++) stride *= shape[later];

    if (!subscript || subscript.kind === "slice") {
      const [from, to] = endsOf(subscript, shape[axis], expressions);
      const size = to - from === shape[axis] ? target.axes[axis] : undefined;
      runs.push({ length: to - from, size, offset: (k) => (from + k) * stride });
      continue;
    }

    const index = indicesIn(subscript, target.axes[axis], expressions);
    if (typeof index === "number") {
      first += placeOf(index, subscript, shape[axis]) * stride;
      continue;
    }
    const run = runOver(index, subscript, shape[axis], stride);
    if (paired < 0) paired = runs.push(run) - 1;
    else runs[paired] = together(runs[paired], run, subscript);
  }
  return runs.length === 0 ? target.items[first] : gather(target, first, runs, expressions);
}

/** A subscript may be a label, or a list of them. */
function indicesIn<S>(
  subscript: Node,
  size: NamedSize | undefined,
  expressions: Expressions<S>,
): Numbers | number {
  const { kind, args } = subscript;
  if (kind === "label") return indexOfLabel(subscript, size);
  if (kind !== "list" || args.length === 0 || args.some((item) => item.kind !== "label")) {
    return expressions.constant(subscript);
  }
  return new Tensor<never, number>([args.length], args.map((item) => indexOfLabel(item, size)));
}

/** Each size is indexed once, however often a loop picks from it. */
const INDICES = /* @__PURE__ */ new WeakMap<NamedSize, LabelIndex>();

export function indexOfLabel(label: Node, size: NamedSize | undefined): number {
  if (!size) {
    fail(label, `${quote(label.text)} is a label, but this runs over no size that can have them`);
  }
  if (!size.labels) {
    lackData(label, `${quote(label.text)} is a label, but the data gives ${size.name} none`);
  }
  if (!INDICES.has(size)) INDICES.set(size, new LabelIndex(size.name, size.labels));
  return INDICES.get(size)!.find(label.text) ??
    fail(
      label,
      `${quote(label.text)} is not a label of ${size.name}${didYouMean(label.text, size.labels)}`,
    );
}

function gather<S>(
  target: Tensor<S>,
  first: number,
  runs: readonly Run[],
  { arithmetic }: Expressions<S>,
): Tensor<S> {
  const shape = runs.map(({ length }) => length);
  function placeOfEntry(k: number): number {
    let place = first;
    for (let axis = runs.length - 1; axis > 0; axis--) {
      place += runs[axis].offset(k % shape[axis]);
      k = Math.floor(k / shape[axis]);
    }
    return place + runs[0].offset(k);
  }
  const gathered = blockOfEntries(arithmetic.algebra, shape, target, placeOfEntry) ??
    tabulate<S>(shape, arithmetic.budget, (k) => target.items[placeOfEntry(k)]);
  return gathered.over(runs.map(({ size }) => size));
}

/** A missing subscript takes the whole axis. */
function endsOf<S>(
  slice: Node | undefined,
  extent: number,
  expressions: Expressions<S>,
): [number, number] {
  if (!slice) return [0, extent];
  const [from, to] = slice.args.map((end, k) =>
    end.kind === "open" ? k * extent : placeOf(expressions.integer(end), end, extent, extent)
  );
  if (to < from) fail(slice, "this slice ends before it starts");
  return [from, to];
}

function runOver(indices: Numbers, node: Node, extent: number, stride: number): Run {
  const { shape, axes } = indices;
  if (shape.length > 1) {
    fail(node, `this is ${describeShape(shape)} but must be a whole number, or a vector of them`);
  }
  const places = indices.items.map((index) => placeOf(index, node, extent));
  return { length: shape[0], size: axes[0], offset: (k) => places[k] * stride };
}

function together(a: Run, b: Run, node: Node): Run {
  if (a.length !== b.length) {
    fail(
      node,
      `vectors of ${a.length} and ${b.length} indices cannot be paired; for a submatrix, write A[rows][:, columns]`,
    );
  }
  return { ...a, offset: (k) => a.offset(k) + b.offset(k) };
}

/** The place that an index names, which may be at most `last`. */
function placeOf(index: number, node: Node, extent: number, last: number = extent - 1): number {
  if (!Number.isInteger(index)) fail(node, `this is ${index} but must be a whole number`);
  const place = index < 0 ? index + extent : index;
  if (place >= 0 && place <= last) return place;
  fail(node, `the index ${index} is out of range for a size of ${extent}; indices start at 0`);
}
