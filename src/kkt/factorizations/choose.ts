import type { Budget } from "../../support/mod.ts";
import { planBordered } from "./bordered.ts";
import { planDenseDual } from "./dense_dual.ts";
import { planDensePrimal } from "./dense_primal.ts";
import { INDEXED_WORK, type Plan } from "./plan.ts";
import { type QuasiDefinite, storedEntries } from "./quasi_definite.ts";
import { planSparse } from "./sparse.ts";

/** The solves that a typical iteration makes with one factorisation. */
const SOLVES_PER_FACTOR = 3;

/**
 * What a sparse iteration and its share of the analysis cost even with no fill, in indexed
 * multiply-adds. A dense plan that costs less is taken without ordering the matrix.
 */
const LEAST_SPARSE_WORK = {
  perEntry: 22,
  perNode: 40,
  fixed: 1000,
};

function iterationWork(plan: Plan): number {
  return plan.factorWork + SOLVES_PER_FACTOR * plan.solveWork;
}

function cheaper(plan: Plan, other: Plan | undefined): Plan {
  return other && iterationWork(other) < iterationWork(plan) ? other : plan;
}

function leastSparseWork(K: QuasiDefinite): number {
  return INDEXED_WORK *
    (LEAST_SPARSE_WORK.perEntry * storedEntries(K) + LEAST_SPARSE_WORK.perNode * K.diagonal.length +
      LEAST_SPARSE_WORK.fixed);
}

/** The way to factor K that is predicted to cost least. */
export function choosePlan(K: QuasiDefinite, budget: Budget): Plan {
  if (K.matrices?.length) return planBordered(K, K.matrices, budget);
  const dense = cheaper(planDensePrimal(K, budget), planDenseDual(K, budget));
  if (iterationWork(dense) < leastSparseWork(K)) return dense;

  // The analysis reserves memory, which is given back if its plan is not taken.
  const reserved = budget.memory;
  const mostEntries = budget.limits.maxMemoryBytes / Float64Array.BYTES_PER_ELEMENT;
  const chosen = cheaper(dense, planSparse(K, mostEntries, budget));
  if (chosen === dense) budget.memory = reserved;
  return chosen;
}
