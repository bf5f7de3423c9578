import { Hessian } from "../../kkt/mod.ts";
import { BlockSum, emptyMatrix, integers, type SparseMatrix, zeros } from "../../linalg/mod.ts";
import type { Budget } from "../../support/mod.ts";

/** A block on at most this many variables always gets a dense Hessian. */
const FEW_VARIABLES = 12;
const LINEAR = -1;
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
    const { cols: n, rowStart, columns } = F;
    const blocks = means.rows;
    const entries = rowStart[F.rows];
    const start = integers(F.rows + blocks + 1);
    const members = integers(entries + means.rowStart[blocks]);
    this.mean = zeros(means.values.length);
    this.firstProduct = integers(blocks);
    let products = 0;
    let wideRows = 0;
    let wideEntries = 0;
    let wideBlocks = 0;
    function addProduct(M: SparseMatrix, row: number): void {
      let at = start[products];
      for (let k = M.rowStart[row]; k < M.rowStart[row + 1]; k++) members[at++] = M.columns[k];
      start[++products] = at;
    }
    for (let i = 0; i < blocks; i++) {
      const first = firstTerm[i];
      const end = firstTerm[i + 1];
      const own = rowStart[end] - rowStart[first];
      const width = means.rowStart[i + 1] - means.rowStart[i];
      if (end - first === 1) this.firstProduct[i] = LINEAR;
      else if (width > FEW_VARIABLES && width * width > 8 * (own + 4 * (end - first))) {
        this.firstProduct[i] = WIDE;
        wideBlocks++;
        wideRows += end - first;
        wideEntries += own + end - first;
      } else {
        this.firstProduct[i] = products;
        addProduct(means, i);
        for (let term = first; term < end; term++) addProduct(F, term);
      }
    }
    this.sum = new BlockSum(n, start.subarray(0, products + 1), members, budget);

    budget.reserve(12 * wideEntries + 24 * wideRows, "its Hessian");
    const B = emptyMatrix(wideRows, n + wideBlocks, wideEntries);
    for (let i = 0, row = 0, at = 0, mean = n; i < blocks; i++) {
      if (this.firstProduct[i] !== WIDE) continue;
      for (let term = firstTerm[i]; term < firstTerm[i + 1]; term++) {
        for (let k = rowStart[term]; k < rowStart[term + 1]; k++) B.columns[at++] = columns[k];
        B.columns[at++] = mean;
        B.rowStart[++row] = at;
      }
      mean++;
    }
    this.hessian = new Hessian(n, this.sum.matrix, B);
  }

  /** Sets the Hessian for these weights of the terms, which need not add up to 1 in a block. */
  update(weights: Float64Array): void {
    const { sum, means, mean, places, firstTerm, firstProduct, F: { rowStart, values } } = this;
    const factor = this.hessian.B.values;
    this.budget.spend(10 * sum.slots.length);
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
          const root = Math.sqrt(weight);
          for (let k = start; k < end; k++) factor[at++] = root * values[k];
          factor[at++] = -root;
        } else {
          sum.addOuterProduct(++product, values, start, end, weight);
          for (let k = start; k < end; k++) mean[places[k]] += weight * values[k];
          total += weight;
        }
      }
      if (total > 0) {
        sum.addOuterProduct(
          firstProduct[i],
          mean,
          means.rowStart[i],
          means.rowStart[i + 1],
          -1 / total,
        );
      }
    }
  }
}
