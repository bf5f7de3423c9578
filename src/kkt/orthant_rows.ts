// The rows of the orthant in the KKT matrix. A row g x_j with one entry is a bound, and has no
// node: eliminating it adds g^2 / d^2 to the diagonal of x_j.

import type { Orthant } from "../cones/mod.ts";
import {
  emptyMatrix,
  integers,
  RowBuilder,
  rowRange,
  type SparseMatrix,
  zeros,
} from "../linalg/mod.ts";

export class OrthantRows {
  /** The rows of G that are nodes. They follow those of the Jacobian. */
  readonly general: SparseMatrix;
  /** The entry of z behind each node. */
  private readonly entryOfNode: Int32Array;
  /** For each bound: its entry of z, its variable, g and 1 / d^2. */
  private readonly entries: Int32Array;
  private readonly variables: Int32Array;
  private readonly values: Float64Array;
  private readonly weights: Float64Array;

  /** Entry i of z belongs to row i - `nonlinear` of G. Bounds on marked variables stay nodes. */
  constructor(
    private readonly orthant: Orthant,
    G: SparseMatrix,
    nonlinear: number,
    isMarked?: Int32Array,
  ) {
    const { rowStart, columns, values } = G;
    const rows = orthant.size - nonlinear;
    const isBound = (i: number): boolean =>
      rowStart[i + 1] - rowStart[i] === 1 && !isMarked?.[columns[rowStart[i]]];
    let bounds = 0;
    for (let i = 0; i < rows; i++) if (isBound(i)) bounds++;

    this.entries = integers(bounds);
    this.variables = integers(bounds);
    this.values = zeros(bounds);
    this.weights = zeros(bounds);
    this.entryOfNode = integers(orthant.size - bounds);
    for (let i = 0; i < nonlinear; i++) this.entryOfNode[i] = i;
    for (let i = 0, bound = 0; i < rows; i++) {
      if (isBound(i)) {
        this.entries[bound] = nonlinear + i;
        this.variables[bound] = columns[rowStart[i]];
        this.values[bound] = values[rowStart[i]];
        bound++;
      } else {
        this.entryOfNode[nonlinear + i - bound] = nonlinear + i;
      }
    }
    this.general = rowsOf(G, this.entryOfNode.subarray(nonlinear), nonlinear);
  }

  /** How many nodes the orthant has, those of the Jacobian included. */
  get nodes(): number {
    return this.entryOfNode.length;
  }

  /** Writes W'W and its floors from node `first` on, and adds the bounds to their variables. */
  refresh(least: Float64Array, diagonal: Float64Array, floors: Float64Array, first: number): void {
    const { entryOfNode, entries, variables, values, weights } = this;
    const { d } = this.orthant;
    for (let k = 0; k < entryOfNode.length; k++) {
      const i = entryOfNode[k];
      diagonal[first + k] = d[i] * d[i];
      floors[first + k] = least[i];
    }
    for (let k = 0; k < entries.length; k++) {
      const i = entries[k];
      const square = d[i] * d[i];
      const weight = 1 / (square > least[i] ? square : least[i]);
      weights[k] = weight;
      diagonal[variables[k]] += weight * values[k] * values[k];
    }
  }

  /** Moves bz to the right-hand side b. A bound gives b_j += g bz / d^2. */
  load(bz: Float64Array, b: Float64Array, first: number): void {
    const { entryOfNode, entries, variables, values, weights } = this;
    for (let k = 0; k < entryOfNode.length; k++) b[first + k] = bz[entryOfNode[k]];
    for (let k = 0; k < entries.length; k++) {
      b[variables[k]] += values[k] * weights[k] * bz[entries[k]];
    }
  }

  /** Overwrites bz with W uz, given the solution u. A bound has uz = (g u_j - bz) / d^2. */
  recover(u: Float64Array, bz: Float64Array, first: number): void {
    const { entryOfNode, entries, variables, values, weights } = this;
    const { d } = this.orthant;
    for (let k = 0; k < entryOfNode.length; k++) {
      const i = entryOfNode[k];
      bz[i] = d[i] * u[first + k];
    }
    for (let k = 0; k < entries.length; k++) {
      const i = entries[k];
      bz[i] = d[i] * weights[k] * (values[k] * u[variables[k]] - bz[i]);
    }
  }
}

/** The rows entries[k] - shift of G, which rise. Neighbours need no copy. */
function rowsOf(G: SparseMatrix, entries: Int32Array, shift: number): SparseMatrix {
  const { length } = entries;
  if (length === 0) return emptyMatrix(0, G.cols);
  const first = entries[0] - shift;
  if (entries[length - 1] - entries[0] === length - 1) return rowRange(G, first, first + length);
  const rows = new RowBuilder(G.rowStart[entries[length - 1] - shift + 1] - G.rowStart[first]);
  for (let k = 0; k < length; k++) {
    rows.addRow(G, entries[k] - shift);
    rows.endRow();
  }
  return rows.build(G.cols);
}
