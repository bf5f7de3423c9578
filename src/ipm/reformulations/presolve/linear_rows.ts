import { copyOf, integers, type SparseMatrix, zeros } from "../../../linalg/mod.ts";
import {
  AGREEMENT,
  isInexactZero,
  LAST_DIGITS,
  type Program,
  roundoffOfData,
} from "../../../program/mod.ts";

/** What presolve has made of a row. */
export const enum Fate {
  Kept,
  /** It is kept, as the tightest bound on one side of a variable. */
  Bound,
  /** It is kept as an equality, and its opposite is dropped. */
  Paired,
  Dropped,
}

/** The rows of the orthant and then the equalities, under one index r. */
export class LinearRows {
  readonly count: number;
  readonly inequalities: number;
  readonly fate: Int32Array;
  /** The right sides, in which a zero that was computed inexactly is zero. */
  readonly rhs: Float64Array;
  /** The same less the terms of fixed variables, as of the row's last reading. */
  readonly rest: Float64Array;
  /** A right side up to this may be the round-off of the others. */
  readonly roundoff: number;
  /** Whether some row cannot hold. It is kept, for the method to find. */
  hasConflict = false;
  /** Whether any row or right side has changed. */
  hasChanged = false;

  constructor(private readonly program: Program, private readonly feastol: number) {
    const { h, b, dims: { l } } = program;
    this.inequalities = l;
    this.count = l + b.length;
    this.fate = integers(this.count);
    this.roundoff = roundoffOfData(program);
    this.rhs = zeros(this.count);
    for (let r = 0; r < this.count; r++) {
      const rhs = r < l ? h[r] : b[r - l];
      if (isInexactZero(rhs, this.roundoff)) this.hasChanged = true;
      else this.rhs[r] = rhs;
    }
    this.rest = copyOf(this.rhs);
  }

  isEquality(r: number): boolean {
    return r >= this.inequalities;
  }

  matrixOf(r: number): SparseMatrix {
    return (this.isEquality(r) ? this.program.A : this.program.G) as SparseMatrix;
  }

  /** Row r has the entries of its matrix from `start` up to `end`. */
  start(r: number): number {
    return this.matrixOf(r).rowStart[this.isEquality(r) ? r - this.inequalities : r];
  }

  end(r: number): number {
    return this.matrixOf(r).rowStart[1 + (this.isEquality(r) ? r - this.inequalities : r)];
  }

  drop(r: number): void {
    this.fate[r] = Fate.Dropped;
    this.hasChanged = true;
  }

  /**
   * Whether the check would let a row with these terms be missed by so much, with some to spare. If
   * not, that is noted as a conflict.
   */
  excuse(r: number, miss: number, terms: number): boolean {
    const ofData = this.isEquality(r) ? AGREEMENT * Math.abs(this.rhs[r]) : 0;
    const isExcused = miss <= this.feastol / 2 * Math.min(1, terms) + LAST_DIGITS * terms + ofData;
    this.hasConflict ||= !isExcused;
    return isExcused;
  }
}
