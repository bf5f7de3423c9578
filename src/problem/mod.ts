export { BlockGradients } from "./block_gradients.ts";
export {
  checkDerivatives,
  type DerivativeEntry,
  type DerivativeReport,
} from "./check_derivatives.ts";
export { readCone } from "./cone.ts";
export { cp, cpl } from "./cp.ts";
export { checkKeys, readVector, wrongType } from "./fields.ts";
export { gp, readGeometric } from "./gp.ts";
export { LogSumExps } from "./log_sum_exps.ts";
export { readOptions } from "./options.ts";
export { progressLine } from "./progress.ts";
export { checkFinite, columnsOf, readMatrix } from "./read_matrix.ts";
export {
  infeasibleMessage,
  optimalMessage,
  runawayName,
  solveProgram,
  stopMessage,
  unboundedMessage,
} from "./result.ts";
export type * from "./types.ts";
