import type { Hessian } from "../../kkt/mod.ts";
import { type LinearMap, zeros } from "../../linalg/mod.ts";
import type { Minorant } from "../standard_form/minorant.ts";
import type { Functions } from "../standard_form/program.ts";
import { sizeTermsByDerivatives } from "../standard_form/tangent_minorant.ts";

/** f(origin + u), for functions that cannot be rewritten. */
export class ShiftedFunctions implements Functions {
  readonly kind: Functions["kind"];
  readonly exponents = undefined;
  readonly values: Float64Array;
  readonly gradient: Float64Array;
  readonly hessian: Hessian;
  private readonly x: Float64Array;

  constructor(private readonly inner: Functions, private readonly origin: Float64Array) {
    this.kind = inner.kind;
    this.values = inner.values;
    this.gradient = inner.gradient;
    this.hessian = inner.hessian;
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

  differentiateTwice(weight: number, z: Float64Array, mu: number): boolean {
    return this.inner.differentiateTwice(weight, z, mu);
  }

  recession(): undefined {
    return undefined;
  }

  sizeTerms(u: Float64Array, sizes: Float64Array): void {
    sizeTermsByDerivatives(this, u, sizes);
  }

  minorant(): Minorant {
    return this.inner.minorant(this.x.slice());
  }
}
