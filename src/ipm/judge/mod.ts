// The judge: every verdict is decided here, from the problem's data and a candidate alone. Nothing
// in this folder trusts a factorisation or an estimated unit. Other parts propose candidates by any
// means that they like, and a poor proposal costs a verdict but never makes a false one.

export { DualPoint } from "./dual_point.ts";
export { FeasibilityTest } from "./feasibility.ts";

export { proveInfeasible, valueOf } from "./infeasibility.ts";
export { gapExcess } from "./figures.ts";
export { OptimalityTest, type Screening } from "./optimality.ts";
export { FINAL, NEARLY, type Standard, STRICT } from "./standards.ts";
export { isRay } from "./unboundedness.ts";
