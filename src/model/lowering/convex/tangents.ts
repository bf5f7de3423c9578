// The tangents of each curve, by their slope. A convex curve lies above slope u + intercept, where
// the intercept is minus its conjugate, and a concave one lies below.

import { Curve } from "./curves.ts";

/** The least slope that a tangent can have, or tend to. */
export function leastSlope(curve: number, p: number): number {
  if (curve === Curve.Hyperbola) return -1;
  const rises = curve === Curve.Exp || curve === Curve.Log || curve === Curve.Softplus ||
    (curve === Curve.Power && p > 0 && p < 1);
  return rises ? 0 : -Infinity;
}

export function greatestSlope(curve: number, p: number): number {
  if (curve === Curve.Softplus || curve === Curve.Hyperbola) return 1;
  return curve === Curve.Power && p < 0 ? 0 : Infinity;
}

/** Whether a level line bounds the curve. */
export function hasLevelTangent(curve: number, p: number): boolean {
  const isOfOneArgument = curve > Curve.Linear && curve < Curve.RelativeEntropy;
  return isOfOneArgument && Number.isFinite(intercept(curve, p, 0));
}

/**
 * The value at u = 0 of the tangent with this slope, which is not finite if there is none. A
 * relative entropy's tangent plane passes through its apex.
 */
export function intercept(curve: number, p: number, slope: number): number {
  switch (curve) {
    case Curve.Exp:
      return slope - xLogX(slope);
    case Curve.Log:
      return -Math.log(slope) - 1;
    case Curve.XLogX:
      return -Math.exp(slope - 1);
    case Curve.Softplus:
      return slope === 1 ? 0 : -xLogX(slope) - (1 - slope) * Math.log1p(-slope);
    case Curve.Hyperbola:
      return Math.sqrt(p * (1 - slope) * (1 + slope));
    case Curve.Power: {
      // On u > 0, a falling line through the origin stays below a rising power.
      const missesDomain = p > 1 && p % 2 !== 0 && slope < 0;
      return missesDomain ? 0 : (1 - p) * Math.abs(slope / p) ** (p / (p - 1));
    }
    default:
      return 0;
  }
}

/** The slope in v of the tangent plane of u log(u / v) that has this slope in u. */
export function partnerSlope(slope: number): number {
  return -Math.exp(slope - 1);
}

function xLogX(x: number): number {
  return x === 0 ? 0 : x * Math.log(x);
}
