import type { DualPoint } from "../check/mod.ts";
import { ROUNDOFF } from "../program/roundoff.ts";

/**
 * Moves what is left of the gradient into the multipliers of plain bounds, wherever one can take it
 * and stay nonnegative (Neumaier and Shcherbina). That needs no factors, and lowers L by the slope
 * times the distance to the bound.
 */
export function absorbInBounds(dual: DualPoint): void {
  const { gradient, terms, multipliers: { zl } } = dual;
  const { G, dims } = dual.at.program;
  if (typeof G === "function") return;
  // A multiplier that can fall goes first, as that never makes the bound weaker.
  for (const mayRise of [false, true]) {
    for (let i = 0; i < dims.l; i++) {
      const k = G.rowStart[i];
      if (G.rowStart[i + 1] !== k + 1 || G.values[k] === 0) continue;
      const j = G.columns[k];
      if (Math.abs(gradient[j]) <= ROUNDOFF * terms[j]) continue;
      const change = Math.max(-zl[i], -gradient[j] / G.values[k]);
      if (change > 0 && !mayRise) continue;
      zl[i] += change;
      gradient[j] += change * G.values[k];
    }
  }
  dual.measure();
}
