// The atoms behind the operators "*", "/" and "^", and the functions that are powers.

import { formOf, type FormOrNumber, type LinearForm } from "../algebra/linear_form.ts";
import type { Site } from "../algebra/site.ts";
import { scalar } from "../algebra/tensor.ts";
import { powerTerm } from "../lowering/convex/curves.ts";
import { heldArgument, repelledArgument } from "../lowering/convex/domains.ts";
import type { ConvexRules } from "../lowering/convex/rules.ts";
import { AFFINE, CONCAVE, CONVEX, NONNEGATIVE } from "../lowering/convex/symbols.ts";
import { refuseAsNotGeometric, requirePosynomial } from "../lowering/geometric/rules.ts";
import { signomialOf } from "../lowering/geometric/signomial.ts";
import { refuse } from "../model_error.ts";
import type { Node } from "../syntax/tree.ts";
import {
  type Atom,
  type AtomicFunction,
  type LanguageFunction,
  ONE_ARGUMENT,
} from "./definition.ts";
import { EXP } from "./exponentials.ts";

const ROOT_HINT =
  "; write hypot(a, b) or norm(x) for the root of a sum of squares, or square both sides";

/** The product of two scalars, neither of which is a plain number. */
export const TIMES: Atom = {
  name: "times",

  evaluate([a, b], slopes) {
    slopes[0] = b;
    slopes[1] = a;
    return a * b;
  },

  // The one product that is accepted is x y with y = ratio x, as ratio x^2.
  convex(args, site, rules) {
    const x = formOf(args[0]);
    const y = formOf(args[1]);
    const ratio = y.weights[0] / x.weights[0];
    const remainder = rules.sum.add(x, ratio).add(y, -1).take();
    if (remainder === 0) return rules.scale(constantPower(x, 2, site, rules), ratio);

    refuse(
      site.node,
      "this cannot be shown convex: it multiplies or divides two expressions with variables. " +
        "Use sumsq, quadform(x, P) or relentropy, " +
        'or declare every variable "positive" for a geometric program',
    );
  },

  geometric: ([x, y], { node }, rules) => rules.times(signomialOf(x), signomialOf(y), node),
};

export const POWER: Atom = {
  name: "power",

  evaluate([base, exponent], slopes) {
    const value = base ** exponent;
    slopes[0] = exponent === 0 ? 0 : exponent * base ** (exponent - 1);
    slopes[1] = value === 0 ? 0 : value * Math.log(base);
    return value;
  },

  convex([base, exponent], site, rules) {
    if (typeof exponent === "number") return constantPower(formOf(base), exponent, site, rules);
    if (typeof base !== "number" || base <= 0) {
      refuse(site.node, "a variable exponent needs a positive constant base");
    }
    // a^x = exp(x log a)
    return EXP.convex([rules.scale(exponent, Math.log(base))], site, rules);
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
    const u = repelledArgument(rules, affine, INVPOS.name, site);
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

export const SUMSQ: LanguageFunction = {
  name: "sumsq",
  arity: ONE_ARGUMENT,
  expand(call) {
    const squares = call.elementwise(POWER, [call.argument(0), scalar(2)]);
    return call.total(squares);
  },
};

/** x^p in a convex program. */
function constantPower(x: LinearForm, p: number, site: Site, rules: ConvexRules): FormOrNumber {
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
function powerOfNonnegative(x: LinearForm, p: number, site: Site, rules: ConvexRules): LinearForm {
  const { node } = site;

  // For p > 1, a convex x is allowed only if it is known to be nonnegative, as the domain x >= 0
  // would otherwise not be a convex set.
  let allowed = AFFINE;
  if (p < 1) allowed = CONCAVE;
  else if (rules.symbols.sign(x) > 0) allowed = CONVEX;
  const affine = rules.affineArgument(x, allowed, node, p === 0.5 ? ROOT_HINT : "");

  const inDomain = p < 0 ? repelledArgument : heldArgument;
  const u = inDomain(rules, affine, POWER.name, site);
  const curvature = p > 0 && p < 1 ? CONCAVE : CONVEX;
  return rules.symbols.addTerm(powerTerm(u, p), curvature, NONNEGATIVE, node);
}

function refuseUnknownSign(p: number, node: Node): never {
  const operand = p === -1 ? "divisor" : "base";
  const remedy = p < 0 ? "invpos(u) for 1/u on u > 0" : `max(u, 0)^${p} or abs(u)^${p}`;
  refuse(
    node,
    `this cannot be shown convex: the sign of the ${operand} is not known. ` +
      `Declare it "positive", bound it, or write ${remedy}`,
  );
}
