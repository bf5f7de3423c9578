import {
  addProduct,
  block,
  entryCount,
  type SparseMatrix,
  supportOf,
  zeros,
} from "../linalg/mod.ts";
import type { Budget } from "../support/mod.ts";
import { INDEXED_WORK } from "./factorizations/plan.ts";
import type { Clique } from "./factorizations/quasi_definite.ts";
import type { Hessian } from "./hessian.ts";

/**
 * Rows with gaps are spread out for the dense kernel this many at a time. It then skips the columns
 * before and after them, which are most of those of a triangular factor.
 */
const BATCH = 32;

/**
 * Whether rows are dense, with nearly as many entries as their Gram matrix or more, as those of a
 * fit or of a triangular factor are.
 */
export function suitsGram(rows: number, variables: number, entries: number): boolean {
  return variables * variables <= 2.5 * entries && 4 * entries >= variables * rows;
}

export const NO_WORK = { forming: 0, product: 0 };

/** A Hessian's B'B as a clique, which is formed again only when B has changed. */
export class GramClique implements Clique {
  readonly values: Float64Array;
  /** Of forming it and of a product with B, which each step needs if the Hessian changes. */
  readonly workPerStep: typeof NO_WORK;
  private readonly gram: Gram;
  private version = NaN;

  private constructor(
    private readonly hessian: Hessian,
    readonly columns: Int32Array,
    isConstant: boolean,
    budget: Budget,
  ) {
    const { B } = hessian;
    this.workPerStep = isConstant
      ? NO_WORK
      : { forming: B.rows * columns.length ** 2, product: 2 * INDEXED_WORK * entryCount(B) };
    this.gram = new Gram(B, columns, budget);
    this.values = this.gram.values;
  }

  /**
   * Where that suits. A Hessian that changes gains only if B is tall, by sparing each solve its
   * rows, and polishing a second product.
   */
  static of(hessian: Hessian, isConstant: boolean, budget: Budget): GramClique | undefined {
    const { B, n } = hessian;
    if (B.rows === 0 || (!isConstant && B.cols > n)) return undefined;
    const columns = supportOf(B, 0, B.rows);
    const suits = suitsGram(B.rows, columns.length, entryCount(B)) &&
      (isConstant || B.rows >= 2 * columns.length);
    return suits ? new GramClique(hessian, columns, isConstant, budget) : undefined;
  }

  refresh(): void {
    if (this.version !== this.hessian.version) this.gram.form();
    this.version = this.hessian.version;
  }
}

/** B'B on some columns that include all of its own. */
export class Gram {
  /** The lower triangle, by columns. */
  readonly values: Float64Array;
  private readonly square: Float64Array;
  private readonly batch: Float64Array;

  constructor(
    private readonly B: SparseMatrix,
    private readonly columns: Int32Array,
    private readonly budget: Budget,
  ) {
    const n = columns.length;
    const height = entryCount(B) === B.rows * n ? 0 : Math.min(BATCH, B.rows);
    budget.reserve(Float64Array.BYTES_PER_ELEMENT * n * (height + 2 * n), "its Hessian");
    this.values = zeros(n * (n + 1) / 2);
    this.square = zeros(n * n);
    this.batch = zeros(height * n);
  }

  /** From the present values of B. */
  form(): Float64Array {
    const { B, square, values, batch, columns: { length: n } } = this;
    this.budget.spend(B.rows * n * n);
    square.fill(0);
    if (batch.length > 0) {
      for (let first = 0; first < B.rows; first += BATCH) this.addBatch(first);
    } else {
      // Full rows are a dense matrix as they lie.
      const Bt = block(B.values, B.rowStart[0], 1, n);
      addProduct(n, n, B.rows, 1, Bt, Bt, block(square, 0, 1, n), true);
    }
    for (let j = 0, at = 0; j < n; j++) {
      for (let i = j; i < n; i++) values[at++] = square[i + j * n];
    }
    return values;
  }

  private addBatch(first: number): void {
    const { B, batch, square, columns } = this;
    const n = columns.length;
    const count = Math.min(BATCH, B.rows - first);
    let low = n;
    let high = -1;
    batch.fill(0);
    for (let i = 0; i < count; i++) {
      for (let k = B.rowStart[first + i], place = 0; k < B.rowStart[first + i + 1]; k++) {
        while (columns[place] < B.columns[k]) place++;
        batch[place + i * n] = B.values[k];
        if (place < low) low = place;
        if (place > high) high = place;
      }
    }
    const width = high - low + 1;
    const Bt = block(batch, low, 1, n);
    addProduct(width, width, count, 1, Bt, Bt, block(square, low * (n + 1), 1, n), true);
  }
}
