import {
  eliminationTree,
  graphOf,
  integers,
  maxAbs,
  minimumDegree,
  SparseLdl,
  zeros,
} from "../../../../linalg/mod.ts";
import type { Budget } from "../../../../support/mod.ts";
import { newIds, newWeights } from "../../../algebra/linear_form.ts";
import type { LowerTriangle, Square } from "./square.ts";

/** A pivot is safe above this share of the diagonal entry that it came from. */
const SMALLEST_PIVOT = 1e-9;
/** A column that elimination leaves within this share of its diagonal entry is taken as zero. */
const NEGLIGIBLE_COLUMN = 1e-12;

/** The pivot of a zero column. As it is infinite, it leaves the later columns as they are. */
const SKIPPED_PIVOT = Infinity;
/** The pivot that ends a factorisation. */
const FAILED_PIVOT = 0;

/**
 * With sign P = L D L' in a minimum-degree order, x'P x is the sum of sign D_c (column c of L)'x
 * squared. It gives up on a pivot near zero unless the rest of that column is near zero too.
 */
export function byElimination(
  { n, i, j, v }: LowerTriangle,
  sign: number,
  budget: Budget,
): Square[] | undefined {
  // Order and analyse.
  const graph = graphOf(n, i, j);
  const order = minimumDegree(graph, integers(n), budget);
  const mostEntries = budget.limits.maxMemoryBytes / Float64Array.BYTES_PER_ELEMENT;
  const tree = eliminationTree(graph, order, mostEntries, budget);
  if (!tree) return undefined;
  budget.spend(tree.counts.reduce((work, count) => work + 2 * count * count, 0));

  // Scatter sign P into the factor's storage.
  const ldl = new SparseLdl(tree, budget);
  const { values, layout } = ldl;
  for (let k = 0; k < v.length; k++) {
    const a = tree.columnOf[i[k]];
    const b = tree.columnOf[j[k]];
    values[layout.slot(Math.max(a, b), Math.min(a, b))] += sign * v[k];
  }

  // Factor.
  const { valuesAt, rowsAt, length, rows } = layout;
  const diagonal = Array.from(valuesAt, (at) => values[at]);
  function columnAt(c: number): Float64Array {
    return values.subarray(valuesAt[c], valuesAt[c] + length[c]);
  }
  function choose(c: number, pivot: number): number {
    if (pivot > SMALLEST_PIVOT * diagonal[c] && pivot > 0) return pivot;
    return maxAbs(columnAt(c)) <= NEGLIGIBLE_COLUMN * diagonal[c] ? SKIPPED_PIVOT : FAILED_PIVOT;
  }
  const rule = { choose, regularize: choose, mass: zeros(diagonal.length) };
  if (!ldl.factor(rule)) return undefined;

  // Read a square from each column.
  const squares: Square[] = [];
  for (let c = 0; c < diagonal.length; c++) {
    const pivot = values[valuesAt[c]];
    if (pivot === SKIPPED_PIVOT) continue;
    const indices = newIds(length[c]);
    const factors = newWeights(length[c]);
    for (let k = 0; k < length[c]; k++) {
      indices[k] = tree.nodeOf[rows[rowsAt[c] + k]];
      factors[k] = k === 0 ? 1 : values[valuesAt[c] + k];
    }
    squares.push({ weight: sign * pivot, indices, factors });
  }
  return squares;
}
