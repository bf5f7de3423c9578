import { type Cone, Scale, SemidefiniteCone } from "../../cones/mod.ts";
import { integers, locate, mirrorLower, zeros } from "../../linalg/mod.ts";
import type { ConeAssembly, ConeNodes, ConeTerm } from "./term.ts";

/**
 * A cone as the dense rows W^-T G_k with a unit diagonal. This is the most accurate form, and suits
 * small cones and dense columns. A symmetric matrix keeps its lower triangle, weighted by sqrt(2).
 */
export class ScaledRows implements ConeTerm {
  private readonly firstRow: number;
  private readonly width: number;
  /** The entry of the slack vector behind each row, and its weight. */
  private readonly entries: Int32Array;
  private readonly weights: Float64Array;
  /** G_k on its support, by columns. */
  private readonly original: Float64Array;
  private readonly scratch: Float64Array;

  constructor(private readonly cone: Cone, support: Int32Array, assembly: ConeAssembly) {
    const { G: { rowStart, columns, values }, nonlinear, rows, budget } = assembly;
    const { at, size } = cone;
    const order = cone instanceof SemidefiniteCone ? cone.order : 0;
    const height = order > 0 ? order * (order + 1) / 2 : size;
    const width = support.length;
    this.width = width;
    budget.reserve(8 * size * width + 40 * height * width + 500, "its cones");
    assembly.work += width * (4 * order ** 3 + 30 * size);
    this.scratch = assembly.scratch;
    this.firstRow = rows.rows;
    this.entries = integers(height);
    this.weights = zeros(height);
    this.original = zeros(size * width);
    for (let e = 0, row = 0; e < size; e++) {
      for (let k = rowStart[at - nonlinear + e]; k < rowStart[at - nonlinear + e + 1]; k++) {
        this.original[e + size * locate(support, 0, width, columns[k])] = values[k];
      }
      const belowDiagonal = order > 0 ? e % order - Math.floor(e / order) : 0;
      if (belowDiagonal < 0) continue;
      this.entries[row] = at + e;
      this.weights[row++] = belowDiagonal > 0 ? Math.SQRT2 : 1;
      for (let c = 0; c < width; c++) rows.add(support[c], 0);
      rows.endRow();
    }
  }

  refresh({ rows: { rowStart, values }, firstNode, diagonal }: ConeNodes): void {
    const { cone, firstRow, width, entries, weights, original, scratch } = this;
    const { at, size } = cone;
    for (let c = 0; c < width; c++) {
      for (let e = 0; e < size; e++) scratch[at + e] = original[e + size * c];
      cone.scale(scratch, scratch, Scale.InverseTranspose);
      for (let i = 0, k = rowStart[firstRow] + c; i < entries.length; i++, k += width) {
        values[k] = weights[i] * scratch[entries[i]];
      }
    }
    for (let i = 0; i < entries.length; i++) diagonal[firstNode + firstRow + i] = 1;
  }

  load(bz: Float64Array, b: Float64Array, firstNode: number): void {
    const { entries, weights } = this;
    const node = firstNode + this.firstRow;
    this.cone.scale(bz, bz, Scale.InverseTranspose);
    for (let i = 0; i < entries.length; i++) b[node + i] = weights[i] * bz[entries[i]];
  }

  recover(u: Float64Array, bz: Float64Array, firstNode: number): void {
    const { cone, entries, weights } = this;
    const node = firstNode + this.firstRow;
    for (let i = 0; i < entries.length; i++) bz[entries[i]] = u[node + i] / weights[i];
    if (cone instanceof SemidefiniteCone) mirrorLower(bz, cone.at, cone.order);
  }
}
