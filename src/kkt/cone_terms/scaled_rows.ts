import { type Cone, Scale, SemidefiniteCone } from "../../cones/mod.ts";
import { integers, locate, mirrorLower, type RowBuilder, zeros } from "../../linalg/mod.ts";
import { type ConeAssembly, type ConeNodes, type ConeTerm, distanceBelowDiagonal } from "./term.ts";

/** The memory for each entry of the copy of G_k, each entry of the scaled rows, and the term. */
const BYTES = {
  perOriginalEntry: 8,
  perScaledEntry: 40,
  fixed: 500,
};
/** The work of scaling one column: two matrix products if semidefinite, and a few passes. */
const COLUMN_WORK = {
  perOrderCubed: 4,
  perEntry: 30,
};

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
    const { size } = cone;
    // The order is 0 for a cone of vectors.
    const order = cone instanceof SemidefiniteCone ? cone.order : 0;
    const height = order > 0 ? order * (order + 1) / 2 : size;
    const width = support.length;
    assembly.budget.reserve(
      BYTES.perOriginalEntry * size * width + BYTES.perScaledEntry * height * width + BYTES.fixed,
      "its cones",
    );
    assembly.work += width * (COLUMN_WORK.perOrderCubed * order ** 3 + COLUMN_WORK.perEntry * size);

    this.width = width;
    this.scratch = assembly.scratch;
    this.firstRow = assembly.rows.rows;
    this.entries = integers(height);
    this.weights = zeros(height);
    this.original = denseOnSupport(cone, support, assembly);
    this.addRows(order, support, assembly.rows);
  }

  refresh({ rows, firstNode, diagonal }: ConeNodes): void {
    const { rowStart, values } = rows;
    const { cone, firstRow, width, entries, weights, original, scratch } = this;
    const { at, size } = cone;
    for (let c = 0; c < width; c++) {
      for (let e = 0; e < size; e++) scratch[at + e] = original[e + size * c];
      cone.scale(scratch, scratch, Scale.InverseTranspose);
      let k = rowStart[firstRow] + c;
      for (let i = 0; i < entries.length; i++) {
        values[k] = weights[i] * scratch[entries[i]];
        k += width;
      }
    }
    for (let i = 0; i < entries.length; i++) diagonal[firstNode + firstRow + i] = 1;
  }

  /** The rows get W^-T bz. */
  load(bz: Float64Array, b: Float64Array, firstNode: number): void {
    const { entries, weights } = this;
    const node = firstNode + this.firstRow;
    this.cone.scale(bz, bz, Scale.InverseTranspose);
    for (let i = 0; i < entries.length; i++) b[node + i] = weights[i] * bz[entries[i]];
  }

  /** The multipliers of the scaled rows are W uz already. */
  recover(u: Float64Array, bz: Float64Array, firstNode: number): void {
    const { cone, entries, weights } = this;
    const node = firstNode + this.firstRow;
    for (let i = 0; i < entries.length; i++) bz[entries[i]] = u[node + i] / weights[i];
    if (cone instanceof SemidefiniteCone) mirrorLower(bz, cone.at, cone.order);
  }

  /** Adds a row of zeros on the support for each entry of the cone that is kept. */
  private addRows(order: number, support: Int32Array, rows: RowBuilder): void {
    const { at, size } = this.cone;
    let row = 0;
    for (let e = 0; e < size; e++) {
      const below = order > 0 ? distanceBelowDiagonal(e, order) : 0;
      if (below < 0) continue;
      this.entries[row] = at + e;
      this.weights[row] = below > 0 ? Math.SQRT2 : 1;
      for (let c = 0; c < support.length; c++) rows.add(support[c], 0);
      rows.endRow();
      row++;
    }
  }
}

/** The columns `support` of G_k, as a dense column-major matrix. */
function denseOnSupport(
  { at, size }: Cone,
  support: Int32Array,
  { G, nonlinear }: ConeAssembly,
): Float64Array {
  const { rowStart, columns, values } = G;
  const data = zeros(size * support.length);
  for (let e = 0; e < size; e++) {
    const row = at - nonlinear + e;
    for (let k = rowStart[row]; k < rowStart[row + 1]; k++) {
      data[e + size * locate(support, 0, support.length, columns[k])] = values[k];
    }
  }
  return data;
}
