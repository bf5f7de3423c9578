import { integers, type SparsePivotRule, zeros } from "../../linalg/mod.ts";

/** Where each column of a factor keeps its rows and values, from the diagonal down. */
export interface ColumnLayout {
  readonly length: Int32Array;
  readonly rowsAt: Int32Array;
  readonly valuesAt: Int32Array;
  readonly rows: Int32Array;
}

/** The layout of a dense column-major factor. */
export function squareLayout(order: number): ColumnLayout {
  const length = integers(order);
  const rows = integers(order);
  const valuesAt = integers(order);
  for (let j = 0; j < order; j++) {
    length[j] = order - j;
    rows[j] = j;
    valuesAt[j] = j * (order + 1);
  }
  return { length, rowsAt: rows, valuesAt, rows };
}

// These are shares of the terms that were summed into a pivot.
/** Every pivot is raised by more than rounding can have lowered it. */
const LIFT = 1e-14;
/** One that is still not positive becomes this. */
const REPLACEMENT = 1e-13;
/** One that is negative by more than this is beyond rounding, and shows the wrong inertia. */
const CLEARLY_WRONG = 1e-6;

/**
 * Gives every pivot of a quasi-definite matrix its proper sign and a safe size, so that the
 * factorisation never fails: redundant rows and flat directions just get a small pivot.
 */
export class RegularizedPivots implements SparsePivotRule {
  /** The least size of each column's pivot, with the sign that it must have. */
  readonly floors: Float64Array;
  /** The sum of the sizes of the terms in each pivot: |A_jj| + sum over k < j of L_jk^2 |D_k|. */
  readonly mass: Float64Array;
  sawWrongSign = false;

  constructor(private readonly layout: ColumnLayout, private readonly values: Float64Array) {
    this.floors = zeros(layout.length.length);
    this.mass = zeros(layout.length.length);
  }

  /** Call once the matrix is loaded. */
  reset(): void {
    const { values, mass } = this;
    const { valuesAt } = this.layout;
    for (let j = 0; j < mass.length; j++) mass[j] = Math.abs(values[valuesAt[j]]);
    this.sawWrongSign = false;
  }

  choose(column: number, pivot: number): number {
    const { values, mass } = this;
    const { length, rowsAt, valuesAt, rows } = this.layout;
    const chosen = this.regularize(column, pivot);

    // Eliminating this column puts a term A_ij^2 / pivot into each later pivot i.
    const top = valuesAt[column];
    const shift = rowsAt[column] - top;
    const inverse = 1 / Math.abs(chosen);
    for (let k = top + 1, end = top + length[column]; k < end; k++) {
      mass[rows[k + shift | 0]] += values[k] * values[k] * inverse;
    }
    return chosen;
  }

  regularize(column: number, pivot: number): number {
    const { mass } = this;
    const floor = this.floors[column];
    const sign = floor < 0 ? -1 : 1;
    const terms = mass[column];

    // The tests are negated so that a NaN fails them, and ends as the floor.
    let size = sign * pivot + LIFT * terms;
    if (!(size > Number.EPSILON * terms)) {
      if (size < -CLEARLY_WRONG * terms) this.sawWrongSign = true;
      size = Math.max(-size, REPLACEMENT * terms);
    }
    return size > sign * floor ? sign * size : floor;
  }
}
