// The model language. compiled_model.ts takes a model through these folders:
//
//     syntax/       text to a tree, with its names checked
//     data/         arrays, objects, records and tables to the params' values, lined up by label
//     evaluation/   the tree with its data to scalars, which go to a builder
//     functions/    each function of the language: its shapes, its value and its lowerings
//     lowering/     the convex and the geometric builder, each of which makes a standard form
//     routes/       the ways from a standard form to an outcome: as it is, by cones, or as a ratio
//     reporting/    the solver's outcome to a result in the model's own names and units
//     algebra/      the tensors and linear forms that the others work on

export { bracketed, type Value } from "./algebra/tensor.ts";
export { compile } from "./compile.ts";
export { CompiledModel, type SolvedModel } from "./compiled_model.ts";
export type { Params, ParamValue } from "./data/data.ts";
export { foldName, namesSize } from "./data/labels.ts";
export { Grid } from "./data/source.ts";
export { OF_DATA, type Square } from "./lowering/convex/squares/square.ts";
export { sumOfSquares } from "./lowering/convex/squares/sum_of_squares.ts";
export { ModelError } from "./model_error.ts";
export { type ModelSettings, readModelOptions } from "./options.ts";
export { entriesOf, type Entry, nameOf, sizesOf } from "./reporting/entries.ts";
export { summarizeProgram } from "./reporting/summary.ts";
export type * from "./types.ts";
