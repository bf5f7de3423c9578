// exp, softplus and logsumexp. Each is convex and rising, so it takes convex arguments.

import { extremeConstant } from "../algebra/constants.ts";
import { formOf } from "../algebra/linear_form.ts";
import { Curve, smoothTerm } from "../lowering/convex/curves.ts";
import { CONVEX, type Guess, NONNEGATIVE } from "../lowering/convex/symbol_info.ts";
import { type AtomicFunction, ONE_ARGUMENT } from "./definition.ts";
import { AXIS, reduce } from "./reductions.ts";

/** exp(u + c) with c above this could overflow at the start, so it gets a variable for u + c. */
const LARGEST_OFFSET = 50;

/** How far above logsumexp(u) its bound t starts, so that the sum of exp(u - t) is below 1. */
const STARTING_MARGIN = 0.5;

export const EXP: AtomicFunction = {
  name: "exp",
  arity: ONE_ARGUMENT,
  expand: (call) => call.elementwise(EXP, call.arguments()),

  evaluate([u], slopes) {
    const value = Math.exp(u);
    slopes[0] = value;
    return value;
  },

  convex([x], { node }, rules) {
    let u = rules.affineArgument(formOf(x), CONVEX, node);
    if (u.constant > LARGEST_OFFSET) u = rules.copy(u, node, atMostZero);
    return rules.symbols.addTerm(smoothTerm(Curve.Exp, u), CONVEX, NONNEGATIVE, node);
  },
};

/** log(1 + e^u) */
export const SOFTPLUS: AtomicFunction = {
  name: "softplus",
  arity: ONE_ARGUMENT,
  expand: (call) => call.elementwise(SOFTPLUS, call.arguments()),

  evaluate([u], slopes) {
    const value = Math.max(u, 0) + Math.log1p(Math.exp(-Math.abs(u)));
    slopes[0] = Math.exp(u - value);
    return value;
  },

  convex([x], { node }, rules) {
    const u = rules.affineArgument(formOf(x), CONVEX, node);
    return rules.symbols.addTerm(smoothTerm(Curve.Softplus, u), CONVEX, NONNEGATIVE, node);
  },
};

/** The logarithm of the sum of e^u_k. */
export const LOGSUMEXP: AtomicFunction = {
  name: "logsumexp",
  arity: ONE_ARGUMENT,
  keywords: AXIS,
  expand: (call) =>
    reduce(
      call,
      call.argument(0),
      (call, lane) => call.apply(LOGSUMEXP, lane),
      false,
    ),

  evaluate(args, slopes) {
    const value = logSumExp(args);
    for (let k = 0; k < args.length; k++) slopes[k] = Math.exp(args[k] - value);
    return value;
  },

  // logsumexp(u) <= t exactly when the sum of exp(u_k - t) is at most 1, whose Hessian is sparse.
  convex(args, { node }, rules) {
    const { symbols, sum } = rules;
    const forms = args.map((arg) => rules.affineArgument(formOf(arg), CONVEX, node));

    // logsumexp(u) >= max(u)
    const low = extremeConstant(forms.map((u) => symbols.lowest(u)), 1);
    const t = symbols.addAuxiliary(
      CONVEX,
      { low, high: Infinity },
      node,
      aboveLogSumExp,
      forms,
    );

    const exponentials = forms.map((u) => {
      const term = smoothTerm(Curve.Exp, rules.difference(u, t));
      return symbols.addTerm(term, CONVEX, NONNEGATIVE, node);
    });
    for (const exponential of exponentials) sum.add(exponential, 1);
    sum.add(1, -1);
    rules.program.addInequality(formOf(sum.take()));
    return t;
  },
};

const atMostZero: Guess = ([value]) => Math.min(value, 0);
const aboveLogSumExp: Guess = (values) => logSumExp(values) + STARTING_MARGIN;

/** With the largest argument taken out, so that no exponential overflows. */
function logSumExp(args: readonly number[]): number {
  const largest = args.reduce((a, b) => Math.max(a, b));
  const total = args.reduce((sum, u) => sum + Math.exp(u - largest), 0);
  return largest + Math.log(total);
}
