// A user gives the lower triangle of each semidefinite block of G and h, and the solver works with
// both triangles. These routines fill the upper one in.

import { coneLength, type ConeSizes } from "../../cones/mod.ts";
import { emptyMatrix, mirrorLower, type Operator, type SparseMatrix } from "../../linalg/mod.ts";
import type { Budget } from "../../support/mod.ts";
import { BYTES_PER_ENTRY } from "./matrix.ts";

/** For each row, the row to read it from. Undefined when there is no semidefinite cone. */
export function mirrorRows(dims: ConeSizes): number[] | undefined {
  if (dims.s.length === 0) return undefined;
  const vectorRows = rowsBeforeBlocks(dims);
  const sources = Array.from({ length: vectorRows }, (_, i) => i);
  for (const order of dims.s) {
    const at = sources.length;
    for (let j = 0; j < order; j++) {
      for (let i = 0; i < order; i++) sources.push(at + Math.max(i, j) + Math.min(i, j) * order);
    }
  }
  const rows = coneLength(dims);
  for (let i = sources.length; i < rows; i++) sources.push(i);
  return sources;
}

/** The matrix whose row i is row sources[i] of G. */
export function gatherRows(G: SparseMatrix, sources: number[], budget: Budget): SparseMatrix {
  let total = 0;
  for (const source of sources) total += G.rowStart[source + 1] - G.rowStart[source];
  // A row start and its source take as much as an entry does.
  budget.reserve(BYTES_PER_ENTRY * (total + sources.length), '"G"');

  const gathered = emptyMatrix(G.rows, G.cols, total);
  const { rowStart, columns, values } = gathered;
  let to = 0;
  for (let i = 0; i < G.rows; i++) {
    for (let k = G.rowStart[sources[i]]; k < G.rowStart[sources[i] + 1]; k++) {
      columns[to] = G.columns[k];
      values[to] = G.values[k];
      to++;
    }
    rowStart[i + 1] = to;
  }
  return gathered;
}

/**
 * The operator G, with the lower triangle of each semidefinite block of G u copied to the upper.
 */
export function fillingTriangles(G: Operator, dims: ConeSizes): Operator {
  const vectorRows = rowsBeforeBlocks(dims);
  return (u, v, alpha, beta, trans) => {
    G(u, v, alpha, beta, trans);
    if (trans !== "N") return;
    let at = vectorRows;
    for (const order of dims.s) {
      mirrorLower(v, at, order);
      at += order * order;
    }
  };
}

function rowsBeforeBlocks(dims: ConeSizes): number {
  return coneLength({ ...dims, s: [], e: 0, p: [] });
}
