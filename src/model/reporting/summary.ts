import type { Program } from "../../ipm/mod.ts";
import type { ModelSummary } from "../types.ts";

export function summaryOf(
  { x0, functions: { kind, values }, h, b, dims }: Program,
  variables: number,
  constraints: number,
  scalars: readonly [string, number][],
): ModelSummary {
  const cones = dims.s.length > 0
    ? "semidefinite"
    : dims.q.length > 0
    ? "second-order cone"
    : undefined;
  return {
    class: kind === "logarithmic" ? "geometric" : kind === "general" ? "convex" : cones ?? kind,
    variables,
    constraints,
    solverVariables: x0.length,
    solverRows: values.length + h.length + b.length,
    scalars: Object.fromEntries(scalars),
  };
}
