// The class and the size of a problem, as `check` reports them.

import { curvedSizes } from "../../cones/mod.ts";
import type { Program } from "../../program/mod.ts";
import { scalarCount } from "../evaluation/instance.ts";
import type { Lowering } from "../lowering/lower.ts";
import type { ModelSummary } from "../types.ts";

export function summarizeLowering({ instance, lowered }: Lowering): ModelSummary {
  return {
    ...summarizeProgram(lowered.program),
    variables: instance.unknowns,
    constraints: instance.links.reduce((total, link) => total + scalarCount(link), 0),
    scalars: Object.fromEntries(instance.scalars),
  };
}

/** For a problem that was given in standard form. Each cone counts as one constraint. */
export function summarizeProgram(program: Program): ModelSummary {
  const { x0, functions, h, dims, b } = program;
  const nonlinear = functions.constraints;
  return {
    class: classOf(program),
    variables: x0.length,
    constraints: nonlinear + dims.l + curvedSizes(dims).length + b.length,
    solverVariables: x0.length,
    solverRows: nonlinear + h.length + b.length,
    scalars: {},
  };
}

function classOf({ functions, dims }: Program): ModelSummary["class"] {
  if (functions.kind === "logarithmic") return "geometric";
  if (functions.kind === "general" || dims.e + dims.p.length > 0) return "convex";
  if (dims.s.length > 0) return "semidefinite";
  if (dims.q.length > 0) return "second-order cone";
  return functions.kind;
}
