import type { Change } from "../../../ipm/mod.ts";
import { addSparse, assign, copyOf, zeros } from "../../../linalg/mod.ts";
import type { TermSlopes } from "../lowered.ts";
import type { AffineRows, TracedArray } from "../param_map.ts";
import { Curve, evaluateCurve } from "./curves.ts";
import { logDeterminant, triangleSize } from "./log_determinant.ts";
import type { TermList } from "./term_list.ts";

/** A list of terms, with the numbers of it that depend on the params. */
export class TracedTerms {
  readonly terms: TermList;

  constructor(
    private readonly rows: AffineRows,
    private readonly scales: TracedArray,
    private readonly parameters: TracedArray,
    curve: Int32Array,
    firstTerm: Int32Array,
  ) {
    const { matrix: F, offsets: { values: g } } = rows;
    this.terms = { F, g, curve, scale: scales.values, parameter: parameters.values, firstTerm };
  }

  /** The first row is the linear part of the objective, which has no curvature. */
  refresh(): Change {
    const { rows, scales, parameters } = this;
    rows.offsets.refresh();
    const last = Math.max(rows.entries.refresh(), scales.refresh(), parameters.refresh());
    return last > 0 ? "curvature" : "vectors";
  }

  /** Hands down the derivatives of f_0 + z'f, by the terms' own slopes unless others are given. */
  pullBack(x: Float64Array, z: Float64Array, given?: TermSlopes): void {
    const { rows, scales, parameters, terms } = this;
    const arrays = [rows.entries, rows.offsets, scales, parameters];
    if (arrays.every(({ uses }) => uses.length === 0)) return;
    const u = copyOf(terms.g);
    addSparse(terms.F, x, u, 1);
    const slopes = given ?? slopesOfTerms(terms, u, z);
    rows.pullBack(slopes.arguments, x);
    scales.pullBack((k) => slopes.scales[k]);
    // Only that of sqrt(p + u^2) is traced.
    parameters.pullBack((k) =>
      terms.scale[k] * slopes.scales[k] / (2 * (terms.parameter[k] + u[k] * u[k]))
    );
  }
}

/** For the terms' arguments u, and the multipliers z of the constraints. */
export function slopesOfTerms(terms: TermList, u: Float64Array, z: Float64Array): TermSlopes {
  const { curve, scale, parameter, firstTerm } = terms;
  const slopes = { arguments: zeros(u.length), scales: zeros(u.length) };
  const derivatives = zeros(2);
  for (let i = 0; i <= z.length; i++) {
    const multiplier = i === 0 ? 1 : z[i - 1];
    for (let k = firstTerm[i]; k < firstTerm[i + 1] && multiplier !== 0; k++) {
      const weight = multiplier * scale[k];
      if (curve[k] === Curve.Partner) {
        slopes.arguments[k] = -weight * u[k - 1] / u[k];
      } else if (curve[k] === Curve.LogDeterminant) {
        const end = k + triangleSize(parameter[k]);
        const gradient = slopes.arguments.subarray(k, end);
        slopes.scales[k] = multiplier * logDeterminant(parameter[k], u.subarray(k, end), gradient);
        assign(gradient, gradient, weight);
      } else if (curve[k] !== Curve.MatrixEntry) {
        const v = curve[k] === Curve.RelativeEntropy ? u[k + 1] : 0;
        slopes.scales[k] = multiplier * evaluateCurve(curve[k], u[k], parameter[k], v, derivatives);
        slopes.arguments[k] = weight * derivatives[0];
      }
    }
  }
  return slopes;
}
