// A row with no constant, like x >= 0, may have no terms left at the solution, and so no size to be
// held to. It borrows one from the rows that have a constant: a variable counts as large as it must
// be to matter in the least of those, and that size is handed on through the other rows.

import type { Stacked } from "../../kkt/mod.ts";
import { copyOf, type SparseMatrix, zeros } from "../../linalg/mod.ts";
import type { Rows } from "./rows.ts";
import { MOST_HANDOVERS } from "./thresholds.ts";

/**
 * For each linear row, its least term when the variables have those sizes: a violation must not
 * matter to any of its variables.
 */
export function naturalRowSizes(rows: Rows): Stacked {
  const { program: { G, h, A, b }, cone, terms, dust } = rows;
  const sizes = terms.blank();
  if (typeof G === "function" || typeof A === "function") {
    sizes.all.fill(1);
    return sizes;
  }

  const X = sizes.x;
  function anchors(size: Float64Array, rhs: Float64Array, dust: Float64Array): Float64Array {
    const kept = zeros(rhs.length);
    for (let i = 0; i < rhs.length; i++) if (Math.abs(rhs[i]) > dust[i]) kept[i] = size[i];
    return kept;
  }
  const least = zeros(X.length).fill(Infinity);
  lowerSizes(A, anchors(terms.y, b, dust.y), least);
  lowerSizes(G, anchors(terms.zl, h, dust.zl), least);
  let smallest = Infinity;
  for (let j = 0; j < least.length; j++) smallest = Math.min(smallest, least[j]);
  for (let handovers = 0; handovers <= MOST_HANDOVERS; handovers++) {
    // A variable that no size reaches gets the smallest of all.
    const isLast = handovers === MOST_HANDOVERS;
    const fallback = smallest < Infinity ? smallest : 1;
    for (let j = 0; j < X.length; j++) {
      if (X[j] === 0 && (least[j] < Infinity || isLast)) {
        X[j] = least[j] < Infinity ? least[j] : fallback;
      }
    }
    pickTerms(A, X, sizes.y, Math.max);
    pickTerms(G, X, sizes.zl, Math.max);
    for (let i = 0; i < h.length; i++) {
      if (G.rowStart[i] === G.rowStart[i + 1]) sizes.zl[i] = Math.abs(h[i]);
    }
    if (X.every((size) => size > 0)) break;
    least.fill(Infinity);
    lowerSizes(A, sizes.y, least);
    lowerSizes(G, sharedWithinCones(sizes.z, cone.curved).subarray(sizes.znl.length), least);
  }
  pickTerms(A, X, sizes.y, Math.min);
  pickTerms(G, X, sizes.zl, Math.min);
  return sizes;
}

/** Lowers each variable's size to that at which it matches a row of M that has a size. */
function lowerSizes(M: SparseMatrix, rowSizes: Float64Array, X: Float64Array): void {
  const { rows, rowStart, columns, values } = M;
  for (let i = 0; i < rows; i++) {
    if (rowSizes[i] === 0) continue;
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
      X[columns[k]] = Math.min(X[columns[k]], rowSizes[i] / Math.abs(values[k]));
    }
  }
}

/** Sets the size of each row to the largest or the least of its terms that are not zero. */
function pickTerms(
  M: SparseMatrix,
  X: Float64Array,
  sizes: Float64Array,
  pick: (a: number, b: number) => number,
): void {
  const { rows, rowStart, columns, values } = M;
  for (let i = 0; i < rows; i++) {
    sizes[i] = 0;
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
      const term = Math.abs(values[k]) * X[columns[k]];
      if (term > 0) sizes[i] = pick(sizes[i] || term, term);
    }
  }
}

/** An entry of a cone that has no size gets the least of the others'. */
function sharedWithinCones(sizes: Float64Array, cones: Rows["cone"]["curved"]): Float64Array {
  const shared = copyOf(sizes);
  for (const { at, size } of cones) {
    const block = shared.subarray(at, at + size);
    const least = block.reduce((a, b) => b > 0 && (a === 0 || b < a) ? b : a, 0);
    for (let i = 0; i < size; i++) block[i] ||= least;
  }
  return shared;
}
