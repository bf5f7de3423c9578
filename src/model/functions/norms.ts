// abs, hypot, norm and huber. Each is convex, and rises with the size of each argument.

import { copyOf, maxAbs, nrm2 } from "../../linalg/mod.ts";
import { isConstant, magnitude, plus, signOf, times } from "../algebra/constants.ts";
import { formOf, type LinearForm } from "../algebra/linear_form.ts";
import type { Site } from "../algebra/site.ts";
import type { Constant } from "../algebra/tape.ts";
import { scalar, type Tensor } from "../algebra/tensor.ts";
import { hyperbolaTerm, powerTerm } from "../lowering/convex/curves.ts";
import type { ConvexRules } from "../lowering/convex/rules.ts";
import {
  AFFINE,
  ANY_SIGN,
  CONVEX,
  type Guess,
  NONNEGATIVE,
} from "../lowering/convex/symbol_info.ts";
import { type GeometricRules, requirePosynomial } from "../lowering/geometric/rules.ts";
import { type Signomial, signomialOf } from "../lowering/geometric/signomial.ts";
import { fail, refuse } from "../model_error.ts";
import type { Node } from "../syntax/tree.ts";
import {
  type Atom,
  type AtomicFunction,
  type Call,
  type LanguageFunction,
  ONE_ARGUMENT,
  ONE_OR_MORE_ARGUMENTS,
  ONE_OR_TWO_ARGUMENTS,
} from "./definition.ts";
import { MAX } from "./extremes.ts";
import { AXIS } from "./reductions.ts";
import { spectralNorm } from "./spectra.ts";

/** A bound t on a norm starts at this multiple of the norm, well inside its constraint. */
const STARTING_MULTIPLE = 2;
const aboveMagnitude: Guess = ([u]) => STARTING_MULTIPLE * Math.abs(u);
const aboveNorm: Guess = (u) => STARTING_MULTIPLE * euclideanNorm(u);

/** Below this, a norm taken as the root of a sum of squares may have lost digits to underflow. */
const SMALLEST_PLAIN_NORM = 1e-140;

export const ABS: AtomicFunction = {
  name: "abs",
  arity: ONE_ARGUMENT,
  expand: (call) => call.elementwise(ABS, call.arguments()),

  evaluate([u], slopes) {
    slopes[0] = Math.sign(u);
    return Math.abs(u);
  },

  convex(args, site, rules) {
    const x = formOf(args[0]);
    const sign = rules.symbols.sign(x);
    if (sign !== 0) return rules.scale(x, sign);
    return boundMagnitude(rules.magnitudeArgument(x, site.node), site, rules);
  },

  geometric([x], { node }) {
    const u = signomialOf(x);
    requirePosynomial(u, node);
    return u;
  },
};

/** The root of the sum of the squares of its arguments. */
export const HYPOT: AtomicFunction = {
  name: "hypot",
  arity: ONE_OR_MORE_ARGUMENTS,
  expand: (call) => call.elementwise(HYPOT, call.arguments()),

  evaluate(args, slopes) {
    const norm = euclideanNorm(args);
    for (let k = 0; k < args.length; k++) slopes[k] = args[k] === 0 ? 0 : args[k] / norm;
    return norm;
  },

  convex(args, site, rules) {
    const { node } = site;
    const forms = args.map((arg) => rules.magnitudeArgument(formOf(arg), node));
    const varying = forms.filter(({ ids }) => ids.length > 0);
    const constantSquares = varying.length > 1
      ? 0
      : args.filter(isConstant).reduce<Constant>((sum, u) => plus(sum, times(u, u)), 0);

    // sqrt(c + u^2) with c > 0 has no kink, so it can do without a cone.
    const isSmooth = varying.length === 1 && signOf(constantSquares) > 0;
    if (!isSmooth || rules.preferredForm === "conic") return boundInCone(forms, site, rules);

    const term = hyperbolaTerm(varying[0], constantSquares);
    return rules.symbols.addTerm(term, CONVEX, NONNEGATIVE, node);
  },

  geometric: (args, { node }, rules) => normOfPosynomials(2, args, node, rules),
};

/** The p-norm. Of a whole matrix, norm(X) is the Frobenius norm and norm(X, 2) the spectral. */
export const NORM: LanguageFunction = {
  name: "norm",
  arity: ONE_OR_TWO_ARGUMENTS,
  second: "p",
  keywords: AXIS,
  expand(call) {
    const x = call.argument(0);
    const axis = call.axis(x);
    const p = orderOfNorm(call);
    if (call.written.length > 1 && axis === undefined && x.shape.length > 1) {
      if (p === 2 && x.shape.length === 2) return spectralNorm(call, x);
      fail(
        call.node,
        "this norm of a matrix is ambiguous; write sum(abs(X)) or max(abs(X)), or name an axis",
      );
    }

    return normOfEntries(call, x, p);
  },
};

/** As in CVXPY, these take a matrix entry by entry. */
export const NORM1 = /* @__PURE__ */ defineNorm("norm1", 1);
export const NORM_INF = /* @__PURE__ */ defineNorm("norm_inf", Infinity);

/** u^2 for |u| <= M, and 2 M |u| - M^2 beyond. */
export const HUBER: AtomicFunction = {
  name: "huber",
  arity: ONE_OR_TWO_ARGUMENTS,
  second: "M",
  expand: (call) =>
    call.elementwise(HUBER, [
      call.argument(0),
      call.written.length > 1 ? call.argument(1) : scalar(1),
    ]),

  evaluate([u, M], slopes) {
    const inner = Math.min(Math.abs(u), M);
    slopes[0] = 2 * inner * Math.sign(u);
    slopes[1] = 2 * (Math.abs(u) - inner);
    return M >= 0 ? inner * (2 * Math.abs(u) - inner) : NaN;
  },

  // It is the least (u - w)^2 + 2 M |w|. The rows of |w| have no terms for a large M to magnify.
  convex([x, M], site, rules) {
    const { node } = site;
    if (!isConstant(M) || signOf(M) < 0) refuse(node, "huber needs a constant M of at least 0");
    const u = rules.magnitudeArgument(formOf(x), node);
    const w = rules.symbols.addAuxiliary(AFFINE, ANY_SIGN, node);
    const square = rules.symbols.addTerm(
      powerTerm(rules.difference(u, w), 2),
      CONVEX,
      NONNEGATIVE,
      node,
    );
    const rest = rules.lower(ABS, [w], site);
    return rules.sum.add(square, 1).add(rest, times(M, 2)).take();
  },
};

function defineNorm(name: string, p: number): LanguageFunction {
  return {
    name,
    arity: ONE_ARGUMENT,
    keywords: AXIS,
    expand: (call) => normOfEntries(call, call.argument(0), p),
  };
}

function normOfEntries<S>(call: Call<S>, x: Tensor<S>, p: number): Tensor<S> {
  const axis = call.axis(x);
  if (p === 1) return call.sum(call.elementwise(ABS, [x]), axis);
  const atom = p === Infinity ? MAX : p === 2 ? HYPOT : powerNorm(p);
  const entries = p === Infinity ? call.elementwise(ABS, [x]) : x;
  return call.reduce(entries, axis, (lane) => call.apply(atom, lane));
}

function orderOfNorm<S>(call: Call<S>): number {
  const written = call.written.at(1);
  if (!written) return 2;
  if (written.kind === "name" && written.text === "inf") return Infinity;

  const order = call.number(1);
  if (order < 1) fail(written, "the order of a norm is at least 1, or inf");
  return order;
}

/** For 1 < p: |u| <= t exactly when |u_k| <= r_k^(1/p) t^(1 - 1/p) for some r with a sum of t. */
function powerNorm(p: number): Atom {
  return {
    name: "norm",

    evaluate(args, slopes) {
      const largest = maxAbs(copyOf(args));
      const norm = largest &&
        largest * args.reduce((sum, u) => sum + Math.abs(u / largest) ** p, 0) ** (1 / p);
      for (const [k, u] of args.entries()) {
        slopes[k] = u && Math.sign(u) * Math.abs(u / norm) ** (p - 1);
      }
      return norm;
    },

    convex(args, site, rules) {
      const { symbols, program, sum } = rules;
      const { node } = site;
      const t = symbols.addAuxiliary(CONVEX, NONNEGATIVE, node);
      const r = args.map(() => symbols.addAuxiliary(AFFINE, NONNEGATIVE, node));
      for (const [k, u] of args.entries()) {
        program.addPowerCone(1 / p, r[k], t, rules.magnitudeArgument(formOf(u), node));
      }
      for (const share of r) sum.add(share, 1);
      program.addInequality(formOf(sum.add(t, -1).take()));
      return t;
    },

    geometric: (args, { node }, rules) => normOfPosynomials(p, args, node, rules),
  };
}

function normOfPosynomials(
  p: number,
  args: readonly (Signomial | Constant)[],
  node: Node,
  rules: GeometricRules,
): Signomial {
  const magnitudes = args.map((arg) => signomialOf(isConstant(arg) ? magnitude(arg) : arg))
    .filter((u) => u.length > 0);
  return rules.power(magnitudes.flatMap((u) => rules.power(u, p, node)), 1 / p, node);
}

/** A new variable t with |u| <= t, which is u <= t and -u <= t. */
function boundMagnitude(u: LinearForm, site: Site, rules: ConvexRules): LinearForm {
  const { symbols, program } = rules;
  const t = symbols.addAuxiliary(CONVEX, NONNEGATIVE, site.node, aboveMagnitude, [u]);
  program.addInequality(rules.difference(u, t));
  program.addInequality(formOf(rules.sum.add(u, -1).add(t, -1).take()));
  return t;
}

/** A new variable t, with (t, u) in a second-order cone: |u| <= t. */
function boundInCone(u: readonly LinearForm[], site: Site, rules: ConvexRules): LinearForm {
  const { symbols, program } = rules;
  const t = symbols.addAuxiliary(CONVEX, NONNEGATIVE, site.node, aboveNorm, u);
  program.addCone("secondOrder", [t].concat(u));
  return t;
}

function euclideanNorm(values: readonly number[]): number {
  const norm = Math.sqrt(values.reduce((sum, u) => sum + u * u, 0));
  return norm > SMALLEST_PLAIN_NORM && norm < Infinity ? norm : nrm2(copyOf(values));
}
