// Arithmetic on constants. A lowering computes with these, and branches on a constant only through
// `signOf` or `held`, so that the tape knows for which other params the same program is right.

import {
  type Constant,
  type Differentiable,
  NEGATIVE,
  POSITIVE,
  signBit,
  Step,
  Traced,
  valueOf,
  ZERO,
} from "./tape.ts";

export function isConstant(item: unknown): item is Constant {
  return typeof item === "number" || item instanceof Traced;
}

export function tracedAmong(constants: readonly (Constant | undefined)[]): Traced | undefined {
  return constants.find((constant) => typeof constant === "object");
}

function step(kind: Step, value: number, a: Constant, b: Constant): Constant {
  const traced = typeof a === "object" ? a : b;
  return typeof traced === "number" ? value : new Traced(traced.tape, value, kind, a, b);
}

export function plus(a: Constant, b: Constant): Constant {
  if (a === 0 || b === 0) return a === 0 ? b : a;
  return step(Step.Sum, valueOf(a) + valueOf(b), a, b);
}

export function minus(a: Constant, b: Constant): Constant {
  return plus(a, times(b, -1));
}

export function times(a: Constant, b: Constant): Constant {
  if (a === 1 || b === 1) return a === 1 ? b : a;
  const product = valueOf(a) * valueOf(b);
  return a === 0 || b === 0 ? product : step(Step.Product, product, a, b);
}

export function over(a: Constant, b: Constant): Constant {
  return b === 1 ? a : step(Step.Quotient, valueOf(a) / valueOf(b), a, b);
}

export function applied(of: Differentiable, args: readonly Constant[]): Constant {
  const value = of.evaluate(args.map(valueOf), []);
  const tape = tracedAmong(args)?.tape;
  return tape ? new Traced(tape, value, Step.Call, 0, 0, { of, args }) : value;
}

export const RAISING: Differentiable = {
  evaluate([base, exponent], slopes) {
    const value = base ** exponent;
    slopes[0] = exponent === 0 ? 0 : exponent * base ** (exponent - 1);
    slopes[1] = value === 0 ? 0 : value * Math.log(base);
    return value;
  },
};

export const LOGARITHM: Differentiable = {
  evaluate([u], slopes) {
    slopes[0] = 1 / u;
    return Math.log(u);
  },
};

export function raised(base: Constant, exponent: number): Constant {
  if (typeof base === "number") return base ** exponent;
  return exponent === 1 ? base : applied(RAISING, [base, exponent]);
}

export function logOf(u: Constant): Constant {
  return typeof u === "number" ? Math.log(u) : applied(LOGARITHM, [u]);
}

export function magnitude(u: Constant): Constant {
  return times(u, signOf(u) || 1);
}

/** 1, -1 or 0, which is relied on from now. */
export function signOf(constant: Constant): number {
  if (typeof constant === "object") constant.signs &= signBit(constant.value);
  return Math.sign(valueOf(constant));
}

/** Whether side times the constant is at least zero. If so, that is relied on from now. */
export function isOnSide(constant: Constant, side: number): boolean {
  const holds = side * valueOf(constant) >= 0;
  if (holds && typeof constant === "object") {
    constant.signs &= ZERO | (side > 0 ? POSITIVE : NEGATIVE);
  }
  return holds;
}

/** The value, which is relied on from now. */
export function held(constant: Constant): number {
  if (typeof constant === "object") constant.isHeld = true;
  return valueOf(constant);
}

/** The constant with the greatest value, or for side -1 with the least, whatever the params. */
export function extremeConstant(constants: readonly Constant[], side: number): Constant {
  const of: Differentiable = {
    evaluate: (args) => args.reduce((best, u) => side * u > side * best ? u : best),
  };
  const value = of.evaluate(constants.map(valueOf), []);
  return Number.isFinite(value) ? applied(of, constants) : value;
}
