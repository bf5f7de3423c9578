import { type DenseMatrix, type Scaling, zeros } from "../linalg/mod.ts";
import type { Budget } from "../support/mod.ts";
import {
  type Cone,
  coneLength,
  type ConeSizes,
  type Scale,
  type Side,
  type SymmetricCone,
} from "./cone.ts";
import { EXPONENTIAL } from "./nonsymmetric/exponential.ts";
import { makeTriples, NonsymmetricCone } from "./nonsymmetric/nonsymmetric_cone.ts";
import { PowerShape } from "./nonsymmetric/power.ts";
import { Orthant } from "./orthant.ts";
import { SecondOrderCone } from "./second_order.ts";
import { SemidefiniteCone, SquareWorkspace } from "./semidefinite.ts";

/**
 * The memory for each slack, for each cone's objects, and for each entry of a `SquareWorkspace`.
 */
const BYTES = {
  perSlack: 40,
  perCone: 600,
  perWorkspaceEntry: 40,
};

/**
 * The work of one iteration in a semidefinite cone, which is that of its Cholesky factors,
 * eigenproblems and products: a multiple of order^3, and a fixed part for the calls.
 */
const SEMIDEFINITE_WORK = {
  perOrderCubed: 90,
  fixed: 20000,
};

/** The memory of an exponential or power cone, and the work of one iteration in it. */
const NONSYMMETRIC = {
  bytes: 1200,
  work: 30000,
};
/** In those cones, the step to the boundary is not followed beyond this. */
const LONGEST_STEP = 2;

/** The cone of all slacks: one for each nonlinear constraint, then the cones of `dims`. */
export class ProductCone {
  readonly size: number;
  readonly degree: number = 0;
  readonly orthant: Orthant;
  readonly secondOrder: SecondOrderCone[] = [];
  readonly semidefinite: SemidefiniteCone[] = [];
  readonly nonsymmetric: NonsymmetricCone[] = [];
  /** Where the second-order cones end. */
  readonly semidefiniteAt: number;
  /** All the cones after the orthant. */
  readonly curved: Cone[];
  readonly identity: Float64Array;
  /** The scaled point W z = W^-T s. */
  readonly lambda: Float64Array;
  /** The work of one iteration inside the cones. */
  readonly work: number = 0;
  private readonly parts: Cone[];
  private readonly symmetric: SymmetricCone[];

  constructor(private readonly nonlinear: number, dims: ConeSizes, budget: Budget) {
    this.size = nonlinear + coneLength(dims);
    const coneCount = dims.q.length + dims.s.length;
    budget.reserve(BYTES.perSlack * this.size + BYTES.perCone * coneCount, "its cones");

    this.orthant = new Orthant(nonlinear + dims.l);
    this.semidefiniteAt = this.addSecondOrder(this.orthant.size, dims.q);
    this.addSemidefinite(this.semidefiniteAt, dims.s, budget);
    this.addNonsymmetric(dims, budget);
    this.symmetric = [this.orthant, ...this.secondOrder, ...this.semidefinite];
    this.curved = [...this.secondOrder, ...this.semidefinite, ...this.nonsymmetric];
    this.parts = [this.orthant, ...this.curved];
    this.work = NONSYMMETRIC.work * this.nonsymmetric.length;
    for (const order of dims.s) {
      this.work += SEMIDEFINITE_WORK.perOrderCubed * order ** 3 + SEMIDEFINITE_WORK.fixed;
    }

    this.identity = zeros(this.size);
    this.lambda = zeros(this.size);
    for (const part of this.parts) {
      part.writeIdentity(this.identity);
      this.degree += part.degree;
    }
  }

  /** Computes W and lambda. False unless both s and z are interior. */
  updateScaling(s: Float64Array, z: Float64Array): boolean {
    const { parts, lambda } = this;
    for (let k = 0; k < parts.length; k++) {
      if (!parts[k].updateScaling(s, z, lambda)) return false;
    }
    return true;
  }

  /** |u|, raised to what is natural in each cone. */
  sizesOf(u: Float64Array): Float64Array {
    const sizes = zeros(u.length);
    for (let i = 0; i < u.length; i++) sizes[i] = Math.abs(u[i]);
    this.envelope(sizes);
    return sizes;
  }

  /** v := W'u, W^-1 u or W^-T u. v may be u. */
  scale(u: Float64Array, v: Float64Array, form: Scale): void {
    const { parts } = this;
    for (let k = 0; k < parts.length; k++) parts[k].scale(u, v, form);
  }

  /** Solves lambda o q = target e - lambda o lambda - weight (ds o dz) for q, cone by cone. */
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
  stepToBoundary(d: Float64Array, side: Side, rates: Float64Array): number {
    const { symmetric, nonsymmetric, lambda } = this;
    // 1 + alpha rate > 0 for every rate, so alpha < 1 / max(-rate).
    let fastest = 0;
    for (let k = 0; k < symmetric.length; k++) {
      const least = symmetric[k].relativeRates(lambda, d, rates);
      if (least < -fastest) fastest = -least;
    }
    if (nonsymmetric.length === 0) return 1 / fastest;

    let limit = Math.min(LONGEST_STEP, 1 / fastest);
    for (const part of nonsymmetric) limit = part.stepWithin(d, side, limit);
    return limit;
  }

  envelope(sizes: Float64Array): void {
    for (const part of this.parts) part.envelope(sizes);
  }

  spreadZeros(isZero: Int32Array): void {
    for (const part of this.curved) part.spreadZeros(isZero);
  }

  /** A copy of W in the form that a user's KKT solver receives. */
  exportScaling(): Scaling {
    const { nonlinear } = this;
    const { d, inverseD } = this.orthant;
    return {
      dnl: d.slice(0, nonlinear),
      dnli: inverseD.slice(0, nonlinear),
      d: d.slice(nonlinear),
      di: inverseD.slice(nonlinear),
      beta: this.secondOrder.map((cone) => cone.beta),
      v: this.secondOrder.map(reflectionVector),
      r: this.semidefinite.map(({ order, r }) => copyOfSquare(order, r)),
      rti: this.semidefinite.map(({ order, rti }) => copyOfSquare(order, rti)),
    };
  }

  /** Lays second-order cones end to end from entry `at`, and returns where they end. */
  private addSecondOrder(at: number, sizes: readonly number[]): number {
    const w = zeros(sizes.length > 0 ? this.size : 0);
    for (const size of sizes) {
      this.secondOrder.push(new SecondOrderCone(at, size, w));
      at += size;
    }
    return at;
  }

  /** Lays the exponential cones and then the power cones at the end. */
  private addNonsymmetric({ e, p }: ConeSizes, budget: Budget): void {
    const count = e + p.length;
    if (count === 0) return;
    budget.reserve(NONSYMMETRIC.bytes * count, "its cones");
    const scratch = makeTriples();
    for (let k = 0; k < count; k++) {
      const shape = k < e ? EXPONENTIAL : new PowerShape(p[k - e]);
      this.nonsymmetric.push(new NonsymmetricCone(this.size - 3 * (count - k), shape, scratch));
    }
  }

  /** Lays semidefinite cones end to end from entry `at`, with one workspace for each order. */
  private addSemidefinite(at: number, orders: readonly number[], budget: Budget): void {
    const workspaces = new Map<number, SquareWorkspace>();
    for (const order of orders) {
      if (!workspaces.has(order)) {
        budget.reserve(BYTES.perWorkspaceEntry * order * order, "its cones");
        workspaces.set(order, new SquareWorkspace(order));
      }
      this.semidefinite.push(new SemidefiniteCone(at, order, workspaces.get(order)!));
      at += order * order;
    }
  }
}

/** v = (w + e) / sqrt(2 (w_0 + 1)), for which W = beta (2 v v' - J). */
function reflectionVector({ at, size, w }: SecondOrderCone): Float64Array {
  const norm = Math.sqrt(2 * (w[at] + 1));
  return w.slice(at, at + size).map((value, i) => (i === 0 ? value + 1 : value) / norm);
}

function copyOfSquare(order: number, data: Float64Array): DenseMatrix {
  return { rows: order, cols: order, data: data.slice() };
}
