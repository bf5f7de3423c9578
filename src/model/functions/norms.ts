// abs, hypot and norm. Each is convex, and rises with the size of each argument.

import type { Outcome } from "../../ipm/mod.ts";
import { copyOf, nrm2 } from "../../linalg/mod.ts";
import { formOf, type LinearForm } from "../algebra/linear_form.ts";
import { type Site, siteKey } from "../algebra/site.ts";
import { hyperbolaTerm } from "../lowering/convex/curves.ts";
import type { ConvexRules } from "../lowering/convex/rules.ts";
import { CONVEX, NONNEGATIVE } from "../lowering/convex/symbols.ts";
import { requirePosynomial } from "../lowering/geometric/rules.ts";
import { signomialOf } from "../lowering/geometric/signomial.ts";
import { multiplierOf, multiplierShares } from "../lowering/lowered.ts";
import { fail } from "../model_error.ts";
import {
  type AtomicFunction,
  type Call,
  type LanguageFunction,
  ONE_ARGUMENT,
  ONE_OR_MORE_ARGUMENTS,
  ONE_OR_TWO_ARGUMENTS,
} from "./definition.ts";
import { MAX } from "./extremes.ts";

/** A bound t on a norm starts at this multiple of the norm, well inside its constraint. */
const STARTING_MULTIPLE = 2;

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

  // |u| <= t exactly when u <= t and -u <= t.
  convex(args, site, rules) {
    const { symbols, program } = rules;
    const x = formOf(args[0]);
    const sign = symbols.sign(x);
    if (sign !== 0) return rules.scale(x, sign);

    const u = rules.magnitudeArgument(x, site.node);
    const t = symbols.addAuxiliary(
      CONVEX,
      NONNEGATIVE,
      site.node,
      (valueOf) => STARTING_MULTIPLE * Math.abs(valueOf(u)),
    );
    const rows = [
      program.addInequality(rules.difference(u, t)),
      program.addInequality(formOf(rules.sum.add(u, -1).add(t, -1).take())),
    ];

    // With shares w and 1 - w on the slopes 1 and -1, the subgradient is 2 w - 1.
    const slopes = (outcome: Outcome): number[] => [2 * multiplierShares(rows, outcome)[0] - 1];
    program.pins.set(siteKey(ABS.name, site), { slopes });
    return t;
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
    let constantSquares = 0;
    for (const arg of args) {
      if (typeof arg === "number") constantSquares += arg * arg;
    }

    // sqrt(c + u^2) with c > 0 has no kink, so it can do without a cone.
    const isSmooth = varying.length === 1 && constantSquares > 0;
    if (!isSmooth || rules.preferredForm === "conic") return boundInCone(forms, site, rules);

    const term = hyperbolaTerm(varying[0], constantSquares);
    return rules.symbols.addTerm(term, CONVEX, NONNEGATIVE, node);
  },

  geometric(args, { node }, rules) {
    const nonzero = args.filter((arg) => arg !== 0);
    const squares = nonzero.flatMap((arg) => rules.power(signomialOf(arg), 2, node));
    return rules.power(squares, 0.5, node);
  },
};

export const NORM: LanguageFunction = {
  name: "norm",
  arity: ONE_OR_TWO_ARGUMENTS,
  expand(call) {
    const x = call.argument(0);
    const order = orderOfNorm(call);
    if (order === 2) return call.reduce(HYPOT, x);

    if (x.shape.length > 1) {
      fail(call.node, "this norm of a matrix is ambiguous; write sum(abs(X)) or max(abs(X))");
    }
    const magnitudes = call.elementwise(ABS, [x]);
    return order === 1 ? call.total(magnitudes) : call.reduce(MAX, magnitudes);
  },
};

/** 1, 2 or Infinity. */
function orderOfNorm<S>(call: Call<S>): number {
  const written = call.node.args.at(1);
  if (!written) return 2;
  if (written.text === "inf") return Infinity;

  const order = call.size(1);
  if (order !== 1 && order !== 2) fail(written, "the order of a norm is 1, 2 or inf");
  return order;
}

/** A new variable t, with (t, u) in a second-order cone: |u| <= t. */
function boundInCone(u: readonly LinearForm[], site: Site, rules: ConvexRules): LinearForm {
  const { symbols, program } = rules;
  const t = symbols.addAuxiliary(
    CONVEX,
    NONNEGATIVE,
    site.node,
    (valueOf) => STARTING_MULTIPLE * euclideanNorm(u.map(valueOf)),
  );
  const cone = program.addRow("secondOrder", [t].concat(u));

  // With the cone's multiplier (z_0, z_1), the subgradient of |u| is -z_1 / z_0.
  const slopes = (outcome: Outcome): number[] =>
    u.map((_, k) => -multiplierOf(cone, outcome, k + 1) / multiplierOf(cone, outcome));
  program.pins.set(siteKey(HYPOT.name, site), { slopes });
  return t;
}

function euclideanNorm(values: readonly number[]): number {
  const norm = Math.sqrt(values.reduce((sum, u) => sum + u * u, 0));
  return norm > SMALLEST_PLAIN_NORM && norm < Infinity ? norm : nrm2(copyOf(values));
}
