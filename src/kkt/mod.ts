export { BuiltInKkt } from "./built_in.ts";
export { ConjugateResiduals, type FactoredSystem, weightedNorm } from "./conjugate_residuals.ts";
export { hasNegativeCurvature, isSemidefinite } from "./convexity.ts";
export { CustomKkt, type KktSolver } from "./custom.ts";
export { Hessian } from "./hessian.ts";
export type { KktMethod, Linearization } from "./method.ts";
export { Stacked } from "./stacked.ts";
