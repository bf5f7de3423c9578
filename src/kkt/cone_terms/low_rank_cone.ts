import type { SecondOrderCone } from "../../cones/mod.ts";
import { addSparseTransposed, type SparseMatrix, zeros } from "../../linalg/mod.ts";
import { type ConeAssembly, type ConeNodes, type ConeTerm, rowsOf } from "./term.ts";

/** Above this value of a, dividing by it is safe, and `recover` takes q'uz from t. */
const LEAST_SAFE_DIVISOR = 0.5;

/**
 * A large second-order cone that keeps the sparsity of its rows. W / beta has the eigenvalues rho
 * and 1 / rho on q, p = (1, +-w_1 / |w_1|) / sqrt(2), and 1 elsewhere. So, with
 * a^2 = 1 - 1 / rho^2,
 *
 *     beta^2 |W^-1 u|^2 = min over t of (|u - a q t|^2 + t^2 / rho^2) + (a rho p'u)^2
 *
 * which takes one auxiliary variable t and one extra row, and stays quasi-definite.
 */
export class LowRankCone implements ConeTerm {
  private readonly Gk: SparseMatrix;
  private readonly firstRow: number;
  /** The node of t. */
  private readonly auxiliary: number;
  private readonly p: Float64Array;
  private rho = NaN;
  private a = NaN;

  /** `product` is scratch space with one zero for each variable. */
  constructor(
    private readonly cone: SecondOrderCone,
    private readonly support: Int32Array,
    private readonly product: Float64Array,
    assembly: ConeAssembly,
  ) {
    const { rows } = assembly;
    this.Gk = rowsOf(cone, assembly);
    this.firstRow = rows.rows;
    this.auxiliary = assembly.primalCount;
    assembly.primalCount++;
    this.p = zeros(cone.size);

    // The patterns of the rows [G_k, -a q] and of the extra row a rho p'G_k.
    for (let i = 0; i < cone.size; i++) {
      rows.addRow(this.Gk, i);
      rows.add(this.auxiliary, 0);
      rows.endRow();
    }
    for (const column of support) rows.add(column, 0);
    rows.endRow();
  }

  refresh({ rows, firstNode, diagonal }: ConeNodes): void {
    const { cone, firstRow, support, product, p } = this;
    const { at, size, w, beta } = cone;
    const { rowStart, values } = rows;

    // rho = w_0 + |w_1| and 1 / rho = w_0 - |w_1|, so a^2 = 2 |w_1| / rho with no cancellation.
    const tail = Math.sqrt(cone.tailDot(w, w));
    const rho = w[at] + tail;
    const a = Math.sqrt(2 * tail / rho);
    this.rho = rho;
    this.a = a;

    // p = J q, and the column of t is -a q: the last entry of each row.
    p[0] = Math.SQRT1_2;
    values[rowStart[firstRow + 1] - 1] = -a * Math.SQRT1_2;
    for (let i = 1; i < size; i++) {
      const q = tail > 0 ? Math.SQRT1_2 * (w[at + i] / tail) : 0;
      p[i] = -q;
      values[rowStart[firstRow + i + 1] - 1] = -a * q;
    }

    // The extra row is a rho p'G_k. `product` is left zero for the next cone.
    addSparseTransposed(this.Gk, p, product, a * rho);
    const extraRow = rowStart[firstRow + size];
    for (let c = 0; c < support.length; c++) {
      values[extraRow + c] = product[support[c]];
      product[support[c]] = 0;
    }

    diagonal.fill(beta * beta, firstNode + firstRow, firstNode + firstRow + size + 1);
    diagonal[this.auxiliary] = 1 / (beta * rho) ** 2;
  }

  /** The rows get bz, and the extra row gets a rho p'bz. */
  load(bz: Float64Array, b: Float64Array, firstNode: number): void {
    const { p } = this;
    const { at, size } = this.cone;
    const node = firstNode + this.firstRow;
    let along = 0;
    for (let i = 0; i < size; i++) {
      const entry = bz[at + i];
      b[node + i] = entry;
      along += p[i] * entry;
    }
    b[node + size] = this.a * this.rho * along;
  }

  /**
   * uz is the rows' multipliers plus a rho p times the extra row's. Its small component along q is
   * known best from t, as q'uz = t / (a beta^2 rho^2), but W uz needs it only to absolute accuracy.
   */
  recover(u: Float64Array, bz: Float64Array, firstNode: number): void {
    const { p, a, rho } = this;
    const { at, size, beta } = this.cone;
    const node = firstNode + this.firstRow;
    let alongP = 0;
    for (let i = 0; i < size; i++) alongP += p[i] * u[node + i];
    const alongQ = 2 * p[0] * u[node] - alongP;

    // W uz = beta (the rows' multipliers + addP p + addQ q), where q = J p.
    const addP = (1 / rho - 1) * alongP + a * u[node + size];
    const addQ = a > LEAST_SAFE_DIVISOR
      ? u[this.auxiliary] / (a * beta * beta * rho) - alongQ
      : (rho - 1) * alongQ;
    for (let i = 0; i < size; i++) {
      bz[at + i] = beta * (u[node + i] + p[i] * (i === 0 ? addP + addQ : addP - addQ));
    }
  }
}
