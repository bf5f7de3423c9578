// max, min and their kin. Each of the two becomes a new variable t with a row for every argument:
// u_k <= t for max, and t <= u_k for min. The code is shared through `side`, which is 1 for max and
// -1 for min.

import { extremeConstant } from "../algebra/constants.ts";
import { formOf, type FormOrConstant, type LinearForm } from "../algebra/linear_form.ts";
import type { Site } from "../algebra/site.ts";
import type { Constant } from "../algebra/tape.ts";
import { scalar, type Tensor } from "../algebra/tensor.ts";
import type { ConvexRules } from "../lowering/convex/rules.ts";
import { CONVEX, NONNEGATIVE } from "../lowering/convex/symbol_info.ts";
import { type GeometricRules, requirePosynomial } from "../lowering/geometric/rules.ts";
import { isPosynomial, type Signomial, signomialOf } from "../lowering/geometric/signomial.ts";
import { fail } from "../model_error.ts";
import {
  type Atom,
  type AtomicFunction,
  type Call,
  type LanguageFunction,
  ONE_ARGUMENT,
  ONE_OR_MORE_ARGUMENTS,
  TWO_ARGUMENTS,
} from "./definition.ts";
import { AXIS, reduce } from "./reductions.ts";

/** Convex and rising. */
export const MAX = /* @__PURE__ */ defineExtreme("max", 1);
/** Concave and rising. */
export const MIN = /* @__PURE__ */ defineExtreme("min", -1);

/** max(x, 0) */
export const POS: LanguageFunction = {
  name: "pos",
  arity: ONE_ARGUMENT,
  expand: (call) => call.elementwise(MAX, [call.argument(0), scalar(0)]),
};

/** max(-x, 0) */
export const NEG: LanguageFunction = {
  name: "neg",
  arity: ONE_ARGUMENT,
  expand: (call) =>
    call.entrywise(call.arguments(), ([x]) => call.apply(MAX, [call.times(x, -1), 0])),
};

/** Of the k largest entries. A fraction of k takes that share of the next. Convex and rising. */
export const SUM_LARGEST = /* @__PURE__ */ defineExtremeSum("sum_largest", 1);
/** Of the k smallest. Concave and rising. */
export const SUM_SMALLEST = /* @__PURE__ */ defineExtremeSum("sum_smallest", -1);

function defineExtremeSum(name: string, side: number): LanguageFunction {
  return {
    name,
    arity: TWO_ARGUMENTS,
    second: "k",
    expand(call) {
      const { items } = call.argument(0);
      const k = call.number(1);
      if (!(k > 0)) fail(call.written[1], `this is ${k} but must be positive`);
      if (k >= items.length) return scalar(call.total(items));
      const signed = items.map((item) => call.times(item, side));
      return scalar(call.times(call.apply(sumOfLargest(name, k), signed), side));
    },
  };
}

/** The least k t + the sum of max(u_i - t, 0), which has t at the k-th largest u_i. */
function sumOfLargest(name: string, k: number): Atom {
  return {
    name,

    evaluate(args, slopes) {
      const falling = [...args.keys()].sort((a, b) => args[b] - args[a]);
      for (const [rank, i] of falling.entries()) slopes[i] = Math.min(1, Math.max(0, k - rank));
      return args.reduce((sum, u, i) => sum + slopes[i] * u, 0);
    },

    convex(args, site, rules) {
      const { symbols, program, sum } = rules;
      const { node } = site;
      const forms = args.map(formOf);
      for (const u of forms) rules.requireCurvature(u, CONVEX, this.name, node);

      const low = extremeConstant(forms.map((u) => symbols.lowest(u)), -1);
      const t = symbols.addAuxiliary(CONVEX, { low, high: Infinity }, node, largest, forms);
      const excesses = forms.map(() => symbols.addAuxiliary(CONVEX, NONNEGATIVE, node));
      for (const [i, excess] of excesses.entries()) {
        program.addInequality(rules.scale(excess, -1));
        program.addInequality(formOf(sum.add(forms[i], 1).add(t, -1).add(excess, -1).take()));
      }

      for (const excess of excesses) sum.add(excess, 1);
      return sum.add(t, k).take();
    },
  };
}

function defineExtreme(name: string, side: number): AtomicFunction {
  const definition = {
    name,
    arity: ONE_OR_MORE_ARGUMENTS,
    keywords: AXIS,
    expand,
    evaluate,
    convex,
    geometric,
  };

  /** Over the entries of one argument, or across several arguments for each entry. */
  function expand<S>(call: Call<S>): Tensor<S> {
    const args = call.arguments();
    if (args.length === 1) {
      return reduce(
        call,
        args[0],
        (call, lane) => call.apply(definition, lane),
        true,
      );
    }
    if (call.node.args.length > args.length) {
      fail(call.node, `${name} takes an axis only with one argument`);
    }
    return call.elementwise(definition, args);
  }

  function evaluate(args: readonly number[], slopes: number[]): number {
    const best = indexOfExtreme(args, side);
    for (let k = 0; k < args.length; k++) slopes[k] = k === best ? 1 : 0;
    return args[best];
  }

  function convex(args: readonly FormOrConstant[], site: Site, rules: ConvexRules): LinearForm {
    const { symbols, program } = rules;
    const { node } = site;
    const curvature = side;
    const forms = args.map(formOf);
    for (const u of forms) rules.requireCurvature(u, curvature, name, node);

    const low = extremeConstant(forms.map((u) => symbols.lowest(u)), side);
    const high = extremeConstant(forms.map((u) => symbols.highest(u)), side);
    const t = symbols.addAuxiliary(
      curvature,
      { low, high },
      node,
      side > 0 ? largest : smallest,
      forms,
    );

    for (const u of forms) program.addInequality(rules.difference(u, t, side));
    return t;
  }

  function geometric(
    args: readonly (Signomial | Constant)[],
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

    for (const u of args) rules.inequality(rules.difference(u, t, side), node);
    program.markAsBound(t, side, signomials);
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

function largest(values: readonly number[]): number {
  return values[indexOfExtreme(values, 1)];
}

function smallest(values: readonly number[]): number {
  return values[indexOfExtreme(values, -1)];
}
