// A column may hold nothing but multipliers that vanish, and so have no terms for its slope to be
// rounding of. That slope is rounding too when it cannot change the last digits of any one cost
// over the distance that the data make natural for the variable.

import { type LinearMap, type SparseMatrix, zeros } from "../../linalg/mod.ts";
import type { Candidate } from "../program/candidate.ts";
import type { Rows } from "./rows.ts";

/** For each column, the least size that its terms are taken to have. */
export function leastTermsOfColumns(
  { program, point: { x }, evaluation: { gradient, jacobian } }: Candidate,
  { terms }: Rows,
  objectiveSize: number,
): Float64Array {
  const { functions, G, A, dims } = program;
  // In logarithms the natural distance changes a term by 1, and that is the objective's unit too.
  if (functions.exponents) return largestEntries(functions.exponents);

  const distances = zeros(gradient.length);
  // Inside a logarithm, a slope that is too small to see at any distance still has no end.
  if (dims.e + dims.p.length > 0) return distances;
  extendDistances(A, terms.y, distances);

  extendDistances(G, terms.zl, distances);
  // A cost is the user's own number, and is never too small to count, here or through other rows.
  let leastCost = objectiveSize;
  for (let j = 0; j < distances.length; j++) {
    const cost = Math.abs(gradient[j]) * Math.max(distances[j], Math.abs(x[j]));
    if (cost > 0) leastCost = Math.min(leastCost, cost);
  }
  extendDistances(jacobian, terms.znl, distances);
  for (let j = 0; j < distances.length; j++) {
    const isExcused = gradient[j] === 0 && distances[j] > 0;
    distances[j] = isExcused ? leastCost / distances[j] : 0;
  }
  return distances;
}

function largestEntries({ rows, cols, rowStart, columns, values }: SparseMatrix): Float64Array {
  const largest = zeros(cols);
  for (let k = rowStart[0]; k < rowStart[rows]; k++) {
    largest[columns[k]] = Math.max(largest[columns[k]], Math.abs(values[k]));
  }
  return largest;
}

/** Raises each variable's distance to that over which it would match the terms of a row of M. */
function extendDistances(
  M: LinearMap,
  terms: Float64Array,
  distances: Float64Array,
): void {
  if (typeof M === "function") return;
  const { rows, rowStart, columns, values } = M;
  for (let i = 0; i < rows; i++) {
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
      const entry = Math.abs(values[k]);
      const j = columns[k];
      if (entry > 0 && terms[i] > entry * distances[j]) distances[j] = terms[i] / entry;
    }
  }
}
