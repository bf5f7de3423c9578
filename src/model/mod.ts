export { compile, parseModel, solveModel, summarizeModel } from "./compile.ts";
export { ModelError } from "./model_error.ts";
export type { Params } from "./evaluation/params.ts";
export { summaryOf } from "./reporting/summary.ts";
export type { Value } from "./algebra/tensor.ts";
export type * from "./types.ts";
