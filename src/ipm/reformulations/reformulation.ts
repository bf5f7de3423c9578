import type { Stacked } from "../../kkt/mod.ts";
import type { Candidate } from "../points/candidate.ts";
import type { Program } from "../../program/mod.ts";

/** A program that is derived from another, its source, with the way back. */
export interface Reformulation {
  /** Its x0 is where to start. */
  readonly program: Program;
  /**
   * Sets `to`, a candidate of the source, to the same point as `from`, and evaluates it. False if
   * it is not evaluated: it lies outside the domain, or the functions have no part in it.
   */
  restore(from: Candidate, to: Candidate): boolean;
  /**
   * Where both have the same variables and functions: sets multipliers for the source's rows that
   * give the same gradient, and a bound that is no weaker. A proof then carries over.
   */
  restoreMultipliers?(from: Stacked, to: Stacked): void;
}

/** `restore` for a program with the same variables and rows. */
export function restoreSame(from: Candidate, to: Candidate): boolean {
  to.load(from);
  if (!to.evaluate()) return false;
  to.measure();
  return true;
}
