export { checkDerivatives, type DerivativeReport } from "./check_derivatives.ts";
export { cp, cpl } from "./cp.ts";
export { solveCone } from "./cone.ts";
export { gp, solveGeometric } from "./gp.ts";
export { readOptions } from "./options.ts";
export type * from "./types.ts";
