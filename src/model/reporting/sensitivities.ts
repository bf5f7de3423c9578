// d objective / d param: the Lagrangian's derivatives in the numbers of the lowered program, taken
// back along the tape to the params that those came from.

import { nested, type Value } from "../algebra/tensor.ts";
import type { Attempt } from "../routes/attempt.ts";
import type { ModelResult } from "../types.ts";

/** For the scalar params, and for the `wanted` ones. */
export function slopesAt(
  { lowering: { syntax, params, lowered }, outcome, slopesOfTerms }: Attempt,
  wanted: readonly string[],
): Pick<ModelResult, "sensitivities" | "gradients"> {
  const sensitivities: [string, number][] = [];
  const gradients: [string, Value][] = [];
  const reported = [...params.byName]
    .filter(([name, { shape }]) => shape.length === 0 || wanted.includes(name));
  if (reported.length > 0) {
    params.tape.clearAdjoints();
    lowered.differentiate(outcome, slopesOfTerms?.());
    params.tape.sweep(() => lowered.valuesOfSymbols(outcome.point.x));
  }

  for (const [name, param] of reported) {
    const items = param.items;
    if (items.some((item) => typeof item === "object" && item.isDiscrete)) continue;
    // In the model's own sense. Adding 0 turns -0 into 0.
    const slopes = nested(param.shape, (k) => {
      const item = items[k];
      return typeof item === "object" ? syntax.sense * item.adjoint + 0 : 0;
    });
    if (typeof slopes === "number") sensitivities.push([name, slopes]);
    if (wanted.includes(name)) gradients.push([name, slopes]);
  }
  return {
    sensitivities: Object.fromEntries(sensitivities),
    gradients: Object.fromEntries(gradients),
  };
}
