// The atoms behind the operators "*", "/" and "^", and the functions that are powers.

import { isConstant, logOf, RAISING, signOf } from "../algebra/constants.ts";
import { formOf, type FormOrConstant, type LinearForm } from "../algebra/linear_form.ts";
import type { Site } from "../algebra/site.ts";
import { describeShape, scalar, type Tensor } from "../algebra/tensor.ts";
import { powerTerm } from "../lowering/convex/curves.ts";
import { heldArgument, repelledArgument } from "../lowering/convex/domains.ts";
import type { ConvexRules } from "../lowering/convex/rules.ts";
import { AFFINE, CONCAVE, CONVEX, NONNEGATIVE } from "../lowering/convex/symbol_info.ts";
import { refuseAsNotGeometric, requirePosynomial } from "../lowering/geometric/rules.ts";
import { signomialOf } from "../lowering/geometric/signomial.ts";
import { fail, type Place, refuse } from "../model_error.ts";
import type { Node } from "../syntax/tree.ts";
import {
  type Atom,
  type AtomicFunction,
  type Call,
  type LanguageFunction,
  ONE_ARGUMENT,
  ONE_OR_TWO_ARGUMENTS,
  TWO_ARGUMENTS,
} from "./definition.ts";
import { EXP } from "./exponentials.ts";
import { AXIS } from "./reductions.ts";
import { productByHalves } from "./sums.ts";

const ROOT_HINT = "; under a root there must be something concave, or a sum of squares";

/** Ends each refusal of a product. */
export const PRODUCT_HINT = ". A ratio with a nonnegative divisor may be the whole objective, or " +
  "be compared with a constant; so may a product of nonnegative factors, from below";

/** The product of two scalars, neither of which is a constant. */
export const TIMES: Atom = {
  name: "times",

  evaluate([a, b], slopes) {
    slopes[0] = b;
    slopes[1] = a;
    return a * b;
  },

  // The products that are convex are those of lowering/convex/paper/.
  convex: (_, { node }) => refuseProduct(node),

  geometric: ([x, y], { node }, rules) => rules.times(signomialOf(x), signomialOf(y), node),
};

export const POWER: Atom = {
  name: "power",

  evaluate: (args, slopes) => RAISING.evaluate(args, slopes),

  convex([base, exponent], site, rules) {
    if (typeof exponent === "number") return constantPower(formOf(base), exponent, site, rules);
    if (!isConstant(base) || signOf(base) <= 0) {
      refuse(site.node, "a variable exponent needs a positive constant base");
    }
    // a^x = exp(x log a)
    return EXP.convex([rules.scale(exponent, logOf(base))], site, rules);
  },

  geometric([base, exponent], { node }, rules) {
    if (typeof exponent !== "number") refuseAsNotGeometric(node, "a variable exponent");
    return rules.power(signomialOf(base), exponent, node);
  },
};

/** 1 / u on u > 0. It is convex and falling. */
export const INVPOS: AtomicFunction = {
  name: "invpos",
  arity: ONE_ARGUMENT,
  expand: (call) => call.elementwise(INVPOS, call.arguments()),

  evaluate([u], slopes) {
    const value = u > 0 ? 1 / u : NaN;
    slopes[0] = -value * value;
    return value;
  },

  convex([x], site, rules) {
    const affine = rules.affineArgument(formOf(x), CONCAVE, site.node);
    const u = repelledArgument(rules, affine, site.node);
    return rules.symbols.addTerm(powerTerm(u, -1), CONVEX, NONNEGATIVE, site.node);
  },

  geometric([x], { node }, rules) {
    const divisor = signomialOf(x);
    requirePosynomial(divisor, node);
    return rules.power(divisor, -1, node);
  },
};

export const SQRT: LanguageFunction = {
  name: "sqrt",
  arity: ONE_ARGUMENT,
  expand: (call) => call.elementwise(POWER, [call.argument(0), scalar(0.5)]),
};

export const SQUARE: LanguageFunction = {
  name: "square",
  arity: ONE_ARGUMENT,
  expand: (call) => squaresOf(call),
};

export const SUMSQ: LanguageFunction = {
  name: "sumsq",
  arity: ONE_ARGUMENT,
  keywords: AXIS,
  expand(call) {
    const squares = squaresOf(call);
    return call.sum(squares, call.axis(squares));
  },
};

/** sumsq(x) / y on y > 0. */
export const QUAD_OVER_LIN: LanguageFunction = {
  name: "quad_over_lin",
  arity: TWO_ARGUMENTS,
  expand(call) {
    const y = call.argument(1);
    if (y.size !== 1) {
      fail(call.written[1], `this is ${describeShape(y.shape)} but must be a scalar`);
    }
    return scalar(call.times(call.total(squaresOf(call).items), call.apply(INVPOS, y.items)));
  },
};

/** The product of x_k^(p_k / sum(p)) on x >= 0. Without weights p, all are equal. */
export const GEO_MEAN: LanguageFunction = {
  name: "geo_mean",
  arity: ONE_OR_TWO_ARGUMENTS,
  second: "p",
  expand(call) {
    const { items } = call.argument(0);
    const weights = call.written.length > 1 ? call.constant(1).items : items.map(() => 1);
    const total = weights.reduce((sum, weight) => sum + weight, 0);
    if (weights.length !== items.length || !(total > 0) || weights.some((weight) => weight < 0)) {
      fail(
        call.node,
        "geo_mean needs some entries, and for each a weight of at least 0, not all 0",
      );
    }
    // The root keeps an entry in the domain, whatever its weight.
    const powers = items.map((item, k) =>
      call.apply(POWER, [call.apply(POWER, [item, 0.5]), 2 * weights[k] / total])
    );
    return scalar(productByHalves(call, powers));
  },
};

function squaresOf<S>(call: Call<S>): Tensor<S> {
  return call.elementwise(POWER, [call.argument(0), scalar(2)]);
}

export function refuseProduct(
  place: Place,
  reason: string = "it multiplies or divides two expressions with variables",
): never {
  refuse(place, `this cannot be shown convex: ${reason}${PRODUCT_HINT}`);
}

/** x^p in a convex program. */
function constantPower(x: LinearForm, p: number, site: Site, rules: ConvexRules): FormOrConstant {
  const { node } = site;
  if (p === 0) return 1;
  if (p === 1) return x;
  if (p > 0 && p % 2 === 0) {
    const u = rules.magnitudeArgument(x, node);
    return rules.symbols.addTerm(powerTerm(u, p), CONVEX, NONNEGATIVE, node);
  }

  // Any other whole power is defined on both sides of zero, with no one curvature over the two.
  if (Number.isInteger(p)) {
    const sign = rules.symbols.sign(x);
    if (sign === 0) refuseUnknownSign(p, node);
    if (sign < 0) {
      // x^p = (-1)^p (-x)^p
      const mirrored = constantPower(rules.scale(x, -1), p, site, rules);
      return rules.scale(mirrored, (-1) ** p);
    }
  }
  return powerOfNonnegative(x, p, site, rules);
}

/**
 * x^p on x >= 0. It is convex and falling for p < 0, concave and rising for 0 < p < 1, and convex
 * and rising for p > 1.
 */
export function powerOfNonnegative(
  x: LinearForm,
  p: number,
  site: Site,
  rules: ConvexRules,
): LinearForm {
  const { node } = site;

  // For p > 1, a convex x is allowed only if it is known to be nonnegative, as the domain x >= 0
  // would otherwise not be a convex set.
  let allowed = AFFINE;
  if (p < 1) allowed = CONCAVE;
  else if (rules.symbols.sign(x) > 0) allowed = CONVEX;
  const affine = rules.affineArgument(x, allowed, node, p === 0.5 ? ROOT_HINT : "");

  const inDomain = p < 0 ? repelledArgument : heldArgument;
  const u = inDomain(rules, affine, node);
  const curvature = p > 0 && p < 1 ? CONCAVE : CONVEX;
  return rules.symbols.addTerm(powerTerm(u, p), curvature, NONNEGATIVE, node);
}

function refuseUnknownSign(p: number, node: Node): never {
  const operand = p === -1 ? "divisor" : "base";
  const remedy = p < 0 ? "invpos(u) for 1/u on u > 0" : `max(u, 0)^${p} or abs(u)^${p}`;
  refuse(
    node,
    `this cannot be shown convex: the sign of the ${operand} is not known. ` +
      `Declare or bound each variable in it, set a "positive" variable equal to it, or write ${remedy}`,
  );
}
