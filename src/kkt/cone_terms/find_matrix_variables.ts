// Finds the semidefinite cones whose entries are those of a symmetric variable, and says whether
// few enough other rows are left for their elimination to pay.

import type { Cone, ProductCone, SemidefiniteCone } from "../../cones/mod.ts";
import { diagonalEntry, integers, type SparseMatrix, zeros } from "../../linalg/mod.ts";
import type { Hessian } from "../hessian.ts";

/** Below this order, the dense block of the entries is cheap. */
const LEAST_ORDER = 6;
/** Weights that should be equal may differ by this fraction, which refinement makes up for. */
const UNEVENNESS = 1e-13;

export interface FoundVariable {
  /** The variables of the lower triangle, by columns. */
  readonly columns: Int32Array;
  /** The one value in the cone's rows of G: 1 or -1. */
  readonly sign: number;
  readonly hasCurvature: boolean;
  /** The second-order cones that bound the Frobenius norm of the variable less a constant. */
  readonly norms: readonly Cone[];
}

export interface MatrixVariables {
  readonly byCone: ReadonlyMap<Cone, FoundVariable>;
  /** Marks their entries among the variables. */
  readonly isEntry: Int32Array;
}

/** For a program with no nonlinear constraints and a constant Hessian. */
export function findMatrixVariables(
  cone: ProductCone,
  G: SparseMatrix,
  A: SparseMatrix,
  hessian: Hessian,
): MatrixVariables | undefined {
  const candidates = cone.semidefinite.filter(({ order }) => order >= LEAST_ORDER);
  if (candidates.length === 0) return undefined;
  const S = hessian.S as SparseMatrix;
  const isCoupled = coupledVariables(S);
  const isEntry = integers(G.cols);
  const byCone = new Map<Cone, FoundVariable>();
  for (const part of candidates) {
    const columns = entriesOf(part, G);
    if (!columns || columns.some((j) => isEntry[j] || isCoupled[j])) continue;
    if (!isFrobenius(columns, part.order, (j) => diagonalEntry(S, j))) continue;
    for (const j of columns) isEntry[j] = 1;
    const norms = cone.secondOrder.filter((each) => isNormOf(each, columns, part.order, G));
    const hasCurvature = norms.length > 0 || diagonalEntry(S, columns[0]) > 0;
    byCone.set(part, { columns, sign: G.values[G.rowStart[part.at]], hasCurvature, norms });
  }

  // The other unknowns are factored as one dense matrix, after their products through each block.
  const sizes = [...byCone.values()].map(({ columns }) => columns.length);
  const others = G.cols - sizes.reduce((sum, size) => sum + size, 0) + A.rows + hessian.B.rows +
    otherRows(cone, G, { byCone, isEntry });
  const asCliques = sizes.reduce((sum, size) => sum + size ** 3, 0);
  const largest = sizes.reduce((a, b) => Math.max(a, b), 0);
  return others ** 2 * (others + 2 * largest) < asCliques ? { byCone, isEntry } : undefined;
}

function coupledVariables({ rows, rowStart, columns }: SparseMatrix): Int32Array {
  const isCoupled = integers(rows);
  for (let i = 0; i < rows; i++) {
    for (let k = rowStart[i]; k < rowStart[i + 1] && columns[k] < i; k++) {
      isCoupled[i] = 1;
      isCoupled[columns[k]] = 1;
    }
  }
  return isCoupled;
}

/** The variable in each row of the lower triangle, if each is another one, with one sign. */
function entriesOf(
  { at, size, order }: SemidefiniteCone,
  { rowStart, columns, values }: SparseMatrix,
): Int32Array | undefined {
  const first = rowStart[at];
  for (let e = 0; e < size; e++) {
    if (rowStart[at + e + 1] !== first + e + 1 || values[first + e] !== values[first]) {
      return undefined;
    }
  }
  const found = integers(order * (order + 1) / 2);
  for (let j = 0, k = 0; j < order; j++) {
    for (let i = j; i < order; i++) found[k++] = columns[first + i + j * order];
  }
  return Math.abs(values[first]) === 1 && new Set(found).size === found.length ? found : undefined;
}

/** Whether the squares of the entries, with these weights, add up to a multiple of |X|^2. */
function isFrobenius(columns: Int32Array, order: number, weightOf: (j: number) => number): boolean {
  const alpha = weightOf(columns[0]);
  for (let j = 0, k = 0; j < order; j++) {
    for (let i = j; i < order; i++) {
      const error = weightOf(columns[k++]) - (i === j ? alpha : 2 * alpha);
      if (!(Math.abs(error) <= UNEVENNESS * alpha)) return false;
    }
  }
  return true;
}

function isNormOf(
  { at, size }: Cone,
  entries: Int32Array,
  order: number,
  { cols, rowStart, columns, values }: SparseMatrix,
): boolean {
  if (size <= entries.length) return false;
  const weights = zeros(cols);
  for (let i = at + 1; i < at + size; i++) {
    if (rowStart[i + 1] !== rowStart[i] + 1) return false;
    weights[columns[rowStart[i]]] += values[rowStart[i]] ** 2;
  }
  const touched = weights.reduce((count, weight) => count + Math.sign(weight), 0);
  return touched === entries.length && weights[entries[0]] > 0 &&
    isFrobenius(entries, order, (j) => weights[j]);
}

/** How many rows of G would still be nodes. */
function otherRows(
  cone: ProductCone,
  G: SparseMatrix,
  { byCone, isEntry }: MatrixVariables,
): number {
  const { rowStart, columns } = G;
  let rows = 0;
  for (let i = 0; i < cone.orthant.size; i++) {
    if (rowStart[i + 1] !== rowStart[i] + 1 || isEntry[columns[rowStart[i]]]) rows++;
  }
  const norms = new Set([...byCone.values()].flatMap(({ norms }) => norms));
  for (const part of cone.curved) rows += byCone.has(part) || norms.has(part) ? 3 : part.size;
  return rows;
}
