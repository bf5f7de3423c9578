// Runs the method, and turns its outcome into the public result and its message.

import {
  type Conflict,
  type Ending,
  optimize,
  type Program,
  type Settings,
  type StopReason,
  type Suspicion,
} from "../../ipm/mod.ts";
import { type Budget, count, listSome } from "../../support/mod.ts";
import type { Result } from "../types.ts";

/**
 * `first` is the user's number for the first nonlinear constraint: 1 when f[0] is the objective.
 */
export function solveProgram(
  program: Program,
  settings: Settings,
  budget: Budget,
  first: number = 1,
): Result {
  const { ending, point, s, figures, iterations } = optimize(program, settings, budget);
  const m = point.znl.length;
  const result: Result = {
    status: ending.status,
    message: messageFor(ending, iterations, program, first),
    x: point.x.slice(),
    snl: s.slice(0, m),
    sl: s.slice(m),
    y: point.y.slice(),
    znl: point.znl.slice(),
    zl: point.zl.slice(),
    ...figures,
    iterations,
  };
  if (ending.status === "infeasible") return { ...result, conflict: ending.conflict };
  return ending.status === "unbounded" ? { ...result, ray: ending.ray.slice() } : result;
}

function messageFor(ending: Ending, iterations: number, program: Program, first: number): string {
  switch (ending.status) {
    case "optimal":
      return optimalMessage(iterations) +
        (ending.edges.length === 0
          ? ""
          : `, on the edge of the domain of ${
            listSome(ending.edges.map((j) => `x[${j}]`))
          }, whose multiplier counts in the dual residual`);
    case "infeasible":
      return infeasibleMessage(conflictNames(ending.conflict, program, first));
    case "unbounded":
      return unboundedMessage(
        [...ending.ray].flatMap((rate, j) => rate === 0 ? [] : runawayName(`x[${j}]`, rate)),
      );
    case "unknown":
      return stopMessage(ending.reason, iterations) +
        (ending.suspicion ? `. ${blame(ending.suspicion, first)}` : "");
  }
}

export function optimalMessage(iterations: number): string {
  return `Found an optimum in ${count(iterations, "iteration")}`;
}

export function infeasibleMessage(names: readonly string[]): string {
  return `No point meets the constraints: ${listSome(names)} cannot hold${
    names.length > 1 ? " together" : ""
  }`;
}

export function runawayName(name: string, rate: number): string {
  return `${name} ${rate > 0 ? "grows" : "falls"}`;
}

export function unboundedMessage(runaways: readonly string[]): string {
  return `The objective improves without limit as ${
    listSome(runaways)
  }; a constraint may be missing`;
}

const REASONS: Record<StopReason, string> = {
  "iteration limit": 'that is the limit. Raise "maxiters" or loosen the tolerances',
  "halted": '"onIteration" returned false',
  "stalled":
    "the steps no longer make progress. Loosen the tolerances, or look for constraints that leave almost no room",
  "domain edge":
    "the iterates are pressed against the edge of the domain. State that edge as a constraint, and check that the constraints have a point inside it",
  "diverging":
    "the variables keep growing, but no ray proves the problem unbounded. Bound the variables that have grown",
  "not convex": "the problem is not convex, so a stationary point proves nothing",
};

export function stopMessage(reason: StopReason, iterations: number): string {
  return `Stopped after ${count(iterations, "iteration")}: ${REASONS[reason]}`;
}

function blame(suspicion: Suspicion, first: number): string {
  const advice = "run checkDerivatives(F, x)";
  if (suspicion.kind === "curvature") {
    return "The likely cause is negative curvature: a function is not convex, or the Hessian has a wrong sign";
  }
  if (suspicion.kind === "hessian") {
    return `The likely cause is a Hessian H that disagrees with Df; ${advice}`;
  }
  return `The likely cause is a gradient that disagrees with f[${
    suspicion.index - 1 + first
  }]; ${advice}`;
}

function conflictNames(
  { nonlinear, inequalities, equalities, domain }: Conflict,
  { dims, x0 }: Program,
  first: number,
): string[] {
  const cones = new Map<number, string>();
  let row = dims.l;
  dims.q.forEach((size, k) => (cones.set(row, `second-order cone ${k}`), row += size));
  dims.s.forEach((order, k) => (cones.set(row, `semidefinite cone ${k}`), row += order * order));
  return [
    ...nonlinear.map((k) => `nonlinear constraint f[${k + first}]`),
    ...inequalities.map((i) => cones.get(i) ?? `row ${i} of G`),
    ...equalities.map((i) => `row ${i} of A`),
    ...domain.map((j) => `the domain's x[${j}] ${x0[j] > 0 ? ">" : "<"} 0`),
  ];
}
