import type { Budget } from "../../support/mod.ts";
import { DoubleDouble, WIDE_ZERO } from "../double_double.ts";
import type { SparseMatrix } from "../types.ts";
import { copyOf } from "../workspace.ts";
import { transpose } from "./matrix.ts";
import { RowBuilder } from "./row_builder.ts";

/** The work and the memory of one term of a wide row. */
const TERM_WORK = 400;
const TERM_BYTES = 30;

/** An affine function in twice the working precision: its coefficients by column. */
export type WideRow = Map<number, DoubleDouble>;
/** The column under which a wide row keeps its constant. */
const CONSTANT = -1;

/**
 * x = origin + T u, applied to data in twice the working precision, so that each new coefficient is
 * right to its last digit however much cancels in it.
 */
export class ChangeOfVariables {
  constructor(
    readonly origin: Float64Array,
    readonly T: SparseMatrix,
    private readonly budget: Budget,
  ) {}

  /** F x + g as a function of u. */
  affine(F: SparseMatrix, g: Float64Array): { F: SparseMatrix; g: Float64Array } {
    const rounded = new RoundedRows(this.budget);
    for (let i = 0; i < F.rows; i++) rounded.add(this.row(F, i, g[i]));
    return rounded.build(F.cols);
  }

  /**
   * x'P x / 2 + c'x + offset as a function of u. P comes whole, and returns as a lower triangle.
   * With r_i = (P x)_i / 2 + c_i as a row in u, the function is offset + the sum of x_i r_i.
   */
  quadratic(
    P: SparseMatrix,
    c: Float64Array,
    offset: number,
  ): { P: SparseMatrix; c: Float64Array; offset: number } {
    const n = c.length;
    const gradients = Array.from(c, (cost, i) => this.row(P, i, cost));
    const Tt = transpose(this.T);
    const rounded = new RoundedRows(this.budget);
    for (let j = 0; j < n; j++) {
      const gradient: WideRow = new Map();
      for (let k = Tt.rowStart[j]; k < Tt.rowStart[j + 1]; k++) {
        this.budget.spend(TERM_WORK * gradients[Tt.columns[k]].size);
        for (const [column, value] of gradients[Tt.columns[k]]) {
          if (column <= j) accumulate(gradient, column, value.times(Tt.values[k]));
        }
      }
      rounded.add(gradient);
    }

    // The value at the origin is offset + origin'(gradient + c) / 2.
    let value = new DoubleDouble(offset);
    for (let i = 0; i < n; i++) {
      const sum = gradients[i].get(CONSTANT)!.plus(new DoubleDouble(c[i]));
      value = value.plus(sum.times(this.origin[i] / 2));
    }
    const { F, g } = rounded.build(n);
    return { P: F, c: g, offset: value.high };
  }

  /** Row i of M times x, plus a constant, as a function of u. */
  row(M: SparseMatrix, i: number, constant: number): WideRow {
    const { origin, T } = this;
    const row: WideRow = new Map([[CONSTANT, new DoubleDouble(constant)]]);
    for (let k = M.rowStart[i]; k < M.rowStart[i + 1]; k++) {
      const j = M.columns[k];
      const value = new DoubleDouble(M.values[k]);
      this.budget.spend(TERM_WORK * (1 + T.rowStart[j + 1] - T.rowStart[j]));
      accumulate(row, CONSTANT, value.times(origin[j]));
      for (let p = T.rowStart[j]; p < T.rowStart[j + 1]; p++) {
        accumulate(row, T.columns[p], value.times(T.values[p]));
      }
    }
    return row;
  }

  /** x := origin + T u, rounded once. */
  restore(u: Float64Array, x: Float64Array): void {
    const { origin, T } = this;
    for (let j = 0; j < x.length; j++) {
      let sum = new DoubleDouble(origin[j]);
      for (let p = T.rowStart[j]; p < T.rowStart[j + 1]; p++) {
        sum = sum.plus(new DoubleDouble(T.values[p]).times(u[T.columns[p]]));
      }
      x[j] = sum.high;
    }
  }
}

function accumulate(row: WideRow, column: number, value: DoubleDouble): void {
  row.set(column, (row.get(column) ?? WIDE_ZERO).plus(value));
}

/** Collects wide rows as F u + g. */
export class RoundedRows {
  private readonly rows = new RowBuilder();
  private readonly constants: number[] = [];

  constructor(private readonly budget: Budget) {}

  add(row: WideRow): void {
    this.budget.reserve(TERM_BYTES * row.size, "its matrices");
    for (const column of Int32Array.from(row.keys()).sort()) {
      const { high } = row.get(column)!;
      if (column !== CONSTANT && high !== 0) this.rows.add(column, high);
    }
    this.rows.endRow();
    this.constants.push(row.get(CONSTANT)?.high ?? 0);
  }

  build(cols: number): { F: SparseMatrix; g: Float64Array } {
    return { F: this.rows.build(cols), g: copyOf(this.constants) };
  }
}
