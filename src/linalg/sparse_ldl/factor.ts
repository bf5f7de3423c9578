// Supernodal L D L' in a fixed order, analysed once and factored many times.
//
// A short column pushes its outer product to slots worked out in advance. A supernode waits in a
// list until the next supernode that it touches pulls its update through the dense kernel. Narrow
// ones that cover much of that target, as the rows of a data matrix do, go through it together.

import type { Budget } from "../../support/mod.ts";
import { block } from "../dense/block.ts";
import { factorPanel, type PivotRule } from "../dense/ldl.ts";
import { addProduct } from "../dense/product.ts";
import { integers, zeros } from "../workspace.ts";
import type { EliminationTree } from "./elimination_tree.ts";
import { Substitution } from "./substitution.ts";
import { SHORT_COLUMN, Supernodes } from "./supernodes.ts";

/** The end of a waiting list. */
const NONE = -1;
/** Updates are formed this many columns at a time, which bounds the scratch space. */
const UPDATE_COLUMNS = 96;
/** An update repays packing from this many columns in its source, in its target, and products. */
const LEAST_PACKED_SOURCE = 4;
const LEAST_PACKED_TARGET = 2;
const LEAST_PACKED_WORK = 600;

/** The solves keep a value, a row and a column for each entry of a short column. */
const BYTES_PER_SHORT_ENTRY = 16;

/** Narrow sources are gathered into this many columns, each as long as their target. */
const BATCH = 96;
/** A source joins them if its update has at least this share of the target's entries. */
const LEAST_BATCHED_SHARE = 0.6;

/** A rule in two parts: `choose` is `regularize`, and then an update of `mass`. */
export interface SparsePivotRule extends PivotRule {
  /** The sum of the sizes of the terms in each pivot. */
  readonly mass: Float64Array;
  regularize(column: number, pivot: number): number;
}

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
  /** The same for the rows of one source. */
  private readonly places: Int32Array;
  private readonly substitution: Substitution;
  private readonly update: Float64Array;
  /** The `batched` columns of L that wait for the dense kernel, and their pivots. */
  private readonly batch: Float64Array;
  private readonly batchPivots = zeros(BATCH);
  private batched = 0;

  constructor(tree: EliminationTree, budget: Budget) {
    const layout = new Supernodes(tree, budget);
    this.layout = layout;
    const order = layout.leader.length;
    const { pushes, shortEntries, updateSize, batchSize } = measureUpdates(layout);
    const targetBytes = Int32Array.BYTES_PER_ELEMENT * pushes;
    const updateBytes = Float64Array.BYTES_PER_ELEMENT * (updateSize + batchSize);
    budget.reserve(targetBytes + updateBytes + BYTES_PER_SHORT_ENTRY * shortEntries, "the fill-in");

    this.values = zeros(layout.valueCount);
    this.update = zeros(updateSize);
    this.batch = zeros(batchSize);
    this.firstWaiting = integers(order);
    const ifAnyWaits = updateSize > 0 ? order : 0;
    this.nextWaiting = integers(ifAnyWaits);
    this.rowsDone = integers(ifAnyWaits);
    this.place = integers(ifAnyWaits);
    this.places = integers(ifAnyWaits);
    this.substitution = new Substitution(layout, this.values);
    this.targets = pushTargets(layout, pushes);
  }

  /** A = L D L', in place in `values`. False when the rule refuses a pivot. */
  factor(rule: SparsePivotRule): boolean {
    const { values, targets, firstWaiting } = this;
    const { width, length, valuesAt } = this.layout;
    const { multipliers, inversePivots, rows: rowOf } = this.substitution;
    const { mass } = rule;
    firstWaiting.fill(NONE);
    let at = 0;
    let entry = 0;
    for (let j = 0; j < width.length; j += width[j]) {
      if (firstWaiting[j] !== NONE) this.pullUpdates(j);
      const top = valuesAt[j];
      const rows = length[j];
      const end = top + rows;
      if (rows > SHORT_COLUMN) {
        const panel = { data: values, at: top, rows, cols: width[j], stride: rows, first: j };
        if (factorPanel(panel, rule) >= 0) return false;
        for (let c = j; c < j + width[j]; c++) inversePivots[c] = 1 / values[valuesAt[c]];
        this.wait(j, width[j]);
        continue;
      }

      // A short column a: the trailing matrix loses a a' / pivot, and a / pivot is the column of L.
      const pivot = rule.regularize(j, values[top]);
      values[top] = pivot;
      if (!pivot) return false;
      const inverse = 1 / pivot;
      inversePivots[j] = inverse;
      for (let a = top + 1; a < end; a++) {
        const multiplier = values[a] * inverse;
        mass[rowOf[entry]] += Math.abs(multiplier * values[a]);
        multipliers[entry++] = multiplier;
        for (let b = a; b < end; b++) values[targets[at++]] -= multiplier * values[b];
        values[a] = multiplier;
      }
    }
    return true;
  }

  /** b := (L D L')^-1 b, with b in elimination order. */
  solve(b: Float64Array): void {
    this.substitution.solve(b);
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
      const coversTarget = (end - first) * (length[source] - first) >=
        LEAST_BATCHED_SHARE * width[target] * length[target];
      if (coversTarget && width[target] >= LEAST_PACKED_SOURCE && width[source] < BATCH / 4) {
        this.addToBatch(source, first, target);
      } else if (repaysPacking) {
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
    this.flushBatch(target);
  }

  /** Spreads each column of `source`, from its row `first`, over the rows of the target. */
  private addToBatch(source: number, first: number, target: number): void {
    const { values, place, batch } = this;
    const { width, length, rowsAt, valuesAt, rows } = this.layout;
    const height = length[source];
    const list = rowsAt[source];
    for (let c = 0; c < width[source]; c++) {
      const from = valuesAt[source] + c * height;
      const to = this.batched * length[target];
      for (let a = first; a < height; a++) batch[to + place[rows[list + a]]] = values[from + a];
      this.batchPivots[this.batched++] = values[from + c];
      if (this.batched === BATCH) this.flushBatch(target);
    }
  }

  /** Subtracts L D L' of the batch from the target, and leaves the batch all zeros. */
  private flushBatch(target: number): void {
    if (this.batched === 0) return;
    const { width, length, valuesAt } = this.layout;
    const height = length[target];
    const L = block(this.batch, 0, 1, height);
    const panel = block(this.values, valuesAt[target], 1, height);
    addProduct(
      height,
      width[target],
      this.batched,
      -1,
      L,
      L,
      panel,
      true,
      block(this.batchPivots, 0, 1, 0),
    );
    this.batch.fill(0, 0, this.batched * height);
    this.batched = 0;
  }

  /**
   * Subtracts L D L' of `source` from the columns named by its rows `first` up to `end`. Two of
   * those share each pass, as do two columns of the source.
   */
  private subtractColumns(source: number, first: number, end: number): void {
    const { values, place, places } = this;
    const { width, length, rowsAt, valuesAt, rows } = this.layout;
    const height = length[source];
    const list = rowsAt[source];
    for (let b = first; b < height; b++) places[b] = place[rows[list + b]];
    for (let c = 0; c < width[source]; c += 2) {
      // An odd last column is paired with itself at weight zero.
      const paired = c + 1 < width[source];
      const p0 = valuesAt[source] + c * height, p1 = paired ? p0 + height : p0;
      const d0 = values[p0 + c], d1 = paired ? values[p1 + c + 1] : 0;
      let a = first;
      for (; a + 1 < end; a += 2) {
        const to0 = valuesAt[rows[list + a]] - places[a],
          to1 = valuesAt[rows[list + a + 1]] - places[a + 1];
        const f00 = values[p0 + a] * d0, f01 = values[p1 + a] * d1;
        const f10 = values[p0 + a + 1] * d0, f11 = values[p1 + a + 1] * d1;
        values[to0 + places[a]] -= f00 * values[p0 + a] + f01 * values[p1 + a];
        for (let b = a + 1; b < height; b++) {
          const l0 = values[p0 + b | 0], l1 = values[p1 + b | 0];
          const row = places[b];
          values[to0 + row | 0] -= f00 * l0 + f01 * l1;
          values[to1 + row | 0] -= f10 * l0 + f11 * l1;
        }
      }
      if (a === end) continue;
      const to = valuesAt[rows[list + a]] - places[a];
      const f0 = values[p0 + a] * d0, f1 = values[p1 + a] * d1;
      for (let b = a; b < height; b++) {
        values[to + places[b] | 0] -= f0 * values[p0 + b | 0] + f1 * values[p1 + b | 0];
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
 * How many entries the short columns update in all, and the largest dense update and batch.
 */
function measureUpdates(
  { width, length }: Supernodes,
): { pushes: number; shortEntries: number; updateSize: number; batchSize: number } {
  let pushes = 0;
  let shortEntries = 0;
  let updateSize = 0;
  let batchSize = 0;
  for (let j = 0; j < width.length; j += width[j]) {
    const below = length[j] - width[j];
    if (length[j] <= SHORT_COLUMN) shortEntries += below;
    if (length[j] <= SHORT_COLUMN) pushes += below * (below + 1) / 2;
    else updateSize = Math.max(updateSize, below * Math.min(below, UPDATE_COLUMNS));
    if (width[j] >= LEAST_PACKED_SOURCE) batchSize = Math.max(batchSize, BATCH * length[j]);
  }
  return { pushes, shortEntries, updateSize, batchSize };
}

/** The slot of every entry of the short columns' outer products, in the order of `factor`. */
function pushTargets(layout: Supernodes, pushes: number): Int32Array {
  const { width, length, rowsAt, valuesAt, rows } = layout;
  const targets = integers(pushes);
  for (let j = 0, at = 0; j < width.length; j += width[j]) {
    if (length[j] > SHORT_COLUMN) continue;
    for (let a = rowsAt[j] + 1, end = rowsAt[j] + length[j]; a < end; a++) {
      const column = rows[a];
      if (length[column] > SHORT_COLUMN) {
        for (let b = a; b < end; b++) targets[at++] = layout.slot(rows[b], column);
        continue;
      }
      for (let b = a, k = rowsAt[column]; b < end; b++) {
        while (rows[k] < rows[b]) k++;
        targets[at++] = valuesAt[column] + k - rowsAt[column];
      }
    }
  }
  return targets;
}
