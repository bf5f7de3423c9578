// How the constants of a lowering depend on the params. Each constant that does is a step on a
// tape. Run forwards, the tape gives their values for other params. Run backwards, it gives the
// slopes of the optimal value, from those in the constants.

import type { Budget } from "../../support/mod.ts";
import { BYTES } from "../costs.ts";

/** A number that depends on no variable. */
export type Constant = number | Traced;

/** A function of numbers, which writes d value / d args[k] to slopes[k]. */
export interface Differentiable {
  evaluate(args: readonly number[], slopes: number[]): number;
}

/**
 * Hands a step's adjoint down to earlier steps, where its slopes depend on the solution. `values`
 * has the value of each symbol there.
 */
export type Pullback = (adjoint: number, values: readonly number[]) => void;

export const enum Step {
  /** A number that is set from outside. */
  Input,
  Sum,
  Product,
  Quotient,
  Call,
  /** A number that stays as it is, and has a pullback. */
  Variation,
}

interface Call {
  readonly of: Differentiable;
  readonly args: readonly Constant[];
}

/** A number that depends on the params. */
export class Traced {
  /** d optimal value / d this, once the tape has been swept. */
  adjoint = 0;
  /** Whether it has gone into a size or an index, where it has no derivative. */
  isDiscrete = false;
  /**
   * What the lowering has relied on: the signs that it may take, and the value that it must keep.
   */
  signs = ANY_SIGNS;
  isHeld = false;

  constructor(
    readonly tape: Tape,
    public value: number,
    readonly step: Step,
    readonly a: Constant = 0,
    readonly b: Constant = 0,
    readonly rule?: Call | Pullback,
  ) {
    tape.add(this);
  }
}

/** Sets of signs, as bits. */
export const NEGATIVE = 1;
export const ZERO = 2;
export const POSITIVE = 4;
const ANY_SIGNS = 7;

export function signBit(value: number): number {
  return value < 0 ? NEGATIVE : value > 0 ? POSITIVE : ZERO;
}

export function valueOf(constant: Constant): number {
  return typeof constant === "number" ? constant : constant.value;
}

export function addToAdjoint(constant: Constant | undefined, amount: number): void {
  if (typeof constant === "object") constant.adjoint += amount;
}

export class Tape {
  private readonly steps: Traced[] = [];
  private readonly slopes: number[] = [];

  /** Whether a sweep may need the values of the symbols. */
  hasVariations = false;

  constructor(readonly budget: Budget) {}

  get isEmpty(): boolean {
    return this.steps.length === 0;
  }

  add(step: Traced): void {
    this.budget.reserve(BYTES.traced, "its derivatives");
    this.steps.push(step);
  }

  input(value: number): Traced {
    return new Traced(this, value, Step.Input);
  }

  /** A number with this value, whose derivative is known only at the solution. */
  variation(value: number, pullback: Pullback): Traced {
    this.budget.reserve(BYTES.pullback, "its derivatives");
    this.hasVariations = true;
    return new Traced(this, value, Step.Variation, 0, 0, pullback);
  }

  /** Computes every step from the inputs. False if the lowering would not hold for those values. */
  replay(): boolean {
    for (const traced of this.steps) {
      const value = this.recompute(traced);
      if (!Number.isFinite(value) || !set(traced, value)) return false;
    }
    return true;
  }

  clearAdjoints(): void {
    for (const traced of this.steps) traced.adjoint = 0;
  }

  /** The chain rule. The symbols' values are asked for only if some pullback needs them. */
  sweep(valuesOfSymbols: () => readonly number[]): void {
    let values: readonly number[] | undefined;
    for (let k = this.steps.length - 1; k >= 0; k--) {
      const traced = this.steps[k];
      const { adjoint, step, a, b, rule } = traced;
      if (traced.isDiscrete) markOperands(traced);
      if (adjoint === 0) continue;
      if (step === Step.Sum) {
        addToAdjoint(a, adjoint);
        addToAdjoint(b, adjoint);
      } else if (step === Step.Product) {
        addToAdjoint(a, adjoint * valueOf(b));
        addToAdjoint(b, adjoint * valueOf(a));
      } else if (step === Step.Quotient) {
        addToAdjoint(a, adjoint / valueOf(b));
        addToAdjoint(b, -adjoint * traced.value / valueOf(b));
      } else if (typeof rule === "function") {
        values ??= valuesOfSymbols();
        rule(adjoint, values);
      } else if (rule) {
        evaluateInside(rule.of, rule.args.map(valueOf), this.slopes);
        rule.args.forEach((arg, i) => addToAdjoint(arg, adjoint * this.slopes[i]));
      }
    }
  }

  private recompute({ step, value, a, b, rule }: Traced): number {
    if (step === Step.Sum) return valueOf(a) + valueOf(b);
    if (step === Step.Product) return valueOf(a) * valueOf(b);
    if (step === Step.Quotient) return valueOf(a) / valueOf(b);
    return typeof rule === "object" ? rule.of.evaluate(rule.args.map(valueOf), this.slopes) : value;
  }
}

/** Gives a step a new value, and says whether the lowering allows it. */
export function set(traced: Traced, value: number): boolean {
  if (value === traced.value) return true;
  traced.value = value;
  return !traced.isHeld && (traced.signs & signBit(value)) !== 0;
}

function markOperands({ a, b, rule }: Traced): void {
  for (const operand of typeof rule === "object" ? rule.args : [a, b]) {
    if (typeof operand === "object") operand.isDiscrete = true;
  }
}

/** A solution may miss a domain by this much, and is then read as this far inside it. */
const EDGE = { missed: 1e-5, inside: 1e-150 };

/** A function's value and slopes at a point that may lie on the edge of its domain. */
export function evaluateInside(
  of: Differentiable,
  args: readonly number[],
  slopes: number[],
): number {
  const value = of.evaluate(args, slopes);
  if (Number.isFinite(value) && Number.isFinite(slopes[0])) return value;
  const inside = args.map((arg) => arg <= 0 && arg >= -EDGE.missed ? -arg || EDGE.inside : arg);
  const valueInside = of.evaluate(inside, slopes);
  return Number.isFinite(value) ? value : valueInside;
}
