import { type ConeShape, LAST_NEWTON_STEP, MOST_NEWTON_STEPS } from "./shape.ts";

/**
 * The closure of v exp(u / v) <= w with v > 0, that is u <= phi = v log(w / v). Its dual is the
 * closure of -a exp(b / a - 1) <= c with a < 0.
 */
export const EXPONENTIAL: ConeShape = {
  i: 1,
  j: 2,
  k: 0,
  signs: [-1],
  weightI: 1,
  weightJ: 1,
  centre: [-0.8278383990656786, 0.8051020015847954, 1.290927709856958],

  evaluate(v, w, graph): void {
    const log = Math.log(w / v);
    graph.phi = v * log;
    graph.phiI = log - 1;
    graph.phiJ = v / w;
    graph.kappa = v;
    graph.kappaI = 1;
    graph.kappaJ = 0;
  },

  isInterior(a, b, c, side): boolean {
    if (side === "primal") return b > 0 && c > 0 && b * Math.log(c / b) > a;
    return a < 0 && c > 0 && dualMargin(a, b, c) > 0;
  },

  missesFace: (a, b, c, side) => c === 0 && (side === "primal" ? b : a) !== 0,

  /** With v = -1 / (a r), the equations come down to r + log(1 + r) = the dual margin. */
  shadowOf(z, x): void {
    const a = z[0];
    const c = z[2];
    const margin = dualMargin(a, z[1], c);
    // The left side is concave and rising, so Newton's steps from below never overshoot.
    let r = margin / 2;
    for (let count = 0; count < MOST_NEWTON_STEPS; count++) {
      const step = (margin - r - Math.log1p(r)) * (1 + r) / (2 + r);
      r += step;
      if (!(step > LAST_NEWTON_STEP * r)) break;
    }
    x[1] = -1 / (a * r);
    x[2] = (1 + 1 / r) / c;
    x[0] = x[1] * Math.log(x[2] / x[1]) + 1 / a;
  },
};

function dualMargin(a: number, b: number, c: number): number {
  return 1 - b / a - Math.log(-a / c);
}
