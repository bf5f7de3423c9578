import { copyOf } from "../../../linalg/mod.ts";
import { formOf, valueAt, weightOf } from "../../algebra/linear_form.ts";
import { evaluateInside, valueOf } from "../../algebra/tape.ts";
import { evaluateCurve, type SmoothTerm } from "./curves.ts";
import { logDeterminant } from "./log_determinant.ts";
import type { SymbolInfo } from "./symbols.ts";

const UNUSED_DERIVATIVES = /* @__PURE__ */ new Float64Array(2);

export function termValue(term: SmoothTerm, values: readonly number[]): number {
  const { curve, argument, partner, entries } = term;
  const p = valueOf(term.parameter);
  if (entries) return logDeterminant(p, copyOf(entries.map((entry) => valueAt(entry, values))));
  const v = partner ? valueAt(partner, values) : 0;
  return evaluateCurve(curve, valueAt(argument, values), p, v, UNUSED_DERIVATIVES);
}

/**
 * The values at x with which every form equals the expression that it was written for. x alone does
 * not give them, since a bound on an atom that has no price need not be tight.
 */
export function valuesAsWritten(
  symbols: readonly SymbolInfo[],
  columnOf: readonly number[],
  x: Float64Array,
): number[] {
  const values: number[] = [];
  for (const [id, { term, meaning }] of symbols.entries()) {
    values.push(0);
    if (meaning) {
      const { atom, args, form } = meaning;
      const value = evaluateInside(atom, args.map((arg) => valueAt(formOf(arg), values)), []);
      values[id] = (value - valueAt(form, values)) / valueOf(weightOf(form, form.ids.indexOf(id)));
    } else {
      values[id] = term ? termValue(term, values) : x[columnOf[id]];
    }
    if (!Number.isFinite(values[id])) values[id] = 0;
  }
  return values;
}
