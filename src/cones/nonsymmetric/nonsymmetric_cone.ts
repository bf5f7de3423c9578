// Exponential and power cones, after Dahl and Andersen, "A primal-dual interior-point algorithm for
// nonsymmetric exponential-cone optimization". With no Nesterov-Todd point, the scaling is a
// quasi-Newton update of mu F''(s) that takes s to z, and the shadow of z to the shadow -F'(s) of
// s.

import { zeros } from "../../linalg/mod.ts";
import { type Cone, Scale, type Side } from "../cone.ts";
import { Barrier } from "./barrier.ts";
import type { ConeShape, Triple } from "./shape.ts";
import { cross, dot3, load, Triangle } from "./triangle.ts";

/** Closer than this to the central path, the second secant equation is all rounding. */
const ON_THE_PATH = 1e-8;
/** The step to the boundary is found to this share of itself, or of its distance from 1. */
const STEP_ACCURACY = 0.02;
const MOST_BISECTIONS = 40;

/** Scratch space, shared by all these cones. */
export type Triples = readonly [Triple, Triple, Triple, Triple, Triple];

export function makeTriples(): Triples {
  return [zeros(3), zeros(3), zeros(3), zeros(3), zeros(3)];
}

/**
 * W^-T = sqrt(mu) C R, where F''(s) = R'R. The update C'C is made in the coordinates of R, where
 * everything is of the order of 1.
 */
export class NonsymmetricCone implements Cone {
  readonly size = 3;
  readonly degree = 3;
  private readonly barrier: Barrier;
  private readonly update = new Triangle();
  private readonly z = zeros(3);
  private rootMu = NaN;

  constructor(readonly at: number, readonly shape: ConeShape, private readonly scratch: Triples) {
    this.barrier = new Barrier(shape, scratch[4]);
  }

  writeIdentity(e: Float64Array): void {
    e.set(this.shape.centre, this.at);
  }

  isInterior(u: Float64Array, side: Side): boolean {
    const { at } = this;
    return this.shape.isInterior(u[at], u[at + 1], u[at + 2], side);
  }

  /** The boundary rises so steeply from a face that such a point may be within 1e-150 of it. */
  missesFace(u: Float64Array, side: Side): boolean {
    const { at } = this;
    return this.shape.missesFace(u[at], u[at + 1], u[at + 2], side);
  }

  updateScaling(s: Float64Array, z: Float64Array, lambda: Float64Array): boolean {
    if (!this.isInterior(s, "primal") || !this.isInterior(z, "dual")) return false;
    const { at, barrier } = this;
    barrier.moveTo(s, at);
    load(z, at, this.z);
    const mu = dot3(barrier.x, this.z) / 3;
    if (!(mu > 0 && barrier.root.isSound)) return false;
    this.rootMu = Math.sqrt(mu);
    this.fitSecants(mu);
    this.scale(s, lambda, Scale.InverseTranspose);
    return this.update.isSound;
  }

  scale(u: Float64Array, v: Float64Array, form: Scale): void {
    const image = this.scratch[0];
    load(u, this.at, image);
    this.applyScaling(image, form);
    for (let k = 0; k < 3; k++) v[this.at + k] = image[k];
  }

  /** q = W (-z - target F'(s) + weight F'''(s)[ds, F''(s)^-1 dz] / 2) */
  linearize(
    lambda: Float64Array,
    target: number,
    weight: number,
    ds: Float64Array,
    dz: Float64Array,
    q: Float64Array,
  ): void {
    const { at, barrier, update, rootMu } = this;
    const [primal, dual, sum, centring] = this.scratch;
    sum.fill(0);
    if (weight !== 0) {
      load(ds, at, primal);
      this.applyScaling(primal, Scale.Transpose);
      load(dz, at, dual, rootMu * weight / 2);
      update.multiplyTransposed(dual);
      barrier.root.solve(dual);
      barrier.thirdDerivative(primal, dual, sum);
      barrier.root.solveTransposed(sum);
    }
    // -F'(s) = F''(s) s
    load(barrier.x, 0, centring, target);
    barrier.root.multiply(centring);
    for (let k = 0; k < 3; k++) sum[k] += centring[k];
    update.solveTransposed(sum);
    for (let k = 0; k < 3; k++) q[at + k] = sum[k] / rootMu - lambda[at + k];
  }

  /** The longest step along the scaled d, up to `limit`, that keeps s or z inside. By bisection. */
  stepWithin(d: Float64Array, side: Side, limit: number): number {
    const from = side === "primal" ? this.barrier.x : this.z;
    const step = this.scratch[0];
    load(d, this.at, step);
    this.applyScaling(step, side === "primal" ? Scale.Transpose : Scale.Inverse);
    if (this.staysInside(from, step, limit, side)) return limit;

    let inside = 0;
    let outside = limit;
    for (let count = 0; count < MOST_BISECTIONS; count++) {
      const middle = (inside + outside) / 2;
      if (this.staysInside(from, step, middle, side)) inside = middle;
      else outside = middle;
      if (outside - inside < STEP_ACCURACY * Math.min(inside, Math.abs(1 - inside))) break;
    }
    return inside;
  }

  envelope(): void {
    // The three entries may differ in size by any factor, and each is read to its own last digit.
  }

  spreadZeros(isZero: Int32Array): void {
    // The graph's two arguments may keep their multipliers when the third entry loses its own.
    const { at } = this;
    const { i, j, k } = this.shape;
    if (isZero[at + i] || isZero[at + j]) isZero[at + k] = 1;
  }

  private staysInside(from: Triple, step: Triple, t: number, side: Side): boolean {
    const { shape } = this;
    return shape.isInterior(
      from[0] + t * step[0],
      from[1] + t * step[1],
      from[2] + t * step[2],
      side,
    );
  }

  /**
   * C'C = z z' / 3 + dz dz' / ds'dz + n n', the BFGS update of the identity. Here s and z / mu are
   * in the coordinates of R, ds and dz are their distances from the shadows, and n is normal to s
   * and ds.
   */
  private fitSecants(mu: number): void {
    const { barrier, update } = this;
    const [s, z, ds, dz, normal] = this.scratch;
    load(barrier.x, 0, s);
    barrier.root.multiply(s);
    load(this.z, 0, z, 1 / mu);
    this.shape.shadowOf(z, ds);
    barrier.root.solveTransposed(z);
    barrier.root.multiply(ds);
    for (let k = 0; k < 3; k++) {
      ds[k] = s[k] - ds[k];
      dz[k] = z[k] - s[k];
    }
    // dz's = 0 and ds'z = 0 in exact arithmetic, and C'C s = z needs the first to the last digit.
    removeComponent(dz, s);
    const curvature = dot3(ds, dz);
    const isOffPath = curvature > ON_THE_PATH;
    if (!isOffPath) {
      // Any direction across s will do: the update then leaves the identity alone across s.
      dz.fill(0);
      dz[Math.abs(s[0]) < Math.abs(s[1]) ? 0 : 1] = 1;
      removeComponent(dz, s);
    }
    cross(s, isOffPath ? ds : dz, normal);

    update.clear();
    update.addSquare(z, 1 / Math.sqrt(dot3(s, z)));
    update.addSquare(dz, 1 / Math.sqrt(isOffPath ? curvature : dot3(dz, dz)));
    update.addSquare(normal, 1 / Math.sqrt(dot3(normal, normal)));
  }

  private applyScaling(u: Triple, form: Scale): void {
    const { update } = this;
    const { root } = this.barrier;
    if (form === Scale.Transpose) {
      update.solve(u);
      root.solve(u);
    } else if (form === Scale.Inverse) {
      update.multiplyTransposed(u);
      root.multiplyTransposed(u);
    } else {
      root.multiply(u);
      update.multiply(u);
    }
    load(u, 0, u, form === Scale.Transpose ? 1 / this.rootMu : this.rootMu);
  }
}

/** Makes u orthogonal to v. */
function removeComponent(u: Triple, v: Triple): void {
  const share = dot3(u, v) / dot3(v, v);
  for (let k = 0; k < 3; k++) u[k] -= share * v[k];
}
