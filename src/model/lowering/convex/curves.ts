// The curves that the smooth terms of a convex program are made of: functions of one affine
// argument u, with a constant parameter p.

import type { LinearForm } from "../../algebra/linear_form.ts";
import type { Constant } from "../../algebra/tape.ts";

export const enum Curve {
  Linear = 0,
  Exp = 1,
  Log = 2,
  /** u^p, on u > 0 unless p is positive and even. */
  Power = 3,
  /** u log u */
  XLogX = 4,
  /** log(1 + e^u) */
  Softplus = 5,
  /** sqrt(p + u^2) */
  Hyperbola = 6,
  /** u log(u / v), for a second argument v.  */
  RelativeEntropy = 7,
  /** No curve: in a list of terms, it holds the v of the relative entropy before it. */
  Partner = 8,
  /** logdet of a matrix of order p, whose first entry is u. */
  LogDeterminant = 9,
  /** No curve: in a list of terms, these hold the other entries of that matrix. */
  MatrixEntry = 10,
}

export interface SmoothTerm {
  readonly curve: number;
  readonly argument: LinearForm;
  readonly parameter: Constant;
  /** A relative entropy's second argument. */
  readonly partner: LinearForm | undefined;
  /** The lower triangle of a determinant's matrix, by rows. */
  readonly entries?: readonly LinearForm[];
}

/** A term whose curve has no parameter. */
export function smoothTerm(curve: number, argument: LinearForm): SmoothTerm {
  return { curve, argument, parameter: 0, partner: undefined };
}

export function powerTerm(argument: LinearForm, exponent: number): SmoothTerm {
  return { curve: Curve.Power, argument, parameter: exponent, partner: undefined };
}

export function hyperbolaTerm(argument: LinearForm, offset: Constant): SmoothTerm {
  return { curve: Curve.Hyperbola, argument, parameter: offset, partner: undefined };
}

export function relativeEntropyTerm(argument: LinearForm, partner: LinearForm): SmoothTerm {
  return { curve: Curve.RelativeEntropy, argument, parameter: 0, partner };
}

export function logDeterminantTerm(entries: readonly LinearForm[], order: number): SmoothTerm {
  const curve = Curve.LogDeterminant;
  return { curve, argument: entries[0], parameter: order, partner: undefined, entries };
}

/** Whether the domain of a curve is u > 0. */
export function needsPositive(curve: number, p: number): boolean {
  if (curve === Curve.Power) return !(p > 0 && p % 2 === 0);
  return curve === Curve.Log || curve === Curve.XLogX || curve === Curve.RelativeEntropy ||
    curve === Curve.Partner;
}

/** For w up to this, log(1 + w) needs log1p. Above it, log loses at most three digits. */
const LARGEST_FOR_LOG1P = 1e-3;

/**
 * The value of a curve, which is not finite outside its domain. Writes its first and second
 * derivatives in u to derivatives[0] and derivatives[1].
 */
export function evaluateCurve(
  curve: number,
  u: number,
  p: number,
  v: number,
  derivatives: Float64Array,
): number {
  let value = u;
  let first = 1;
  let second = 0;

  if (curve === Curve.Exp) {
    value = Math.exp(u);
    first = value;
    second = value;
  } else if (curve === Curve.Log) {
    value = Math.log(u);
    first = 1 / u;
    second = -first * first;
  } else if (curve === Curve.Power && p === 2) {
    value = u * u;
    first = 2 * u;
    second = 2;
  } else if (curve === Curve.Power) {
    const reduced = reducedPower(u, p);
    value = reduced * u * u;
    first = p * reduced * u;
    second = p * (p - 1) * reduced;
  } else if (curve === Curve.XLogX || curve === Curve.RelativeEntropy) {
    const ratio = curve === Curve.XLogX ? u : u / v;
    const log = u > 0 ? Math.log(ratio) : NaN;
    value = u * log;
    first = log + 1;
    second = 1 / u;
  } else if (curve === Curve.Softplus) {
    // log(1 + e^u) = max(u, 0) + log(1 + w), where w = e^-|u| cannot overflow.
    const w = Math.exp(-Math.abs(u));
    const logistic = 1 / (1 + w);
    value = Math.max(u, 0) + (w > LARGEST_FOR_LOG1P ? -Math.log(logistic) : Math.log1p(w));
    first = u > 0 ? logistic : w * logistic;
    second = w * logistic * logistic;
  } else if (curve === Curve.Hyperbola) {
    value = Math.sqrt(p + u * u);
    first = u / value;
    second = p / (value * value * value);
  }

  derivatives[0] = first;
  derivatives[1] = second;
  return value;
}

/** u^(p - 2), which gives u^p and both its derivatives, or NaN outside the domain of u^p. */
function reducedPower(u: number, p: number): number {
  if (!(u > 0) && needsPositive(Curve.Power, p)) return NaN;
  return p === -1 ? 1 / (u * u * u) : u ** (p - 2);
}
