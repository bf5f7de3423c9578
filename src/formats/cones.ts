// How each cone that a file can name is written in the solver's own.

/** Where a cone's rows go: to the equalities, or to a part of `dims`. */
export type Part = "zero" | "l" | "q" | "s" | "e" | "p";

/** A row of the solver's cone, and the factor with which an entry of the file's goes into it. */
export type Share = readonly [row: number, factor: number];

export interface FileCone {
  readonly part: Part;
  /** Its number of entries, and of rows. A matrix has the square of its order, by columns. */
  readonly size: number;
  /** What stands for it in `dims`: a size, an order or an exponent. */
  readonly parameter?: number;
  sharesOf(entry: number): readonly Share[];
}

const unchanged = (entry: number): Share[] => [[entry, 1]];

const negated = (entry: number): Share[] => [[entry, -1]];

/** Negated, so that its multiplier is the gain from a rise of the right side, as in a model. */
export const ZERO: FileCone = { part: "zero", size: 1, sharesOf: negated };
export const NONNEGATIVE: FileCone = { part: "l", size: 1, sharesOf: unchanged };
export const NONPOSITIVE: FileCone = { part: "l", size: 1, sharesOf: negated };

/** x0 >= |(x1, ...)| */
export function secondOrder(size: number): FileCone {
  return { part: "q", size, parameter: size, sharesOf: unchanged };
}

/** 2 x0 x1 >= |(x2, ...)|^2, where 2 x0 x1 = (x0 + x1/2)^2 - (x0 - x1/2)^2 needs no rounding. */
export function rotated(size: number): FileCone {
  const leading: Share[][] = [[[0, 1], [1, 1]], [[0, 0.5], [1, -0.5]]];
  return { ...secondOrder(size), sharesOf: (entry) => leading[entry] ?? unchanged(entry) };
}

/** Of a symmetric matrix, the solver reads the lower triangle. */
export function semidefinite(order: number): FileCone {
  return { part: "s", size: order * order, parameter: order, sharesOf: unchanged };
}

/** The entry of that cone which stands for (i, j) and (j, i). */
export function lowerEntry(i: number, j: number, order: number): number {
  return Math.max(i, j) + Math.min(i, j) * order;
}

/** x0 >= x1 exp(x2 / x1) */
export const EXPONENTIAL: FileCone = { part: "e", size: 3, sharesOf: (entry) => [[2 - entry, 1]] };

const OF_DUAL_EXPONENTIAL: Share[][] = [[[2, 1]], [[0, -1]], [[0, 1], [1, -1]]];

/** x0 >= -x2 exp(x1 / x2 - 1), which is w >= v exp(u / v) at (u, v, w) = (x2 - x1, -x2, x0). */
export const DUAL_EXPONENTIAL: FileCone = {
  ...EXPONENTIAL,
  sharesOf: (entry) => OF_DUAL_EXPONENTIAL[entry],
};

/** x0^a x1^(1 - a) >= |x2| */
export function power(exponent: number): FileCone {
  return { part: "p", size: 3, parameter: exponent, sharesOf: unchanged };
}

/** (x0 / a)^a (x1 / (1 - a))^(1 - a) >= |x2| */
export function dualPower(exponent: number): FileCone {
  const factors = [1 / exponent, 1 / (1 - exponent), 1];
  return { ...power(exponent), sharesOf: (entry) => [[entry, factors[entry]]] };
}
