import { ProductCone } from "../../cones/mod.ts";
import type { Stacked } from "../../kkt/mod.ts";
import type { Program } from "../../program/mod.ts";
import type { Budget } from "../../support/mod.ts";
import { Candidate } from "../points/candidate.ts";
import { Units } from "./units.ts";

/** The memory that the method's vectors take for each variable and each row. */
const BYTES_PER_UNKNOWN = 130;

/** A candidate that the method moves. It owns its cone's scaling and its curvature. */
export class Iterate extends Candidate {
  readonly units: Units;
  /** The size of each entry of `point`: its unit, or the entry itself once that is larger. */
  readonly size: Stacked;
  /**
   * Vectors for whoever is at work, in which nothing lasts. `NewtonSystem.solve` overwrites the
   * last two, so only the first can be its right side.
   */
  readonly scratch: readonly [Stacked, Stacked, Stacked];

  constructor(program: Program, readonly budget: Budget) {
    const { x0, b, h, dims, functions } = program;
    const unknowns = x0.length + b.length + functions.constraints + h.length;
    budget.reserve(BYTES_PER_UNKNOWN * unknowns, "its iterates");
    super(program, new ProductCone(functions.constraints, dims, budget), functions.newCurvature());
    this.size = this.point.blank();
    this.scratch = [this.point.blank(), this.point.blank(), this.point.blank()];
    this.units = new Units(this);
  }

  /** Goes back to x0, with no slacks or multipliers. */
  reset(): void {
    this.point.all.fill(0);
    this.point.x.set(this.program.x0);
    this.s.fill(0);
  }

  /** The barrier parameter that the gap amounts to. */
  get mu(): number {
    return this.cone.degree > 0 ? this.gap / this.cone.degree : 0;
  }

  /** Computes the Hessian of the Lagrangian here. False when an entry is not finite. */
  differentiateTwice(mu: number): boolean {
    return this.curvature.update(this.evaluation, 1, this.point.znl, mu);
  }

  /** Brings the sizes up to date too. */
  override measure(): void {
    super.measure();
    this.measureSizes();
  }

  /** The unit of a multiplier is that of the objective over that of its row. */
  measureSizes(): void {
    const n = this.point.x.length;
    const point = this.point.all;
    const size = this.size.all;
    const unit = this.units.of.all;
    const { objective } = this.units;
    for (let i = 0; i < size.length; i++) {
      const least = i < n ? unit[i] : objective / unit[i];
      const value = Math.abs(point[i]);
      size[i] = least > value ? least : value;
    }
  }
}
