import { ProductCone } from "../../cones/mod.ts";
import { Stacked } from "../../kkt/mod.ts";
import { absDot, addTermSizes, addTimes, addTransposeTimes, dot, zeros } from "../../linalg/mod.ts";
import type { Budget } from "../../support/mod.ts";
import type { Program } from "../standard_form/program.ts";
import { Units } from "../scaling/units.ts";

/** The memory that the method's vectors take for each variable and each row. */
const BYTES_PER_UNKNOWN = 130;

/** A primal-dual point of a program, with what every step of the method reads at it. */
export class Iterate {
  readonly cone: ProductCone;
  /** x, y and z. */
  readonly point: Stacked;
  /** The slacks, laid out like z. */
  readonly s: Float64Array;
  /** The dual residual in `x`, A x - b in `y`, and (f(x), G x - h) + s in `z`. */
  readonly residual: Stacked;
  readonly units: Units;
  /** The size of each entry of `point`: its unit, or the entry itself once that is larger. */
  readonly size: Stacked;
  gap = 0;

  constructor(readonly program: Program, readonly budget: Budget) {
    const { x0, b, h, dims } = program;
    const { values } = program.functions;
    budget.reserve(
      BYTES_PER_UNKNOWN * (x0.length + b.length + values.length + h.length),
      "its iterates",
    );
    this.cone = new ProductCone(values.length, dims, budget);
    this.point = new Stacked(x0.length, b.length, values.length, h.length);
    this.s = zeros(this.cone.size);
    this.residual = this.point.blank();
    this.size = this.point.blank();
    this.units = new Units(program, this.cone, this.point, this.s);
    this.point.x.set(x0);
  }

  /** The barrier parameter that the gap amounts to. */
  get mu(): number {
    return this.cone.degree > 0 ? this.gap / this.cone.degree : 0;
  }

  /** Evaluates the functions and their gradients at x. False outside the domain. */
  evaluate(): boolean {
    const { functions } = this.program;
    return functions.evaluate(this.point.x) && functions.differentiate();
  }

  /** Brings the residuals, the gap and the sizes up to date with the functions' last evaluation. */
  measure(): void {
    const { point, s, residual } = this;
    const { G, h, A, b } = this.program;
    const { gradient, values } = this.program.functions;
    const { x: dual, y: equalities, z: slacks } = residual;
    const m = values.length;
    for (let j = 0; j < dual.length; j++) dual[j] = gradient[j];
    this.addConstraintGradients(point, dual, 1);
    for (let i = 0; i < b.length; i++) equalities[i] = -b[i];
    addTimes(A, point.x, equalities, 1);
    for (let i = 0; i < m; i++) slacks[i] = values[i] + s[i];
    for (let i = 0; i < h.length; i++) slacks[m + i] = s[m + i] - h[i];
    addTimes(G, point.x, residual.zl, 1);
    this.gap = dot(s, point.z);
    this.measureSizes();
  }

  /** The unit of a multiplier is that of the objective over that of its row. */
  measureSizes(): void {
    const n = this.point.x.length;
    const point = this.point.all;
    const size = this.size.all;
    const unit = this.units.of.all;
    const { objective } = this.units;
    for (let j = 0; j < n; j++) size[j] = Math.max(unit[j], Math.abs(point[j]));
    for (let i = n; i < size.length; i++) {
      size[i] = Math.max(objective / unit[i], Math.abs(point[i]));
    }
  }

  /** v += alpha (Df' znl + G' zl + A' y) */
  addConstraintGradients({ y, znl, zl }: Stacked, v: Float64Array, alpha: number): void {
    const { functions, G, A } = this.program;
    addTransposeTimes(functions.jacobian, znl, v, alpha);
    addTransposeTimes(G, zl, v, alpha);
    addTransposeTimes(A, y, v, alpha);
  }

  /** v += |Df|' |znl| + |G|' |zl| + |A|' |y| */
  addGradientTerms({ y, znl, zl }: Stacked, v: Float64Array): void {
    const { functions, G, A } = this.program;
    addTermSizes(functions.jacobian, znl, v, true);
    addTermSizes(G, zl, v, true);
    addTermSizes(A, y, v, true);
  }
}

/** The sum of |multiplier| times |amount| over the rows. */
export function priceOf(amounts: Stacked, { y, z }: Stacked): number {
  return absDot(amounts.y, y) + absDot(amounts.z, z);
}
