// The check: every verdict is decided here, from the problem's data and a candidate. Nothing in
// this folder changes its arguments, keeps any state or trusts a factorisation. Other parts propose
// candidates by any means, and a poor proposal costs a verdict but never makes a false one.

export type { Criteria } from "./criteria.ts";
export { DualPoint } from "./dual_point.ts";
export { conesOutside } from "./dual_violation.ts";
export { holdsStrictly } from "./feasibility.ts";
export { gapExcess } from "./figures.ts";
export { proveInfeasible, valueOf } from "./infeasibility.ts";
export {
  assess,
  type Assessment,
  excessOf,
  isExpressible,
  ownDualPoint,
  provenAccuracy,
} from "./optimality.ts";
export {
  type Accuracy,
  CANCELLATION,
  relativeTolerance,
  sizeOfObjective,
  toleranceFor,
} from "./tolerance.ts";
export { isRay } from "./unboundedness.ts";
