// A convex quadratic constraint as one second-order cone.

import { fromTriplets } from "../linalg/mod.ts";
import { OF_DATA, type Square, sumOfSquares } from "../model/mod.ts";
import type { Budget } from "../support/mod.ts";
import { rotated } from "./cones.ts";
import type { Naming, Statement } from "./statement.ts";

/** weight x_i x_j */
export interface Product {
  readonly i: number;
  readonly j: number;
  weight: number;
  readonly line: number;
}

/** products + terms <= bound */
export interface QuadraticRow {
  readonly products: readonly Product[];
  readonly terms: ReadonlyMap<number, number>;
  readonly bound: number;
  isNonnegative(column: number): boolean;
}

/**
 * Writes the row as |u|^2 <= 2 p q, for affine p and q. It takes a sum of squares below an affine
 * function, or below a square or a product of nonnegative variables. False for any other.
 */
export function addQuadraticRow(
  statement: Statement,
  naming: Naming,
  row: QuadraticRow,
  budget: Budget,
): boolean {
  const { products, terms, bound } = row;
  const convex = squaresOf(products, budget);
  const apex = convex ? undefined : apexOf(row);
  const squares = convex ??
    (apex && squaresOf(products.filter((product) => !isOnPair(product, apex)), budget));
  if (!squares) return false;

  const constraint = statement.addConstraint(rotated(2 + squares.length), {
    ...naming,
    isSquared: true,
  });
  if (apex) {
    statement.addTerm(constraint, 0, apex.i, Math.sqrt(-apex.weight) / 2);
    statement.addTerm(constraint, 1, apex.j, Math.sqrt(-apex.weight));
  } else {
    // A q of the size of |u| keeps the cone from being lopsided.
    const q = Math.sqrt(Math.abs(bound)) || 1;
    for (const [column, weight] of terms) {
      statement.addTerm(constraint, 0, column, -weight / (2 * q));
    }
    statement.addConstant(constraint, 0, bound / (2 * q));
    statement.addConstant(constraint, 1, q);
  }
  for (const [k, { weight, indices, factors }] of squares.entries()) {
    indices.forEach((column, p) =>
      statement.addTerm(constraint, 2 + k, column, Math.sqrt(weight) * factors[p])
    );
  }
  return true;
}

/** The negative product of nonnegative variables that the rest of a cone's row lies below. */
function apexOf({ products, terms, bound, isNonnegative }: QuadraticRow): Product | undefined {
  if (bound !== 0 || [...terms.values()].some(Boolean)) return undefined;
  const squared = new Set(
    products.filter(({ i, j, weight }) => i === j && weight > 0).map(({ i }) => i),
  );
  const first = products.find(({ i, j, weight }) =>
    weight < 0 && !squared.has(i) && !squared.has(j)
  );
  if (!first || !isNonnegative(first.i) || !isNonnegative(first.j)) return undefined;
  const weight = products.reduce(
    (sum, other) => isOnPair(other, first) ? sum + other.weight : sum,
    0,
  );
  return weight < 0 ? { ...first, weight } : undefined;
}

function isOnPair({ i, j }: Product, pair: Product): boolean {
  return (i === pair.i && j === pair.j) || (i === pair.j && j === pair.i);
}

/** The products as squares with positive weights, if they are convex. */
function squaresOf(products: readonly Product[], budget: Budget): Square[] | undefined {
  if (products.length === 0) return [];
  const columns = [...new Set(products.flatMap(({ i, j }) => [i, j]))];
  const placeOf = new Map(columns.map((column, k) => [column, k]));
  const Q = fromTriplets({
    rows: columns.length,
    cols: columns.length,
    i: products.map(({ i }) => placeOf.get(i)!),
    j: products.map(({ j }) => placeOf.get(j)!),
    v: products.map(({ weight }) => weight),
  });
  const squares = sumOfSquares(Q, OF_DATA, budget);
  if (!squares?.every(({ weight }) => weight > 0)) return undefined;
  return squares.map((square) => ({ ...square, indices: square.indices.map((k) => columns[k]) }));
}
