// Takes out the rows that leave the method no interior, or that only cost time. A fixed variable
// leaves the linear rows but keeps its column, held by an equality of its own. So the variables and
// the functions stay as they are, callbacks too, and a proof carries over to the original rows.

import type { Stacked } from "../../../kkt/mod.ts";
import {
  copyOf,
  entryCount,
  RowBuilder,
  rowRange,
  type SparseMatrix,
  zeros,
} from "../../../linalg/mod.ts";
import type { Budget } from "../../../support/mod.ts";
import type { Candidate } from "../../points/candidate.ts";
import { evaluationAt, hasExactModel, type Program } from "../../../program/mod.ts";
import type { Reformulation } from "../reformulation.ts";
import { Fate, LinearRows } from "./linear_rows.ts";
import { Postsolve } from "./postsolve.ts";
import { Reductions } from "./reductions.ts";
import { mergeRepeatedRows, type Pair } from "./repeated_rows.ts";

/** The memory of the copied matrices. */
const BYTES = { perEntry: 12, perRow: 40 };

export interface Presolved {
  /** Absent when there is nothing to take out. */
  readonly reformulation: Reformulation | undefined;
  /** Whether some row was seen not to hold. */
  readonly hasConflict: boolean;
}

export function presolve(program: Program, feastol: number, budget: Budget): Presolved {
  const { functions, dims, b, kktsolver } = program;
  // A custom KKT solver knows its rows.
  if (kktsolver || dims.l + b.length === 0) return { reformulation: undefined, hasConflict: false };

  const reduce = (mayFix: boolean): Reductions =>
    new Reductions(new LinearRows(program, feastol), program.x0.length, mayFix);
  let reductions = reduce(true);
  let { x0 } = program;
  if (reductions.fixings.length > 0) {
    const { isFixed, lower } = reductions;
    const start = x0.map((value, j) => isFixed[j] ? lower[j] : value);
    // A variable that is fixed on the edge of the domain can only be approached.
    if (hasExactModel(functions) || evaluationAt(functions, start)) x0 = start;
    else reductions = reduce(false);
  }

  const { rows } = reductions;
  const pairs = mergeRepeatedRows(rows, reductions.isFixed);
  return {
    reformulation: rows.hasChanged
      ? new Reduced(program, x0, reductions, pairs, budget)
      : undefined,
    hasConflict: rows.hasConflict,
  };
}

class Reduced implements Reformulation {
  readonly program: Program;
  /** The linear rows that are kept, in their new order. The fixed variables' equalities follow. */
  private readonly inequalities: number[] = [];
  private readonly equalities: number[] = [];
  private readonly fixed: number[];

  constructor(
    source: Program,
    x0: Float64Array,
    private readonly reductions: Reductions,
    private readonly pairs: readonly Pair[],
    budget: Budget,
  ) {
    const { rows, fixings, lower } = reductions;
    for (let r = 0; r < rows.count; r++) {
      if (rows.fate[r] === Fate.Dropped) continue;
      const isEquality = rows.isEquality(r) || rows.fate[r] === Fate.Paired;
      (isEquality ? this.equalities : this.inequalities).push(r);
    }
    this.fixed = fixings.flatMap(({ variables }) => variables);

    const { h, dims } = source;
    const entriesOfG = entryCount(source.G as SparseMatrix);
    const entriesOfA = entryCount(source.A as SparseMatrix) + this.fixed.length;
    budget.reserve(
      BYTES.perEntry * (entriesOfG + entriesOfA) + BYTES.perRow * rows.count,
      "its matrices",
    );
    const G = this.copyRows(this.inequalities, entriesOfG);
    G.append(rowRange(source.G as SparseMatrix, dims.l, h.length));
    const A = this.copyRows(this.equalities, entriesOfA);
    for (const j of this.fixed) {
      A.add(j, 1);
      A.endRow();
    }
    const keptOfH = zeros(G.rows);
    keptOfH.set(this.inequalities.map((r) => rows.rest[r]));
    keptOfH.set(h.subarray(dims.l), this.inequalities.length);
    this.program = {
      ...source,
      x0,
      G: G.build(x0.length),
      h: keptOfH,
      dims: { ...dims, l: this.inequalities.length },
      A: A.build(x0.length),
      b: copyOf(this.equalities.map((r) => rows.rest[r]).concat(this.fixed.map((j) => lower[j]))),
    };
  }

  restore(from: Candidate, to: Candidate): boolean {
    const { inequalities } = this;
    const m = from.point.znl.length;
    to.point.x.set(from.point.x);
    this.restoreMultipliers(from.point, to.point);
    if (!to.evaluate()) return false;

    // A row that was dropped has the slack that x leaves it.
    to.takeSlacksOfRows();
    to.s.set(from.s.subarray(0, m));
    for (let i = 0; i < inequalities.length; i++) to.s[m + inequalities[i]] = from.s[m + i];
    to.s.set(from.s.subarray(m + inequalities.length), to.cone.orthant.size);
    to.measure();
    return true;
  }

  restoreMultipliers(from: Stacked, to: Stacked): void {
    const { reductions, inequalities, equalities, fixed } = this;
    const { rows } = reductions;
    const multipliers = zeros(rows.count);
    const reducedCosts = zeros(from.x.length);
    for (let i = 0; i < inequalities.length; i++) multipliers[inequalities[i]] = from.zl[i];
    for (let i = 0; i < equalities.length; i++) multipliers[equalities[i]] = from.y[i];
    for (let i = 0; i < fixed.length; i++) reducedCosts[fixed[i]] = from.y[equalities.length + i];
    for (const { row, opposite, ratio } of this.pairs) {
      if (multipliers[row] >= 0) continue;
      multipliers[opposite] = multipliers[row] / ratio;
      multipliers[row] = 0;
    }
    if (fixed.length > 0) new Postsolve(reductions, multipliers, reducedCosts).undoFixings();

    to.y.set(multipliers.subarray(rows.inequalities));
    to.znl.set(from.znl);
    to.zl.set(multipliers.subarray(0, rows.inequalities));
    to.zl.set(from.zl.subarray(inequalities.length), rows.inequalities);
  }

  private copyRows(kept: readonly number[], mostEntries: number): RowBuilder {
    const { rows, isFixed } = this.reductions;
    const copy = new RowBuilder(mostEntries);
    for (const r of kept) {
      const { columns, values } = rows.matrixOf(r);
      for (let k = rows.start(r), end = rows.end(r); k < end; k++) {
        if (!isFixed[columns[k]] && values[k] !== 0) copy.add(columns[k], values[k]);
      }
      copy.endRow();
    }
    return copy;
  }
}
