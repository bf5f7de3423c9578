import {
  addProduct,
  block,
  entryCount,
  type SparseMatrix,
  supportOf,
  zeros,
} from "../linalg/mod.ts";
import type { Budget } from "../support/mod.ts";
import type { Clique } from "./factorizations/quasi_definite.ts";
import type { Hessian } from "./hessian.ts";

/** The rows are spread out for the dense kernel this many at a time. */
const BATCH = 256;

/** Whether rows are dense, with nearly as many entries as their Gram matrix or more, as those of a fit or of a triangular factor are. */
export function suitsGram(rows: number, variables: number, entries: number): boolean {
  return variables * variables <= 2.5 * entries && 4 * entries >= variables * rows;
}

/** A Hessian's B'B as a clique, which is formed again only when B has changed. */
export class GramClique implements Clique {
  readonly values: Float64Array;
  private readonly gram: Gram;
  private version = NaN;

  private constructor(
    private readonly hessian: Hessian,
    readonly columns: Int32Array,
    budget: Budget,
  ) {
    this.gram = new Gram(hessian.B, columns, budget);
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
    return suits ? new GramClique(hessian, columns, budget) : undefined;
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
    for (let first = 0; first < B.rows; first += BATCH) {
      const count = Math.min(BATCH, B.rows - first);
      // Full rows are a dense matrix as they lie.
      if (batch.length > 0) this.spread(first, count);
      const Bt = batch.length > 0
        ? block(batch, 0, 1, n)
        : block(B.values, B.rowStart[first], 1, n);
      addProduct(n, n, count, 1, Bt, Bt, block(square, 0, 1, n), true);
    }
    for (let j = 0, at = 0; j < n; j++) {
      for (let i = j; i < n; i++) values[at++] = square[i + j * n];
    }
    return values;
  }

  private spread(first: number, count: number): void {
    const { B, batch, columns } = this;
    batch.fill(0);
    for (let i = 0; i < count; i++) {
      for (let k = B.rowStart[first + i], place = 0; k < B.rowStart[first + i + 1]; k++) {
        while (columns[place] < B.columns[k]) place++;
        batch[place + i * columns.length] = B.values[k];
      }
    }
  }
}
