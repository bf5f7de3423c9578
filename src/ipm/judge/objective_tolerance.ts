// The error that an objective may have. It is relative to the objective itself, in whatever units,
// unless the error leaves room for an optimum of zero. That is judged beside the terms that cancel
// in it or, where they all vanish, beside its size at the start.

import { copyOf, maxAbs } from "../../linalg/mod.ts";
import type { Iterate } from "../iterate/iterate.ts";
import type { Settings } from "../standard_form/outcome.ts";
import { LAST_DIGITS } from "../tolerances.ts";
import { FINAL, type Standard } from "./standards.ts";
import { hasZeroWitness } from "./zero_witness.ts";
import { NEAR_ZERO, VANISHED } from "./thresholds.ts";

/**
 * An objective whose terms all vanish is taken for zero at these shares of `abstol`, relative to
 * its first size: once it has a witness, when no step gains any more, or near the end of doubles.
 */
const ZERO_DEPTH = {
  witnessed: 1e-17,
  lastResort: 1e-4,
  underflow: 1e-250,
};

export class ObjectiveTolerance {
  /** The size of the objective and the gap when the solve began, up to 1. */
  private readonly startingSize: number;
  private hasWitness = false;
  private previousX: Float64Array | undefined;

  constructor({ program: { functions }, gap }: Iterate, private readonly settings: Settings) {
    const level = Math.abs(functions.objective) + gap;
    this.startingSize = Math.min(1, level || maxAbs(functions.gradient) || 1);
  }

  /** Looks for a point with an objective of zero, once an objective of this size is that close. */
  seekZero(size: number, original: Iterate): void {
    if (this.hasWitness || size > ZERO_DEPTH.witnessed * this.absolute) return;
    this.hasWitness = hasZeroWitness(original, this.previousX);
    this.previousX = copyOf(original.point.x);
  }

  /** The most that cancellation can excuse. */
  get absolute(): number {
    return this.settings.abstol * this.startingSize;
  }

  /** For an objective that is known not to be zero. */
  relative(size: number): number {
    const { abstol, reltol } = this.settings;
    return Math.max(reltol * size, abstol * Math.min(1, size));
  }

  /** For an objective of this size and error, which has these terms. */
  of(size: number, error: number, terms: number, standard: Standard): number {
    const relative = this.relative(size);
    if (size > NEAR_ZERO * error) return standard.widening * relative;

    let depth = this.hasWitness ? ZERO_DEPTH.witnessed : ZERO_DEPTH.underflow;
    if (standard === FINAL) depth = ZERO_DEPTH.lastResort;

    const vanished = terms <= VANISHED * this.startingSize ? depth * this.absolute : 0;
    // New variables can undo any cancellation, so they are tried before it excuses anything.
    const cancelled = standard.isLastResort ? Math.min(this.absolute, LAST_DIGITS * terms) : 0;
    return Math.max(standard.widening * Math.max(relative, vanished), cancelled);
  }
}
