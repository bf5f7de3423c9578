// The words for each way that a solve can end. The exported pieces also serve models, which have
// their own names for variables and constraints.

import type { ConeSizes } from "../../cones/mod.ts";
import type { Conflict, Ending, Stop, StopReason } from "../../ipm/mod.ts";
import type { Program } from "../../program/mod.ts";
import type { LinearMap } from "../../linalg/mod.ts";
import { count, listSome } from "../../support/mod.ts";
import type { Suspicion } from "./suspicion.ts";

/** More plain bounds than this are counted in a conflict, and not named. */
const MOST_BOUNDS = 2;

/** The message of a result. `first` is the user's number for the first nonlinear constraint. */
export function messageFor(
  ending: Ending,
  iterations: number,
  program: Program,
  first: number,
  suspicion: Suspicion | undefined,
): string {
  switch (ending.status) {
    case "optimal":
      return optimalMessage(iterations) + edgeClause(ending.edges);
    case "infeasible":
      return conflictMessage(ending.conflict, program, first);
    case "unbounded":
      return unboundedMessage(runawayNames(ending.ray));
    case "unknown": {
      const stop = stopMessage(ending, iterations);
      return suspicion ? `${stop}. ${likelyCause(suspicion, first)}` : stop;
    }
  }
}

export function optimalMessage(iterations: number): string {
  return `Found an optimum in ${count(iterations, "iteration")}`;
}

/** `names` are the constraints of the conflict, the most telling first, less its plain `bounds`. */
export function infeasibleMessage(names: readonly string[], bounds: readonly string[]): string {
  const start = "No point meets the constraints:";
  if (names.length > 0 && bounds.length > MOST_BOUNDS) {
    return `${start} ${listSome(names)} cannot hold together with ${bounds.length} plain bounds`;
  }
  const all = [...names, ...bounds];
  return `${start} ${listSome(all)} cannot hold${all.length > 1 ? " together" : ""}`;
}

/** Whether row i of G, which lies in the orthant, bounds a single variable. */
export function isPlainBound(G: LinearMap, i: number): boolean {
  return typeof G !== "function" && G.rowStart[i + 1] - G.rowStart[i] === 1;
}

/** "x grows" or "x falls", for a variable that moves at this rate along a ray. */
export function runawayName(name: string, rate: number): string {
  return `${name} ${rate > 0 ? "grows" : "falls"}`;
}

export function unboundedMessage(runaways: readonly string[]): string {
  const movement = listSome(runaways);
  return `The objective improves without limit as ${movement}; a constraint may be missing`;
}

const REASONS: Record<StopReason, string> = {
  "iteration limit": 'that is the limit. Raise "maxiters" or loosen the tolerances',
  "time limit": 'the time is up. Raise "timeLimit" or loosen the tolerances',
  "halted": '"onIteration" returned false',
  "stalled":
    "the steps no longer make progress. Loosen the tolerances, or look for constraints that leave almost no room",
  "domain edge":
    "the iterates are pressed against the edge of the domain. State that edge as a constraint, and check that the constraints have a point inside it",
  "diverging":
    "the variables keep growing, but no ray proves the problem unbounded. Bound the variables that have grown",
  "not convex": "the problem is not convex, so a stationary point proves nothing",
};

export function stopMessage({ reason, nearlyOptimal }: Stop, iterations: number): string {
  const stop = `Stopped after ${count(iterations, "iteration")}: ${REASONS[reason]}`;
  if (!nearlyOptimal) return stop;
  const { digits } = nearlyOptimal;
  const trust = digits > 0
    ? `trust ${count(digits, "digit")} of its objective`
    : "its objective is near zero";
  return `${stop}. The answer is nearly optimal: ${trust}`;
}

/** What to add about the variables that an optimum holds at an edge of the domain, if any. */
function edgeClause(edges: readonly number[]): string {
  if (edges.length === 0) return "";
  const names = listSome(edges.map((j) => `x[${j}]`));
  return `, on the edge of the domain of ${names}, whose multiplier counts in the dual residual`;
}

function runawayNames(ray: Float64Array): string[] {
  return [...ray].flatMap((rate, j) => rate === 0 ? [] : runawayName(`x[${j}]`, rate));
}

function likelyCause(suspicion: Suspicion, first: number): string {
  const advice = "run checkDerivatives(F, x)";
  if (suspicion.kind === "curvature") {
    return "The likely cause is negative curvature: a function is not convex, or the Hessian has a wrong sign";
  }
  if (suspicion.kind === "hessian") {
    return `The likely cause is a Hessian H that disagrees with Df; ${advice}`;
  }
  // The solver numbers its constraints from 1, after the objective.
  const index = suspicion.index - 1 + first;
  return `The likely cause is a gradient that disagrees with f[${index}]; ${advice}`;
}

function conflictMessage(
  { nonlinear, inequalities, equalities, domain }: Conflict,
  { dims, x0, G }: Program,
  first: number,
): string {
  const cones = coneNames(dims);
  const rows = inequalities.filter((i) => !cones.has(i));
  const rowName = (i: number): string => `row ${i} of G`;
  const names = [
    ...nonlinear.map((k) => `nonlinear constraint f[${k + first}]`),
    ...inequalities.flatMap((i) => cones.get(i) ?? []),
    ...rows.filter((i) => !isPlainBound(G, i)).map(rowName),
    ...equalities.map((i) => `row ${i} of A`),
    ...domain.map((j) => `the domain's x[${j}] ${x0[j] > 0 ? ">" : "<"} 0`),
  ];
  return infeasibleMessage(names, rows.filter((i) => isPlainBound(G, i)).map(rowName));
}

/** The name of each cone beyond the orthant, by its first row of G. */
function coneNames({ l, q, s, e, p }: ConeSizes): Map<number, string> {
  const names = new Map<number, string>();
  let row = l;
  for (const [k, size] of q.entries()) {
    names.set(row, `second-order cone ${k}`);
    row += size;
  }
  for (const [k, order] of s.entries()) {
    names.set(row, `semidefinite cone ${k}`);
    row += order * order;
  }
  for (let k = 0; k < e + p.length; k++) {
    names.set(row + 3 * k, k < e ? `exponential cone ${k}` : `power cone ${k - e}`);
  }
  return names;
}
