import { hasNegativeCurvature } from "../../kkt/mod.ts";
import type { CentralPath } from "../path/central_path.ts";

/** Whether the functions are seen not to be convex, so that a stationary point proves nothing. */
export function isNotConvex({ at, newton, direction }: CentralPath, iterations: number): boolean {
  const { kind, isKnownConvex } = at.program.functions;
  const mayBeSaddle = kind === "quadratic" ||
    (kind === "general" && (newton.kkt.sawWrongInertia || iterations <= 1));
  if (isKnownConvex || !mayBeSaddle) return false;
  return hasNegativeCurvature(at.curvature.hessian, direction.step.x, at.budget);
}
