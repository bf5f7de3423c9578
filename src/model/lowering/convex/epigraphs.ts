import { type FormAdder, formOf, type LinearForm, symbolForm } from "../../algebra/linear_form.ts";
import { valueOf } from "../../algebra/tape.ts";
import { Curve, type SmoothTerm } from "./curves.ts";

const ONE = /* @__PURE__ */ formOf(1);

/** Writes curves as cones. The forms here are in columns, not in symbols. */
export class Epigraphs {
  /** Forms that are at most zero. */
  readonly linear: LinearForm[] = [];
  /** The entries of the cones of each kind, end to end, and the exponent of each power cone. */
  readonly secondOrder: LinearForm[] = [];
  readonly exponential: LinearForm[] = [];
  readonly power: LinearForm[] = [];
  readonly exponents: number[] = [];
  readonly secondOrderSizes: number[] = [];

  /** New variables come after the first `variables`. */
  constructor(public variables: number, private readonly adder: FormAdder) {}

  /** A form that is at least a convex term, or at most a concave one, and can equal it. */
  bound({ curve, argument: u, parameter, partner }: SmoothTerm): LinearForm {
    const p = valueOf(parameter);
    if (curve === Curve.Linear) return u;
    const t = this.newVariable();
    if (curve === Curve.Exp) this.exponential.push(u, ONE, t);
    else if (curve === Curve.Log) this.exponential.push(t, ONE, u);
    else if (curve === Curve.Hyperbola) this.addSecondOrder([t, formOf(Math.sqrt(p)), u]);
    else if (curve === Curve.Softplus) this.boundSoftplus(u, t);
    else if (curve === Curve.Power) this.boundPower(u, p, t);
    // u log(u / v) <= t just when u exp(-t / u) <= v.
    else this.exponential.push(this.adder.sum([t], [-1]), u, partner ?? ONE);
    return t;
  }

  /** A variable that is at least the norm of these forms. */
  boundNorm(u: readonly LinearForm[]): LinearForm {
    const t = this.newVariable();
    this.addSecondOrder([t].concat(u));
    return t;
  }

  private addSecondOrder(entries: readonly LinearForm[]): void {
    for (const entry of entries) this.secondOrder.push(entry);
    this.secondOrderSizes.push(entries.length);
  }

  /** exp(u - t) + exp(-t) <= 1 */
  private boundSoftplus(u: LinearForm, t: LinearForm): void {
    const first = this.newVariable();
    const second = this.newVariable();
    this.exponential.push(
      this.adder.sum([u, t], [1, -1]),
      ONE,
      first,
      this.adder.sum([t], [-1]),
      ONE,
      second,
    );
    this.linear.push(this.adder.sum([first, second, ONE], [1, 1, -1]));
  }

  private boundPower(u: LinearForm, p: number, t: LinearForm): void {
    if (p > 1) this.addPowerCone(1 / p, t, ONE, u);
    else if (p > 0) this.addPowerCone(p, u, ONE, t);
    else this.addPowerCone(1 / (1 - p), t, u, ONE);
  }

  /** u^alpha v^(1 - alpha) >= |w| */
  private addPowerCone(alpha: number, u: LinearForm, v: LinearForm, w: LinearForm): void {
    this.exponents.push(alpha);
    this.power.push(u, v, w);
  }

  private newVariable(): LinearForm {
    return symbolForm(this.variables++);
  }
}
