// The error that an objective may have: `reltol` of itself, in whatever units. An interval that
// holds zero cannot be that narrow. It may be as wide as `abstol` of the objective's size at the
// start, or a fixed fraction of the terms that cancel in it.

import type { Program } from "../../program/mod.ts";
import type { Criteria } from "./criteria.ts";

/** That fraction. */
export const CANCELLATION = 1e-12;
/** Cancellation allows at most this fraction of the size that the data make natural. */
const MOST_OF_UNIT = 1e-7;

/** An objective, with a bound on its distance from the optimum. */
export interface Accuracy {
  readonly error: number;
  /** What the error is relative to, and the total size of the Lagrangian's terms. */
  readonly size: number;
  readonly terms: number;
  /** The error over its tolerance, for an optimum that is not zero. */
  readonly relativeExcess: number;
  /** The same, or that of an interval which is widened to hold zero if that is less. */
  readonly excess: number;
  /** Whether it needs the width that cancellation allows. */
  readonly reliesOnCancellation: boolean;
}

export function sizeOfObjective({ objectiveSize = Math.abs }: Program, objective: number): number {
  return objectiveSize(objective);
}

export function relativeTolerance(size: number, { settings }: Criteria): number {
  return Math.max(settings.reltol * size, settings.abstol * Math.min(1, size));
}

/** Terms that have outgrown the objective's natural size are a drift of x, and excuse nothing. */
export function toleranceAtZero(terms: number, criteria: Criteria): number {
  const { settings: { abstol }, startingSize, objectiveUnit } = criteria;
  return Math.max(
    abstol * startingSize,
    Math.min(CANCELLATION * terms, MOST_OF_UNIT * objectiveUnit),
  );
}

/** The most error that an objective of this size can have and pass. */
export function toleranceFor(size: number, terms: number, criteria: Criteria): number {
  const atZero = toleranceAtZero(terms, criteria);
  return Math.max(relativeTolerance(size, criteria), size <= atZero ? atZero : 0);
}

export function accuracyOf(
  error: number,
  size: number,
  terms: number,
  criteria: Criteria,
): Accuracy {
  if (!(error < Infinity)) error = Infinity;
  const relativeExcess = error && error / relativeTolerance(size, criteria);
  const width = Math.max(error, size);
  const excess = Math.min(relativeExcess, width / toleranceAtZero(terms, criteria));
  const reliesOnCancellation = relativeExcess > 1 && width > toleranceAtZero(0, criteria);
  return { error, size, terms, relativeExcess, excess, reliesOnCancellation };
}
