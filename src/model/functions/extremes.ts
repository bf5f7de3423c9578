// max and min. Each becomes a new variable t with a row for every argument: u_k <= t for max, and
// t <= u_k for min. The code is shared through `side`, which is 1 for max and -1 for min.

import { formOf, type FormOrNumber, type LinearForm } from "../algebra/linear_form.ts";
import { type Site, siteKey } from "../algebra/site.ts";
import type { Tensor } from "../algebra/tensor.ts";
import type { ConvexRules } from "../lowering/convex/rules.ts";
import { type GeometricRules, requirePosynomial } from "../lowering/geometric/rules.ts";
import { isPosynomial, type Signomial, signomialOf } from "../lowering/geometric/signomial.ts";
import { multiplierShares } from "../lowering/lowered.ts";
import { type AtomicFunction, type Call, ONE_OR_MORE_ARGUMENTS } from "./definition.ts";

/** Convex and rising. */
export const MAX = /* @__PURE__ */ defineExtreme("max", 1);
/** Concave and rising. */
export const MIN = /* @__PURE__ */ defineExtreme("min", -1);

function defineExtreme(name: string, side: number): AtomicFunction {
  const definition = { name, arity: ONE_OR_MORE_ARGUMENTS, expand, evaluate, convex, geometric };

  /** Over the entries of one argument, or across several arguments for each entry. */
  function expand<S>(call: Call<S>): Tensor<S> {
    const args = call.arguments();
    if (args.length === 1) return call.reduce(definition, args[0]);
    return call.elementwise(definition, args);
  }

  function evaluate(args: readonly number[], slopes: number[]): number {
    const best = indexOfExtreme(args, side);
    for (let k = 0; k < args.length; k++) slopes[k] = k === best ? 1 : 0;
    return args[best];
  }

  function convex(args: readonly FormOrNumber[], site: Site, rules: ConvexRules): LinearForm {
    const { symbols, program } = rules;
    const { node } = site;
    const curvature = side;
    const forms = args.map(formOf);
    for (const u of forms) rules.requireCurvature(u, curvature, name, node);

    const low = extremeOf(forms.map((u) => symbols.lowest(u)), side);
    const high = extremeOf(forms.map((u) => symbols.highest(u)), side);
    const t = symbols.addAuxiliary(
      curvature,
      { low, high },
      node,
      (valueOf) => extremeOf(forms.map(valueOf), side),
    );

    const rows = forms.map((u) => program.addInequality(rules.difference(u, t, side)));
    program.pins.set(siteKey(name, site), { slopes: (outcome) => multiplierShares(rows, outcome) });
    return t;
  }

  function geometric(
    args: readonly (Signomial | number)[],
    site: Site,
    rules: GeometricRules,
  ): Signomial {
    const { program } = rules;
    const { node } = site;
    const t = program.addVariable();

    // t is positive, so the extreme must be: one argument of a max, and every argument of a min.
    const signomials = args.map(signomialOf);
    if (side < 0 || !signomials.some(isPosynomial)) {
      for (const u of signomials) requirePosynomial(u, node);
    }

    const rows = args.map((u) => rules.inequality(rules.difference(u, t, side), node));
    program.pins.set(siteKey(name, site), { slopes: (outcome) => multiplierShares(rows, outcome) });
    program.markAsBound(t, side);
    return t;
  }

  return definition;
}

/** The first k at which side values[k] is largest. */
function indexOfExtreme(values: readonly number[], side: number): number {
  let best = 0;
  for (let k = 1; k < values.length; k++) {
    if (side * values[k] > side * values[best]) best = k;
  }
  return best;
}

function extremeOf(values: readonly number[], side: number): number {
  return values[indexOfExtreme(values, side)];
}
