import type { Budget } from "../../support/mod.ts";
import { planDenseDual } from "./dense_dual.ts";
import { planDensePrimal } from "./dense_primal.ts";
import { INDEXED_WORK, type Plan, type QuasiDefinite, storedEntries } from "./quasi_definite.ts";
import { planSparse } from "./sparse.ts";

const SOLVES_PER_FACTOR = 3;

function iterationWork(plan: Plan): number {
  return plan.factorWork + SOLVES_PER_FACTOR * plan.solveWork;
}

function cheaper(plan: Plan, other: Plan | undefined): Plan {
  return other && iterationWork(other) < iterationWork(plan) ? other : plan;
}

/** The way to factor K that is predicted to cost least. */
export function choosePlan(K: QuasiDefinite, budget: Budget): Plan {
  const dense = cheaper(planDensePrimal(K, budget), planDenseDual(K, budget));
  // Even with no fill, a sparse iteration and its share of the analysis cost about this much.
  const leastSparseWork = INDEXED_WORK * (22 * storedEntries(K) + 40 * K.diagonal.length + 1000);
  if (iterationWork(dense) < leastSparseWork) return dense;
  const reserved = budget.memory;
  const affordable = budget.limits.maxMemoryBytes / 8;
  const chosen = cheaper(dense, planSparse(K, affordable, budget));
  if (chosen === dense) budget.memory = reserved;
  return chosen;
}
