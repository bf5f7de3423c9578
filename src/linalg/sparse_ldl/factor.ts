// Supernodal L D L' in a fixed order, analysed once and factored many times.
//
// A short column pushes its outer product to slots worked out in advance. A supernode waits in a
// list until the next supernode that it touches pulls its update through the dense kernel.

import type { Budget } from "../../support/mod.ts";
import { block } from "../dense/block.ts";
import { factorPanel, type PivotRule } from "../dense/ldl.ts";
import { addProduct } from "../dense/product.ts";
import { integers, zeros } from "../workspace.ts";
import type { EliminationTree } from "./elimination_tree.ts";
import { SHORT_COLUMN, Supernodes } from "./supernodes.ts";

/** The end of a waiting list. */
const NONE = -1;
/** Updates are formed this many columns at a time, which bounds the scratch space. */
const UPDATE_COLUMNS = 96;
/** An update repays packing from this many columns in its source, in its target, and products. */
const LEAST_PACKED_SOURCE = 4;
const LEAST_PACKED_TARGET = 2;
const LEAST_PACKED_WORK = 600;

export class SparseLdl {
  readonly layout: Supernodes;
  /** The lower triangle of the matrix before `factor`, and D and L after it. */
  readonly values: Float64Array;
  /** The targets of the short columns' updates, in the order in which they are made. */
  private readonly targets: Int32Array;
  /** For each supernode, the linked list of the supernodes that wait to update it. */
  private readonly firstWaiting: Int32Array;
  private readonly nextWaiting: Int32Array;
  /** How many of a waiting supernode's rows lie before the supernode that it waits for. */
  private readonly rowsDone: Int32Array;
  /** The place of each row in the supernode being factored. */
  private readonly place: Int32Array;
  private readonly update: Float64Array;

  constructor(tree: EliminationTree, budget: Budget) {
    const layout = new Supernodes(tree, budget);
    this.layout = layout;
    const order = layout.leader.length;
    const { pushes, updateSize } = measureUpdates(layout);
    const targetBytes = Int32Array.BYTES_PER_ELEMENT * pushes;
    const updateBytes = Float64Array.BYTES_PER_ELEMENT * updateSize;
    budget.reserve(targetBytes + updateBytes, "the fill-in");

    this.values = zeros(layout.valueCount);
    this.update = zeros(updateSize);
    this.firstWaiting = integers(order);
    this.nextWaiting = integers(order);
    this.rowsDone = integers(order);
    this.place = integers(order);
    this.targets = pushTargets(layout, pushes);
  }

  /** A = L D L', in place in `values`. False when the rule refuses a pivot. */
  factor(rule: PivotRule): boolean {
    const { values, targets, firstWaiting } = this;
    const { width, length, valuesAt } = this.layout;
    firstWaiting.fill(NONE);
    for (let j = 0, at = 0; j < width.length; j += width[j]) {
      if (firstWaiting[j] !== NONE) this.pullUpdates(j);
      const top = valuesAt[j];
      const rows = length[j];
      const end = top + rows;
      if (rows > SHORT_COLUMN) {
        const panel = { data: values, at: top, rows, cols: width[j], stride: rows, first: j };
        if (factorPanel(panel, rule) >= 0) return false;
        this.wait(j, width[j]);
        continue;
      }

      // A short column a: the trailing matrix loses a a' / pivot, and a / pivot is the column of L.
      const pivot = rule.choose(j, values[top]);
      values[top] = pivot;
      if (!pivot) return false;
      for (let a = top + 1; a < end; a++) {
        const multiplier = values[a] / pivot;
        for (let b = a; b < end; b++) values[targets[at++]] -= multiplier * values[b];
        values[a] = multiplier;
      }
    }
    return true;
  }

  /** b := (L D L')^-1 b, with b in elimination order. */
  solve(b: Float64Array): void {
    const { values } = this;
    const { length, rowsAt, valuesAt, rows } = this.layout;

    // b := L^-1 b
    for (let j = 0; j < b.length; j++) {
      const x = b[j];
      const top = valuesAt[j];
      const shift = rowsAt[j] - top;
      for (let k = top + 1, end = top + length[j]; k < end; k++) {
        b[rows[k + shift]] -= x * values[k];
      }
    }

    // b := L'^-1 D^-1 b
    for (let j = b.length - 1; j >= 0; j--) {
      const top = valuesAt[j];
      const shift = rowsAt[j] - top;
      let x = b[j] / values[top];
      for (let k = top + 1, end = top + length[j]; k < end; k++) {
        x -= b[rows[k + shift]] * values[k];
      }
      b[j] = x;
    }
  }

  /** Puts `source` in the waiting list of the supernode that holds its next row, if it has one. */
  private wait(source: number, rowsDone: number): void {
    const { leader, length, rowsAt, rows } = this.layout;
    if (rowsDone === length[source]) return;
    const target = leader[rows[rowsAt[source] + rowsDone]];
    this.rowsDone[source] = rowsDone;
    this.nextWaiting[source] = this.firstWaiting[target];
    this.firstWaiting[target] = source;
  }

  /** Subtracts L D L' of every supernode that waits for `target` from the columns of `target`. */
  private pullUpdates(target: number): void {
    const { width, length, rowsAt, rows } = this.layout;
    const beyond = target + width[target];
    for (let k = 0; k < length[target]; k++) this.place[rows[rowsAt[target] + k]] = k;

    let source = this.firstWaiting[target];
    while (source !== NONE) {
      // Rows `first` up to `end` of the source are columns of the target.
      const first = this.rowsDone[source];
      let end = first + 1;
      while (end < length[source] && rows[rowsAt[source] + end] < beyond) end++;

      const work = width[source] * (end - first) * (length[source] - first);
      const repaysPacking = width[source] >= LEAST_PACKED_SOURCE &&
        end - first >= LEAST_PACKED_TARGET && work >= LEAST_PACKED_WORK;
      if (repaysPacking) {
        for (let a = first; a < end; a += UPDATE_COLUMNS) {
          this.subtractProduct(source, a, Math.min(end, a + UPDATE_COLUMNS));
        }
      } else {
        this.subtractColumns(source, first, end);
      }

      // Waiting again overwrites the link.
      const next = this.nextWaiting[source];
      this.wait(source, end);
      source = next;
    }
  }

  /** Subtracts L D L' of `source` from the columns named by its rows `first` up to `end`. */
  private subtractColumns(source: number, first: number, end: number): void {
    const { values, place } = this;
    const { width, length, rowsAt, valuesAt, rows } = this.layout;
    const height = length[source];
    const list = rowsAt[source];
    for (let a = first; a < end; a++) {
      const column = rows[list + a];
      const base = valuesAt[column] - place[column];
      for (let c = 0; c < width[source]; c += 2) {
        // An odd last column is paired with itself at weight zero.
        const p = valuesAt[source] + c * height;
        const paired = c + 1 < width[source];
        const q = paired ? p + height : p;
        const f = values[p + a] * values[p + c];
        const g = paired ? values[q + a] * values[q + c + 1] : 0;
        for (let b = a; b < height; b++) {
          values[base + place[rows[list + b]]] -= f * values[p + b] + g * values[q + b];
        }
      }
    }
  }

  /** The same as `subtractColumns`, through the dense kernel. */
  private subtractProduct(source: number, first: number, end: number): void {
    const { values, place, update } = this;
    const { width, length, rowsAt, valuesAt, rows } = this.layout;
    const height = length[source];
    const m = height - first;
    const n = end - first;
    const list = rowsAt[source] + first;

    // update := L D L', dense and m by n.
    const L = block(values, valuesAt[source] + first, 1, height);
    const D = block(values, valuesAt[source], height + 1, 0);
    update.fill(0, 0, m * n);
    addProduct(m, n, width[source], 1, L, L, block(update, 0, 1, m), true, D);

    // Scatter it into the target.
    for (let a = 0; a < n; a++) {
      const column = rows[list + a];
      const base = valuesAt[column] - place[column];
      for (let b = a; b < m; b++) values[base + place[rows[list + b]]] -= update[b + a * m];
    }
  }
}

/**
 * How many entries the short columns update in all, and the largest dense update of a supernode.
 */
function measureUpdates({ width, length }: Supernodes): { pushes: number; updateSize: number } {
  let pushes = 0;
  let updateSize = 0;
  for (let j = 0; j < width.length; j += width[j]) {
    const below = length[j] - width[j];
    if (length[j] <= SHORT_COLUMN) pushes += below * (below + 1) / 2;
    else updateSize = Math.max(updateSize, below * Math.min(below, UPDATE_COLUMNS));
  }
  return { pushes, updateSize };
}

/** The slot of every entry of the short columns' outer products, in the order of `factor`. */
function pushTargets(layout: Supernodes, pushes: number): Int32Array {
  const { width, length, rowsAt, rows } = layout;
  const targets = integers(pushes);
  for (let j = 0, at = 0; j < width.length; j += width[j]) {
    if (length[j] > SHORT_COLUMN) continue;
    for (let a = rowsAt[j] + 1, end = rowsAt[j] + length[j]; a < end; a++) {
      for (let b = a; b < end; b++) targets[at++] = layout.slot(rows[b], rows[a]);
    }
  }
  return targets;
}
