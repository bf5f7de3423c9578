// log, entropy and relentropy, whose arguments must be positive.

import { isConstant, LOGARITHM, logOf, signOf, times } from "../algebra/constants.ts";
import { formOf, type LinearForm } from "../algebra/linear_form.ts";
import type { Site } from "../algebra/site.ts";
import { Curve, relativeEntropyTerm, smoothTerm } from "../lowering/convex/curves.ts";
import {
  addEdgeRow,
  confine,
  heldArgument,
  positiveCopy,
  repelledArgument,
} from "../lowering/convex/domains.ts";
import type { ConvexRules } from "../lowering/convex/rules.ts";
import { AFFINE, ANY_SIGN, CONCAVE, CONVEX } from "../lowering/convex/symbol_info.ts";
import { refuse } from "../model_error.ts";
import {
  type AtomicFunction,
  type LanguageFunction,
  ONE_ARGUMENT,
  TWO_ARGUMENTS,
} from "./definition.ts";

/** Concave and rising. */
export const LOG: AtomicFunction = {
  name: "log",
  arity: ONE_ARGUMENT,
  expand: (call) => call.elementwise(LOG, call.arguments()),

  evaluate: (args, slopes) => LOGARITHM.evaluate(args, slopes),

  convex([x], site, rules) {
    const affine = rules.affineArgument(formOf(x), CONCAVE, site.node);
    const u = repelledArgument(rules, affine, site.node);
    return rules.symbols.addTerm(smoothTerm(Curve.Log, u), CONCAVE, ANY_SIGN, site.node);
  },
};

/** -u log u, and 0 at 0. It is concave, and neither rising nor falling. */
export const ENTROPY: AtomicFunction = {
  name: "entropy",
  arity: ONE_ARGUMENT,
  expand: (call) => call.elementwise(ENTROPY, call.arguments()),

  evaluate([u], slopes) {
    slopes[0] = -Math.log(u) - 1;
    return u === 0 ? u : -u * Math.log(u);
  },

  convex: ([x], site, rules) => rules.scale(xLogX(formOf(x), site, rules), -1),
};

/** x log(x / y), and 0 at x = 0. It is jointly convex, and falling in y. */
export const RELENTROPY: AtomicFunction = {
  name: "relentropy",
  arity: TWO_ARGUMENTS,
  expand: (call) => call.elementwise(RELENTROPY, call.arguments()),

  evaluate([x, y], slopes) {
    slopes[0] = Math.log(x / y) + 1;
    slopes[1] = -x / y;
    if (x < 0 || y < 0) return NaN;
    return x === 0 ? x : x * Math.log(x / y);
  },

  convex([x, y], site, rules) {
    if ((isConstant(x) && signOf(x) < 0) || (isConstant(y) && signOf(y) <= 0)) {
      refuse(site.node, "relentropy needs x >= 0 and y > 0");
    }

    // With either argument constant, x log x - x log y has only terms of one argument.
    if (isConstant(y)) {
      const xLogXTerm = xLogX(formOf(x), site, rules);
      return formOf(rules.sum.add(xLogXTerm, 1).add(x, times(logOf(y), -1)).take());
    }
    if (isConstant(x)) {
      const logY = LOG.convex([y], site, rules);
      const logX = signOf(x) === 0 ? 0 : logOf(x);
      return rules.sum.add(logY, times(x, -1)).add(logX, x).take();
    }
    return jointRelativeEntropy(x, y, site, rules);
  },
};

/** x log(x / y) - x + y */
export const KL_DIV: LanguageFunction = {
  name: "kl_div",
  arity: TWO_ARGUMENTS,
  expand(call) {
    return call.entrywise(
      call.arguments(),
      ([x, y]) => call.plus(call.apply(RELENTROPY, [x, y]), call.plus(y, x, -1)),
    );
  },
};

/** Its slope at zero is infinite, but too faintly so to keep the steps off the edge. */
function xLogX(x: LinearForm, site: Site, rules: ConvexRules): LinearForm {
  const affine = rules.affineArgument(x, AFFINE, site.node);
  const u = heldArgument(rules, affine, site.node);
  return rules.symbols.addTerm(smoothTerm(Curve.XLogX, u), CONVEX, ANY_SIGN, site.node);
}

/** x and y may go to zero together, so neither is repelled from its edge, and each gets a row. */
function jointRelativeEntropy(
  x: LinearForm,
  y: LinearForm,
  { node }: Site,
  rules: ConvexRules,
): LinearForm {
  const u = confine(rules, rules.affineArgument(x, AFFINE, node), node);
  addEdgeRow(rules, u, node);

  // The term's Hessian is a block on two different variables.
  let affineY = rules.affineArgument(y, CONCAVE, node);
  if (affineY.ids[0] === u.ids[0]) affineY = positiveCopy(rules, affineY, node);
  const v = confine(rules, affineY, node);
  addEdgeRow(rules, v, node);

  return rules.symbols.addTerm(relativeEntropyTerm(u, v), CONVEX, ANY_SIGN, node);
}
