// What the functions share that take all of an array, or one axis of it, to a number.

import type { Constant } from "../algebra/tape.ts";
import type { Tensor } from "../algebra/tensor.ts";
import { type Call, type Lane, type LanguageFunction, ONE_ARGUMENT } from "./definition.ts";

export const AXIS = ["axis"];

/** The number for the entries of one lane. */
export type OfLane = <S>(call: Call<S>, lane: Lane<S>) => S | Constant;

/** A function of all the entries of its argument, or of those along the axis that a call names. */
export function reduction(name: string, of: OfLane, foldsLoops: boolean = false): LanguageFunction {
  return {
    name,
    arity: ONE_ARGUMENT,
    keywords: AXIS,
    expand: (call) => reduce(call, call.argument(0), of, foldsLoops),
  };
}

export function reduce<S>(call: Call<S>, x: Tensor<S>, of: OfLane, foldsLoops: boolean): Tensor<S> {
  return call.reduce(x, reducedAxis(call, x, foldsLoops), (lane) => of(call, lane));
}

/** With `foldsLoops`, a loop of arrays gives one array, as the sum of matrices is a matrix. */
export function reducedAxis<S>(
  call: Call<S>,
  x: Tensor<S>,
  foldsLoops: boolean,
): number | undefined {
  const isLoop = foldsLoops && x.shape.length > 1 && call.written[0].kind === "generator";
  return call.axis(x) ?? (isLoop ? 0 : undefined);
}
