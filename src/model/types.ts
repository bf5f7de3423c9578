// The public types of the model language.

import type { Options, Status } from "../problem/mod.ts";
import type { Value } from "./algebra/tensor.ts";
import type { Params } from "./data/data.ts";

/** The options of a model's solve. */
export interface ModelOptions extends Options {
  /** The array params to differentiate the objective by. */
  readonly gradients?: readonly string[];
  /** Whether the result has an object by label in place of each array that has labels. */
  readonly byLabel?: boolean;
}

/** Items by label, for a param. */
export type Keyed<Item> = Readonly<Record<string, Item>> | ReadonlyMap<string | number, Item>;

/** Records with these fields, and any others, for a size. */
export type Records<Fields> = readonly (Fields | (Fields & Readonly<Record<string, unknown>>))[];

/** A number, or an object of these by label. Which it is follows from the model. */
export type LabelledValue = number & { readonly [label: string]: LabelledValue };

/** The type of `values` under the option `byLabel`: each array is an object. */
export type ByLabel<Values> = {
  [Name in keyof Values]: Value extends Values[Name] ? LabelledValue : AsObjects<Values[Name]>;
};

/** Nested arrays as nested objects. */
export type AsObjects<T> = T extends readonly (infer Item)[] ? Record<string, AsObjects<Item>> : T;

/** The variables of a model whose types were not given. */
export type AnyValues = Readonly<Record<string, Value>>;

/**
 * For each axis of an array, the key of its labels in `labels`, or null. The last may be left out.
 */
export type SizeNames = readonly (string | null)[];

/** One relation of a constraint at the solution. A chain has one for each of its links. */
export interface ConstraintReport {
  /** Its label, or its own text. */
  readonly name: string;
  /** The line that it starts on, from 1. */
  readonly line: number;
  /** How many scalar relations it stands for. A matrix inequality is one. */
  readonly count: number;
  /** How many of them hold with no room to spare. */
  readonly binding: number;
  /** Its multiplier. Under `for`, a list with one for each turn. */
  readonly dual: Value;
  /** The sizes that `dual` runs over, if any has labels. */
  readonly sizes?: SizeNames;
}

/** The solution of a model, in its own names and units. */
export interface ModelResult<Values = AnyValues, Entry = Value> {
  /** How the solve ended. */
  readonly status: Status;
  /** What happened, naming the constraints in conflict or the variables that run away. */
  readonly message: string;
  /**
   * The optimal value. It is NaN when infeasible, and the limit that it tends to when unbounded.
   */
  readonly objective: number;
  /**
   * The variables: the solution, a feasible point when unbounded, the best iterate when unknown.
   */
  readonly values: Values;
  /** The value of each `let` that depends on a variable, at `values`. */
  readonly expressions: Readonly<Record<string, Entry>>;
  /** The labels of each size that has any, as in `{ foods: ["rice", "beans"] }`. */
  readonly labels: Readonly<Record<string, readonly string[]>>;
  /** Which labels go with each array: `{ servings: ["foods"] }` points to `labels.foods`. */
  readonly sizes: Readonly<Record<string, SizeNames>>;
  /** At an optimum, by label: the gain in the objective for each unit of loosening. */
  readonly duals: Readonly<Record<string, Entry>>;
  /** At an optimum, d objective / d param for each scalar param. */
  readonly sensitivities: Readonly<Record<string, number>>;
  /** At an optimum, the same for each entry of the params that the option `gradients` names. */
  readonly gradients: Readonly<Record<string, Entry>>;
  /** At an optimum, every constraint in the order of the text. */
  readonly constraints: readonly ConstraintReport[];
  /** The number of iterations taken. */
  readonly iterations: number;
  /** When unknown: whether the values pass the test for optimal with tolerances 100 times wider. */
  readonly nearlyOptimal?: boolean;
  /** When infeasible: the constraints that cannot hold together. */
  readonly conflict?: readonly string[];
  /** When infeasible: the lines that they stand on, from 1 and in ascending order. */
  readonly conflictLines?: readonly number[];
  /** When unbounded: the variables that run away. */
  readonly runaway?: readonly string[];
}

/** The same under the option `byLabel`. */
export type LabelledResult<Values = AnyValues> = ModelResult<ByLabel<Values>, LabelledValue>;

/** What a model turns into. */
export interface ModelSummary {
  /** The class of problem. */
  readonly class:
    | "geometric"
    | "linear"
    | "quadratic"
    | "second-order cone"
    | "semidefinite"
    | "convex";
  /** The number of scalar variables that were declared. */
  readonly variables: number;
  /** The number of scalar constraints that were written. A matrix inequality is one. */
  readonly constraints: number;
  /** The number of variables of the standard form, auxiliary ones included. */
  readonly solverVariables: number;
  /** The number of rows of the standard form. */
  readonly solverRows: number;
  /** The value of each scalar param. */
  readonly scalars: Readonly<Record<string, number>>;
}

/** A declared param. */
export interface ParamInfo {
  /** Its name. */
  readonly name: string;
  /** Its sizes as they are written, such as `["m", "n"]`. */
  readonly sizes: readonly string[];
  /** Whether a solve may leave it out. */
  readonly hasDefault: boolean;
  /** The size whose indices it holds, if it was declared with `in`. */
  readonly in?: string;
}

/** A model with its params, which keeps from each solve what speeds up the next. */
export interface Prepared<Input = Params, Result = ModelResult> {
  /**
   * Solves with these params changed, and the others as they last were. A change that throws is not
   * kept.
   */
  solve(changes?: Partial<Input>): Result;
}

/** A parsed model. It keeps nothing from one call to the next. */
export interface Model<Input = Params, Values = AnyValues> {
  /** The declared params, in order. */
  readonly params: readonly ParamInfo[];
  /** Solves the model, and answers by label. */
  solve(
    params: Input | undefined,
    options: ModelOptions & { byLabel: true },
  ): LabelledResult<Values>;
  /** Solves the model with these values in place of the params' defaults. */
  solve(params?: Input, options?: ModelOptions): ModelResult<Values>;
  /** Keeps the model ready for many solves, and answers by label. */
  prepare(
    params: Partial<Input> | undefined,
    options: ModelOptions & { byLabel: true },
  ): Prepared<Input, LabelledResult<Values>>;
  /** Keeps the model ready for many solves, each with some of these params changed. */
  prepare(params?: Partial<Input>, options?: ModelOptions): Prepared<Input, ModelResult<Values>>;
  /** Classifies the model, or throws as `solve` would, without solving it. */
  check(params?: Input): ModelSummary;
}
