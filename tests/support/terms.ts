// Small callbacks, put together from functions that give their own dense derivatives.

import { inner, type Rows } from "./naive.ts";

/** Values, one gradient per row, and the z-weighted sum of the Hessians. */
export type Callback = (
  x: Float64Array,
  z?: Float64Array,
) => { f: number[]; Df: Rows; H?: Rows } | null;

/** One function at one point; null outside its domain. */
export type Term = (x: number[]) => { f: number; g: number[]; H: Rows } | null;

export const sum = (v: number[]) => v.reduce((s, t) => s + t, 0);
export const diag = (d: number[]) => d.map((t, i) => d.map((_, j) => i === j ? t : 0));

/** The callback whose k-th function is terms[k]. */
export function callback(...terms: Term[]): Callback {
  return (point, z) => {
    const x = Array.from(point);
    const at = terms.map((term) => term(x)).filter((t) => t !== null);
    if (at.length < terms.length) return null;
    const f = at.map((t) => t.f);
    const Df = at.map((t) => t.g);
    if (!z) return { f, Df };
    const H = x.map((_, i) => x.map((_, j) => sum(at.map((t, k) => z[k] * t.H[i][j]))));
    return { f, Df, H };
  };
}

/** Sum over k of phi(rows[k] . x, k); phi gives value, slope and curvature. */
export function sumOf(
  rows: Rows,
  phi: (u: number, k: number) => [number, number, number] | null,
): Term {
  return (x) => {
    const at = rows.map((r, k) => phi(inner(r, x), k)).filter((t) => t !== null);
    if (at.length < rows.length) return null;
    return {
      f: sum(at.map((t) => t[0])),
      g: x.map((_, i) => sum(at.map((t, k) => t[1] * rows[k][i]))),
      H: x.map((_, i) => x.map((_, j) => sum(at.map((t, k) => t[2] * rows[k][i] * rows[k][j])))),
    };
  };
}

export const identity = (n: number) => diag(Array(n).fill(1));

/** |x - centre|^2 - radius^2 */
export function ball(centre: number[], radius: number): Term {
  return (x) => {
    const d = x.map((t, i) => t - centre[i]);
    return {
      f: inner(d, d) - radius ** 2,
      g: d.map((t) => 2 * t),
      H: diag(d.map(() => 2)),
    };
  };
}

/** x'Sx for a symmetric S. */
export function quadratic(S: Rows): Term {
  const H = S.map((row) => row.map((t) => 2 * t));
  return (x) => {
    const g = H.map((row) => inner(row, x));
    return { f: inner(g, x) / 2, g, H };
  };
}
