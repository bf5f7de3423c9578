// A problem whose answer is known from outside the solver.

import * as library from "../../mod.ts";
import { assert } from "../support/assert.ts";

/** The fields of either kind of result that a case may look at. */
type Found = library.Result & {
  objective?: number;
  values: Record<string, number[] & number>;
  duals: Record<string, number[]>;
};

export interface Case {
  name: string;
  source?: string;
  params?: Record<string, number | number[] | number[][]>;
  /** In place of a model. */
  call?: (entries: typeof library) => library.Result;
  status: string;
  objective?: number;
  /** For an objective of zero among large terms. */
  tolerance?: number;
  /** What must be true of the point. */
  holds?: (result: Found) => boolean;
}

/** Whether it gets its answer. Anything else must be "unknown", and true if nearly optimal. */
export function isAnswered(known: Case, observe?: (result: Found) => void) {
  const { name, source, params, call, status, objective, tolerance = 1e-7, holds } = known;
  const result = (call?.(library) ?? library.compile(source!).solve(params)) as Found;
  observe?.(result);
  const value = result.objective ?? result.primalObjective;
  const found = `${name}: ${result.status} ${value}, not ${objective ?? status}`;
  const isWithin = (fraction: number) =>
    Math.abs(value - objective!) <= (fraction * Math.abs(objective!) || tolerance);
  if (result.status === "unknown") {
    assert.ok(!result.nearlyOptimal || isWithin(1e-3), found);
    return false;
  }
  assert.ok(result.status === status && (objective === undefined || isWithin(1e-5)), found);
  assert.ok(holds?.(result) ?? true, `${name}: its point is not the solution`);
  return true;
}
