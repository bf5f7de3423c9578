export {
  checkDerivatives,
  type DerivativeEntry,
  type DerivativeReport,
} from "./check_derivatives.ts";
export { BlockGradients, type BlockPattern, blockPattern } from "./functions/block_gradients.ts";
export { LogSumExps } from "./functions/log_sum_exps.ts";
export { checkKeys, notFinite, wrongType } from "./input/fields.ts";
export { readMatrix } from "./input/matrix.ts";
export { checkFinite, columnsOf } from "./input/matrix_checks.ts";
export { readOptions } from "./input/options.ts";
export { readCone } from "./kinds/cone.ts";
export { cp, cpl } from "./kinds/cp.ts";
export { gp, readGeometric } from "./kinds/gp.ts";
export {
  infeasibleMessage,
  isPlainBound,
  optimalMessage,
  runawayName,
  stopMessage,
  unboundedMessage,
} from "./results/messages.ts";
export { progressLine } from "./results/progress.ts";
export { solveProgram } from "./results/result.ts";
export type * from "./types.ts";
