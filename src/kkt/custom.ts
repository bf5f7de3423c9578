import type { ProductCone } from "../cones/mod.ts";
import { mirrorLower, type Scaling } from "../linalg/mod.ts";
import { describe, InputTypeError } from "../support/mod.ts";
import type { KktMethod, Linearization } from "./method.ts";
import type { Stacked } from "./stacked.ts";

/**
 * A custom solver for the KKT system at the point x, multipliers z and scaling W. The function that
 * it returns overwrites bx := ux, by := uy and bz := W uz.
 */
export type KktSolver = (
  x: Float64Array,
  z: Float64Array,
  W: Scaling,
) => (bx: Float64Array, by: Float64Array, bz: Float64Array) => void;

/** A user's solver behind the common interface. It sees copies, so it cannot harm the iterate. */
export class CustomKkt implements KktMethod {
  readonly regularizes = false;
  readonly sawWrongInertia = false;
  readonly factorCost = 0;
  private solver: ReturnType<KktSolver> | undefined;
  private readonly bx: Float64Array;
  private readonly by: Float64Array;
  private readonly bz: Float64Array;

  constructor(
    private readonly kktsolver: KktSolver,
    private readonly cone: ProductCone,
    shape: Stacked,
  ) {
    this.bx = shape.x.slice();
    this.by = shape.y.slice();
    this.bz = shape.z.slice();
  }

  factor({ point }: Linearization): void {
    const solver = this.kktsolver(point.x.slice(), point.znl.slice(), this.cone.exportScaling());
    if (typeof solver !== "function") {
      const found = `"kktsolver" returned ${describe(solver)}`;
      throw new InputTypeError(
        `Cannot solve the problem: ${found} but must return a function (bx, by, bz)`,
      );
    }
    this.solver = solver;
  }

  solve(b: Stacked): void {
    const { bx, by, bz } = this;
    bx.set(b.x);
    by.set(b.y);
    bz.set(b.z);

    this.solver!(bx, by, bz);

    b.x.set(bx);
    b.y.set(by);
    b.z.set(bz);
    // A user's solver need only write the lower triangle of a semidefinite block.
    for (const { at, order } of this.cone.semidefinite) mirrorLower(b.z, at, order);
  }
}
