export { compile, parseModel, solveModel, summarizeModel } from "./compile.ts";
export { ModelError } from "./model_error.ts";
export type { Params } from "./params.ts";
export { summaryOf } from "./summary.ts";
export type { Value } from "./tensor.ts";
export type * from "./types.ts";
