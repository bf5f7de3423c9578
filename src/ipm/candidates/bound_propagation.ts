// Proposes a certificate of infeasibility with no iterations. Each linear row a'x <= r bounds each
// of its variables by the bounds of the others. If some row cannot hold within the bounds so found,
// the rows that led there, with the right weights, add up to 0 <= a negative number.

import type { Stacked } from "../../kkt/mod.ts";
import { integers, type SparseMatrix, zeros } from "../../linalg/mod.ts";
import type { Iterate } from "../path/iterate.ts";

/** Bounds may go on creeping for ever, and a conflict that takes long to reach is a long one. */
const MOST_PASSES = 4;
/** A bound must improve, or a row be missed, by this fraction of the row's terms to count. */
const LEAST_CHANGE = 1e-9;
const BYTES_PER_BOUND = 80;

const NONE = -1;

/** sign (M x)_i <= sign rhs_i, whose multiplier is entry `at` of `Stacked.all`. */
interface Inequality {
  readonly M: SparseMatrix;
  readonly i: number;
  readonly sign: number;
  readonly rhs: number;
  readonly at: number;
}

/** x_j <= value or -x_j <= value, derived from `row` through its entry k. */
interface Bound {
  readonly value: number;
  readonly row: Inequality;
  readonly k: number;
  /** How many bounds were known before that row was read. */
  readonly known: number;
  /** The bound on the same side of x_j that this one replaced. */
  readonly previous: number;
}

/** Multipliers for the linear rows that make up a conflict, if propagation finds one. */
export function propagateBounds(at: Iterate): Stacked | undefined {
  const reserved = at.budget.memory;
  const propagation = new Propagation(at);
  const rows = inequalitiesOf(at);
  let conflict: Inequality | undefined;
  for (let pass = 0, known = -1; pass < MOST_PASSES && !conflict; pass++) {
    if (known === propagation.bounds.length) break;
    known = propagation.bounds.length;
    conflict = rows.find((row) => !propagation.tighten(row));
  }
  at.budget.memory = reserved;
  return conflict && propagation.multipliersFor(conflict);
}

/** The orthant's rows and both sides of the equalities, shortest first. */
function inequalitiesOf({ program, point, budget }: Iterate): Inequality[] {
  const { G, h, A, b, dims } = program;
  if (typeof G === "function" || typeof A === "function") return [];
  budget.reserve(BYTES_PER_BOUND * (dims.l + 2 * b.length), "its bounds");
  const byLength: Inequality[][] = [];
  function add(M: SparseMatrix, i: number, sign: number, rhs: number, at: number): void {
    const length = M.rowStart[i + 1] - M.rowStart[i];
    while (byLength.length <= length) byLength.push([]);
    byLength[length].push({ M, i, sign, rhs, at });
  }
  for (let i = 0; i < dims.l; i++) add(G, i, 1, h[i], point.all.length - h.length + i);
  for (let i = 0; i < b.length; i++) {
    add(A, i, 1, b[i], point.x.length + i);
    add(A, i, -1, b[i], point.x.length + i);
  }
  const rows: Inequality[] = [];
  for (const group of byLength) for (const row of group) rows.push(row);
  return rows;
}

class Propagation {
  readonly bounds: Bound[] = [];
  /** The best bound on x_j at 2 j, and on -x_j at 2 j + 1. */
  private readonly best: Int32Array;

  constructor(private readonly at: Iterate) {
    this.best = integers(2 * at.point.x.length).fill(NONE);
  }

  /** Derives what bounds it can from a row. False if the row cannot hold. */
  tighten(row: Inequality): boolean {
    const { bounds, best } = this;
    const { M: { rowStart, values }, i, sign, rhs } = row;
    // The room that the row has when every term is as small as it can be.
    let room = sign * rhs;
    let terms = Math.abs(rhs);
    let unbounded = 0;
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
      const saving = this.savingOf(row, k);
      if (saving === Infinity) {
        unbounded++;
      } else {
        room += saving;
        terms += Math.abs(saving);
      }
    }
    if (unbounded === 0 && room < -LEAST_CHANGE * terms) return false;

    const known = bounds.length;
    for (let k = rowStart[i]; k < rowStart[i + 1] && unbounded < 2; k++) {
      const saving = this.savingOf(row, k);
      if (values[k] === 0 || (unbounded === 1 && saving < Infinity)) continue;
      const size = Math.abs(values[k]);
      const value = (unbounded === 1 ? room : room - saving) / size;
      const side = sideOf(row, k);
      const previous = best[side];
      if (previous !== NONE && !(value < bounds[previous].value - LEAST_CHANGE * terms / size)) {
        continue;
      }
      this.at.budget.reserve(BYTES_PER_BOUND, "its bounds");
      best[side] = bounds.length;
      bounds.push({ value, row, k, known, previous });
    }
    return true;
  }

  /** Adds the row that cannot hold to those that its bounds came from, and so on back. */
  multipliersFor(conflict: Inequality): Stacked {
    const { bounds, best } = this;
    const multipliers = this.at.point.blank();
    const weights = zeros(bounds.length);
    function use(row: Inequality, weight: number, derived: number, known: number): void {
      const { M: { rowStart, values }, i } = row;
      multipliers.all[row.at] += row.sign * weight;
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
        if (k === derived || values[k] === 0) continue;
        let premise = best[sideOf(row, k) ^ 1];
        while (premise >= known) premise = bounds[premise].previous;
        weights[premise] += weight * Math.abs(values[k]);
      }
    }

    use(conflict, 1, NONE, bounds.length);
    for (let id = bounds.length - 1; id >= 0; id--) {
      const { row, k, known } = bounds[id];
      if (weights[id] > 0) use(row, weights[id] / Math.abs(row.M.values[k]), k, known);
    }
    return multipliers;
  }

  /** Minus the least value of a row's term k. */
  private savingOf(row: Inequality, k: number): number {
    const size = Math.abs(row.M.values[k]);
    if (size === 0) return 0;
    const opposite = this.best[sideOf(row, k) ^ 1];
    return opposite === NONE ? Infinity : size * this.bounds[opposite].value;
  }
}

/** The side of its variable that a row bounds through its entry k. */
function sideOf({ M, sign }: Inequality, k: number): number {
  return 2 * M.columns[k] + (sign * M.values[k] > 0 ? 0 : 1);
}
