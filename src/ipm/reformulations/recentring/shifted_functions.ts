import { type LinearMap, zeros } from "../../../linalg/mod.ts";
import type { Curvature, Evaluation, Functions } from "../../program/program.ts";
import { sizeTermsByDerivatives } from "../../program/tangent_minorant.ts";

/** f(origin + u), for functions that cannot be rewritten. */
export class ShiftedFunctions implements Functions {
  readonly kind: Functions["kind"];
  readonly constraints: number;

  constructor(private readonly inner: Functions, readonly origin: Float64Array) {
    this.kind = inner.kind;
    this.constraints = inner.constraints;
  }

  newEvaluation(): Evaluation {
    return new ShiftedEvaluation(this.inner.newEvaluation(), this.origin);
  }

  newCurvature(): Curvature {
    const inner = this.inner.newCurvature();
    return {
      hessian: inner.hessian,
      update: (at: ShiftedEvaluation, weight, z, mu) => inner.update(at.inner, weight, z, mu),
      minorant: (at: ShiftedEvaluation) => inner.minorant(at.inner, at.x),
    };
  }
}

class ShiftedEvaluation implements Evaluation {
  readonly values: Float64Array;
  readonly gradient: Float64Array;
  readonly x: Float64Array;

  constructor(readonly inner: Evaluation, private readonly origin: Float64Array) {
    this.values = inner.values;
    this.gradient = inner.gradient;
    this.x = zeros(origin.length);
  }

  get objective(): number {
    return this.inner.objective;
  }

  get jacobian(): LinearMap {
    return this.inner.jacobian;
  }

  evaluate(u: Float64Array): boolean {
    for (let j = 0; j < u.length; j++) this.x[j] = this.origin[j] + u[j];
    return this.inner.evaluate(this.x);
  }

  differentiate(): boolean {
    return this.inner.differentiate();
  }

  sizeTerms(u: Float64Array, sizes: Float64Array): void {
    sizeTermsByDerivatives(this, u, sizes);
  }
}
