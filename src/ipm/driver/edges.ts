import type { Verdict } from "../points/outcome.ts";
import type { Program } from "../../program/mod.ts";
import { areEdges, findEdges, withBounds } from "../reformulations/domain_bounds.ts";
import type { Stage } from "./stage.ts";

/** An edge holds x in place when its multiplier is above this fraction of `feastol`. */
const BINDING = 0.1;

/**
 * Solves the user's program with the edges of its domain as bounds. A verdict stands if the bounds
 * that it rests on prove to be edges.
 */
export function solveWithEdgesAsBounds(
  { sources: [source], path, criteria }: Stage,
  solve: (bounded: Program) => Verdict,
): Verdict | undefined {
  const jammed = path.at.point.x;
  const original = (source ?? path).at.spare();
  const { program } = original;
  const edges = findEdges(program, jammed);
  if (edges.length === 0) return undefined;
  const reformulation = withBounds(program, edges);
  const bounded = solve(reformulation.program);
  reformulation.restore(bounded, original);
  const { ending, figures } = bounded;
  const found = { point: original.point, s: original.s, figures };

  if (ending.status === "infeasible") {
    const rows = ending.conflict.inequalities;
    const domain = rows.filter((i) => i < edges.length).map((i) => edges[i]);
    const inequalities = rows.slice(domain.length).map((i) => i - edges.length);
    const conflict = { ...ending.conflict, domain, inequalities };
    return areEdges(program, jammed, domain)
      ? { ...found, ending: { status: "infeasible", conflict } }
      : undefined;
  }
  if (ending.status !== "optimal") return { ...found, ending };

  // The gradient does not vanish at an optimum on the edge itself. The edge's multiplier balances
  // it.
  const binding = edges.filter((_, i) => bounded.point.zl[i] > BINDING * criteria.settings.feastol);
  return areEdges(program, found.point.x, binding)
    ? { ...found, ending: { status: "optimal", edges: binding } }
    : undefined;
}
