import { copyOf } from "../../../linalg/mod.ts";
import { valueAt, weightOf } from "../../algebra/linear_form.ts";
import { evaluateInside, valueOf } from "../../algebra/tape.ts";
import { Curve, evaluateCurve } from "./curves.ts";
import { logDeterminant } from "./log_determinant.ts";
import type { Symbols } from "./symbols.ts";

const UNUSED_DERIVATIVES = /* @__PURE__ */ new Float64Array(2);

/** Where the symbols before it have these values. */
export function termValue(symbols: Symbols, id: number, values: ArrayLike<number>): number {
  const { curve, parameter } = symbols.all[id];
  const u = symbols.operandValues(id, values);
  if (curve === Curve.LogDeterminant) return logDeterminant(valueOf(parameter), copyOf(u));
  const v = u.length > 1 ? u[1] : 0;
  return evaluateCurve(curve!, u[0], valueOf(parameter), v, UNUSED_DERIVATIVES);
}

/**
 * The values at x with which every form equals the expression that it was written for. x alone does
 * not give them, since a bound on an atom that has no price need not be tight.
 */
export function valuesAsWritten(
  symbols: Symbols,
  columnOf: Int32Array,
  x: Float64Array,
): number[] {
  const values: number[] = [];
  for (const [id, { curve, atom }] of symbols.all.entries()) {
    values.push(0);
    if (atom) {
      const { args, form } = symbols.meaningOf(id, values);
      const value = evaluateInside(atom, args, []);
      values[id] = (value - valueAt(form, values)) / valueOf(weightOf(form, form.ids.indexOf(id)));
    } else {
      values[id] = curve === undefined ? x[columnOf[id]] : termValue(symbols, id, values);
    }
    if (!Number.isFinite(values[id])) values[id] = 0;
  }
  return values;
}
