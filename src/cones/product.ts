import { type Scaling, zeros } from "../linalg/mod.ts";
import type { Budget } from "../support/mod.ts";
import type { Cone, ConeSizes, Scale } from "./cone.ts";
import { Orthant } from "./orthant.ts";
import { SecondOrderCone } from "./second_order.ts";
import { SemidefiniteCone, SquareWorkspace } from "./semidefinite.ts";

/** The number of rows that the cones take up. */
export function coneLength({ l, q, s }: ConeSizes): number {
  let length = l;
  for (const size of q) length += size;
  for (const order of s) length += order * order;
  return length;
}

/** The cone of all slacks: one for each nonlinear constraint, then the cones of `dims`. */
export class ProductCone {
  readonly size: number;
  readonly degree: number = 0;
  readonly orthant: Orthant;
  readonly secondOrder: SecondOrderCone[] = [];
  readonly semidefinite: SemidefiniteCone[] = [];
  readonly identity: Float64Array;
  /** The scaled point W z = W^-T s. */
  readonly lambda: Float64Array;
  /** The work of one iteration inside the cones. */
  readonly work: number = 0;
  private readonly parts: Cone[];

  constructor(private readonly nonlinear: number, dims: ConeSizes, budget: Budget) {
    this.size = nonlinear + coneLength(dims);
    budget.reserve(40 * this.size + 600 * (dims.q.length + dims.s.length), "its cones");
    let at = nonlinear + dims.l;
    this.orthant = new Orthant(at);
    const w = zeros(dims.q.length > 0 ? this.size : 0);
    const workspaces = new Map<number, SquareWorkspace>();
    for (const size of dims.q) {
      this.secondOrder.push(new SecondOrderCone(at, size, w));
      at += size;
    }
    for (const order of dims.s) {
      if (!workspaces.has(order)) {
        budget.reserve(40 * order * order, "its cones");
        workspaces.set(order, new SquareWorkspace(order));
      }
      this.semidefinite.push(new SemidefiniteCone(at, order, workspaces.get(order)!));
      this.work += 90 * order ** 3 + 20000;
      at += order * order;
    }
    this.parts = [this.orthant as Cone].concat(this.secondOrder, this.semidefinite);
    this.identity = zeros(this.size);
    this.lambda = zeros(this.size);
    for (const part of this.parts) {
      part.writeIdentity(this.identity);
      this.degree += part.degree;
    }
  }

  /** Where the semidefinite blocks begin. */
  get semidefiniteAt(): number {
    return this.semidefinite.length > 0 ? this.semidefinite[0].at : this.size;
  }

  updateScaling(s: Float64Array, z: Float64Array): boolean {
    const { parts, lambda } = this;
    for (let k = 0; k < parts.length; k++) if (!parts[k].updateScaling(s, z, lambda)) return false;
    return true;
  }

  scale(u: Float64Array, v: Float64Array, form: Scale): void {
    const { parts } = this;
    for (let k = 0; k < parts.length; k++) parts[k].scale(u, v, form);
  }

  linearize(
    target: number,
    weight: number,
    ds: Float64Array,
    dz: Float64Array,
    q: Float64Array,
  ): void {
    const { parts, lambda } = this;
    for (let k = 0; k < parts.length; k++) parts[k].linearize(lambda, target, weight, ds, dz, q);
  }

  /** Fills `rates`, and returns the longest step along the scaled d that stays in the cone. */
  stepToBoundary(d: Float64Array, rates: Float64Array): number {
    const { parts, lambda } = this;
    for (let k = 0; k < parts.length; k++) parts[k].relativeRates(lambda, d, rates);
    let fastest = 0;
    for (let i = 0; i < rates.length; i++) if (rates[i] < -fastest) fastest = -rates[i];
    return 1 / fastest;
  }

  envelope(sizes: Float64Array): void {
    for (const part of this.parts) part.envelope(sizes);
  }

  /** A copy of W in the form that a user's KKT solver receives. */
  exportScaling(): Scaling {
    const { nonlinear, orthant: { d, inverseD } } = this;
    return {
      dnl: d.slice(0, nonlinear),
      dnli: inverseD.slice(0, nonlinear),
      d: d.slice(nonlinear),
      di: inverseD.slice(nonlinear),
      beta: this.secondOrder.map((cone) => cone.beta),
      v: this.secondOrder.map(({ at, size, w }) => {
        const norm = Math.sqrt(2 * (w[at] + 1));
        return w.slice(at, at + size).map((value, i) => (i === 0 ? value + 1 : value) / norm);
      }),
      r: this.semidefinite.map(({ order, r }) => ({ rows: order, cols: order, data: r.slice() })),
      rti: this.semidefinite.map(({ order, rti }) => ({
        rows: order,
        cols: order,
        data: rti.slice(),
      })),
    };
  }
}
