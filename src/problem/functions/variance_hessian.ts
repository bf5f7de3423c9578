import { Hessian } from "../../kkt/mod.ts";
import {
  BlockSum,
  emptyMatrix,
  entryCount,
  integers,
  type SparseMatrix,
  zeros,
} from "../../linalg/mod.ts";
import type { Budget } from "../../support/mod.ts";

/** A block on at most this many variables always gets a dense Hessian. */
const FEW_VARIABLES = 12;
/** A larger block is wide when width^2 is more than this multiple of the size of its rows in B. */
const WIDE_RATIO = 8;
/** In that size, each row counts for this many entries beyond those of F. */
const ROW_OVERHEAD = 4;

/** The memory for each entry and each row of B. */
const BYTES = {
  perEntry: 12,
  perRow: 24,
};
/** The work of one entry of an outer product, which goes through an index. */
const WORK_PER_SLOT = 10;

/** In `firstProduct`: a block of one term, whose Hessian is zero. */
const LINEAR = -1;
/** In `firstProduct`: a block that goes to B. */
const WIDE = -2;

/**
 * The Hessian of a weighted sum of log-sum-exps. For one block with shares p and mean m it is
 *
 *     sum p_k F_k'F_k - m'm,    or as a form,    min over t of sum p_k (F_k u - t)^2
 *
 * A block on few variables adds the first to S. A wide one would make S dense, so it adds the rows
 * sqrt(p_k) (F_k, -1) of the second to B.
 */
export class VarianceHessian {
  readonly hessian: Hessian;
  private readonly sum: BlockSum;
  /** The weighted sum of each block's rows, laid out like `means`. */
  private readonly mean: Float64Array;
  /** For each block: its first outer product in `sum`, `WIDE`, or `LINEAR`. */
  private readonly firstProduct: Int32Array;

  constructor(
    private readonly F: SparseMatrix,
    private readonly firstTerm: Int32Array,
    private readonly means: SparseMatrix,
    private readonly places: Int32Array,
    private readonly budget: Budget,
  ) {
    this.mean = zeros(means.rowStart[means.rows]);
    this.firstProduct = this.classifyBlocks();
    this.sum = this.layOutProducts();
    this.hessian = new Hessian(F.cols, this.sum.matrix, this.layOutWideRows());
  }

  /** Sets the Hessian for these weights of the terms, which need not add up to 1 in a block. */
  update(weights: Float64Array): void {
    const { sum, means, mean, places, firstTerm, firstProduct } = this;
    const { rowStart, values } = this.F;
    const factor = this.hessian.B.values;
    this.budget.spend(WORK_PER_SLOT * sum.slots.length);
    sum.matrix.values.fill(0);
    mean.fill(0);

    for (let i = 0, at = 0; i < means.rows; i++) {
      let product = firstProduct[i];
      let total = 0;
      if (product === LINEAR) continue;
      for (let term = firstTerm[i]; term < firstTerm[i + 1]; term++) {
        const weight = weights[term];
        const start = rowStart[term];
        const end = rowStart[term + 1];
        if (product === WIDE) {
          // The next row of B is sqrt(weight) (F_k, -1).
          const root = Math.sqrt(weight);
          for (let k = start; k < end; k++) factor[at++] = root * values[k];
          factor[at++] = -root;
        } else {
          // S += weight F_k'F_k
          product++;
          sum.addOuterProduct(product, values, start, end, weight);
          for (let k = start; k < end; k++) mean[places[k]] += weight * values[k];
          total += weight;
        }
      }

      // S -= m'm / total, where m is the sum of weight F_k.
      if (total > 0) {
        const start = means.rowStart[i];
        const end = means.rowStart[i + 1];
        sum.addOuterProduct(firstProduct[i], mean, start, end, -1 / total);
      }
    }
  }

  /** `firstProduct`. A block in S has one outer product for its mean, then one for each term. */
  private classifyBlocks(): Int32Array {
    const { F, firstTerm, means } = this;
    const firstProduct = integers(means.rows);
    let products = 0;
    for (let i = 0; i < means.rows; i++) {
      const terms = firstTerm[i + 1] - firstTerm[i];
      const entries = F.rowStart[firstTerm[i + 1]] - F.rowStart[firstTerm[i]];
      const width = means.rowStart[i + 1] - means.rowStart[i];
      if (terms === 1) {
        firstProduct[i] = LINEAR;
      } else if (isWide(width, terms, entries)) {
        firstProduct[i] = WIDE;
      } else {
        firstProduct[i] = products;
        products += 1 + terms;
      }
    }
    return firstProduct;
  }

  /** The pattern of S, from the columns of each outer product. */
  private layOutProducts(): BlockSum {
    const { F, firstTerm, means, firstProduct } = this;
    const start = integers(F.rows + means.rows + 1);
    const members = integers(entryCount(F) + entryCount(means));
    let products = 0;

    function listProduct(M: SparseMatrix, row: number): void {
      let at = start[products];
      for (let k = M.rowStart[row]; k < M.rowStart[row + 1]; k++) members[at++] = M.columns[k];
      products++;
      start[products] = at;
    }

    for (let i = 0; i < means.rows; i++) {
      if (firstProduct[i] === LINEAR || firstProduct[i] === WIDE) continue;
      listProduct(means, i);
      for (let term = firstTerm[i]; term < firstTerm[i + 1]; term++) listProduct(F, term);
    }
    return new BlockSum(F.cols, start.subarray(0, products + 1), members, this.budget);
  }

  /** The pattern of B: a row for each term of a wide block, and a column for the block's t. */
  private layOutWideRows(): SparseMatrix {
    const { firstTerm, firstProduct } = this;
    const { cols: n, rowStart, columns } = this.F;
    let blocks = 0;
    let rows = 0;
    let entries = 0;
    for (let i = 0; i < firstProduct.length; i++) {
      if (firstProduct[i] !== WIDE) continue;
      const terms = firstTerm[i + 1] - firstTerm[i];
      blocks++;
      rows += terms;
      entries += rowStart[firstTerm[i + 1]] - rowStart[firstTerm[i]] + terms;
    }
    this.budget.reserve(BYTES.perEntry * entries + BYTES.perRow * rows, "its Hessian");

    const B = emptyMatrix(rows, n + blocks, entries);
    let row = 0;
    let at = 0;
    let auxiliary = n;
    for (let i = 0; i < firstProduct.length; i++) {
      if (firstProduct[i] !== WIDE) continue;
      for (let term = firstTerm[i]; term < firstTerm[i + 1]; term++) {
        for (let k = rowStart[term]; k < rowStart[term + 1]; k++) B.columns[at++] = columns[k];
        B.columns[at++] = auxiliary;
        row++;
        B.rowStart[row] = at;
      }
      auxiliary++;
    }
    return B;
  }
}

/** Whether a block on `width` variables is much smaller as rows of B than as a dense part of S. */
function isWide(width: number, terms: number, entries: number): boolean {
  return width > FEW_VARIABLES && width * width > WIDE_RATIO * (entries + ROW_OVERHEAD * terms);
}
