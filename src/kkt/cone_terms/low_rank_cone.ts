import type { SecondOrderCone } from "../../cones/mod.ts";
import { addSparseTransposed, rowRange, type SparseMatrix, zeros } from "../../linalg/mod.ts";
import type { ConeAssembly, ConeNodes, ConeTerm } from "./term.ts";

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
    const { G, nonlinear, rows } = assembly;
    this.Gk = rowRange(G, cone.at - nonlinear, cone.at - nonlinear + cone.size);
    this.firstRow = rows.rows;
    this.auxiliary = assembly.primalCount++;
    this.p = zeros(cone.size);
    for (let i = 0; i < cone.size; i++) {
      rows.addRow(this.Gk, i);
      rows.add(this.auxiliary, 0);
      rows.endRow();
    }
    for (const column of support) rows.add(column, 0);
    rows.endRow();
  }

  refresh({ rows: { rowStart, values }, firstNode, diagonal }: ConeNodes): void {
    const { cone, firstRow, support, product, p } = this;
    const { at, size, w, beta } = cone;
    const tail = Math.sqrt(cone.tailDot(w, w));
    const rho = w[at] + tail;
    this.rho = rho;
    const a = Math.sqrt(2 * tail / rho);
    this.a = a;
    for (let i = 0; i < size; i++) {
      const q = Math.SQRT1_2 * (i === 0 ? 1 : tail > 0 ? w[at + i] / tail : 0);
      p[i] = i === 0 ? q : -q;
      values[rowStart[firstRow + i + 1] - 1] = -a * q;
    }
    addSparseTransposed(this.Gk, p, product, a * rho);
    for (let c = 0, k = rowStart[firstRow + size]; c < support.length; c++) {
      values[k++] = product[support[c]];
      product[support[c]] = 0;
    }
    diagonal.fill(beta * beta, firstNode + firstRow, firstNode + firstRow + size + 1);
    diagonal[this.auxiliary] = 1 / (beta * rho) ** 2;
  }

  load(bz: Float64Array, b: Float64Array, firstNode: number): void {
    const { p, cone: { at, size } } = this;
    const node = firstNode + this.firstRow;
    let along = 0;
    for (let i = 0; i < size; i++) along += p[i] * (b[node + i] = bz[at + i]);
    b[node + size] = this.a * this.rho * along;
  }

  /**
   * uz is the rows' multipliers plus a rho p times the extra row's. Its small component along q is
   * known best from t, as q'uz = t / (a beta^2 rho^2), but W uz needs it only to absolute accuracy.
   */
  recover(u: Float64Array, bz: Float64Array, firstNode: number): void {
    const { p, a, rho, cone: { at, size, beta } } = this;
    const node = firstNode + this.firstRow;
    let alongP = 0;
    for (let i = 0; i < size; i++) alongP += p[i] * u[node + i];
    const alongQ = 2 * p[0] * u[node] - alongP;
    const addP = (1 / rho - 1) * alongP + a * u[node + size];
    const addQ = a > 0.5
      ? u[this.auxiliary] / (a * beta * beta * rho) - alongQ
      : (rho - 1) * alongQ;
    for (let i = 0; i < size; i++) {
      bz[at + i] = beta * (u[node + i] + p[i] * (i === 0 ? addP + addQ : addP - addQ));
    }
  }
}
