// A ratio as the whole objective. With variables n >= N + c d, and d for the divisor D, the least
// N/D + c is the least n/d, which routes/ratio.ts finds. A d that only bounds D is pressed on to it
// when N has the right sign: at most zero over a convex D, and at least zero over a concave one.

import { formOf } from "../../algebra/linear_form.ts";
import { valueOf } from "../../algebra/tape.ts";
import { refuse } from "../../model_error.ts";
import { type Paper, valueOfProduct } from "./paper/paper.ts";
import { lowerPart, type Ratio } from "./paper/ratios.ts";
import { AFFINE, ANY_SIGN, CONCAVE, CONVEX } from "./symbol_info.ts";

const HINT = "; a ratio is maximized as concave over convex, and minimized as convex over concave";
const SIGN_HINT = ", where its numerator is not negative";

export function minimizeRatio(paper: Paper, { numerator, divisor, constant, site }: Ratio): void {
  const { rules } = paper;
  const { symbols, program, sum } = rules;
  const [N, D] = [numerator, divisor].map((part) => formOf(lowerPart(paper, part, site)));
  rules.requireCurvature(N, CONVEX, "the numerator", undefined, HINT);
  const curvature = [AFFINE, CONVEX].find((wanted) => !symbols.offender(D, wanted)) ?? CONCAVE;
  rules.requireCurvature(D, curvature, "the divisor", undefined, HINT);
  if (curvature !== AFFINE && symbols.sign(N) === curvature) {
    const found = curvature === CONVEX ? "convex" : "concave";
    refuse(site.node, `this cannot be shown convex: its divisor is ${found}${HINT}${SIGN_HINT}`);
  }

  const [n, d] = [0, 1].map(() => symbols.addAuxiliary(AFFINE, ANY_SIGN, site.node));
  program.addInequality(formOf(sum.add(N, 1).add(d, constant).add(n, -1).take()));
  if (curvature === AFFINE) program.addEquality(rules.difference(D, d));
  else program.addInequality(rules.difference(D, d, curvature));
  program.functions[0] = n;
  program.ratio = {
    divisor: d.ids[0],
    curvature,
    valueAt: (values) =>
      valueOfProduct(numerator, values) / valueOfProduct(divisor, values) + valueOf(constant),
  };
}
