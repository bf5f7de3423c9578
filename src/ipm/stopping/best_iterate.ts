import type { Stacked } from "../../kkt/mod.ts";
import { zeros } from "../../linalg/mod.ts";
import type { Iterate } from "../iterate/iterate.ts";
import { FINAL, NEARLY, type Standard, STRICT } from "../judge/mod.ts";

/** How good an iterate is. */
export interface Grade {
  /** The strictest standard that it is known to meet, if any. */
  readonly meets: Standard | undefined;
  /** Its error over the tolerance. */
  readonly error: number;
}

export function isBetter(a: Grade, b: Grade): boolean {
  const rank = ({ meets }: Grade): number => [undefined, NEARLY, FINAL, STRICT].indexOf(meets);
  return a.meets === b.meets ? a.error < b.error : rank(a) > rank(b);
}

export class BestIterate implements Grade {
  readonly point: Stacked;
  readonly s: Float64Array;
  meets: Standard | undefined;
  error = Infinity;
  private objective = NaN;
  private isEmpty = true;

  constructor(shape: Stacked) {
    this.point = shape.blank();
    this.s = zeros(shape.z.length);
  }

  consider({ point, s, program }: Iterate, meets: Standard | undefined, error: number): void {
    if (!this.isEmpty && !isBetter({ meets, error }, this)) return;
    this.point.all.set(point.all);
    this.s.set(s);
    this.meets = meets;
    this.error = error >= 0 ? error : Infinity;
    this.objective = program.functions.objective;
    this.isEmpty = false;
  }

  /** What was taken for an optimum, or for zero, is none if a feasible point is far below it. */
  yieldTo(feasibleObjective: number): void {
    const isFarBelow = feasibleObjective < this.objective - Math.abs(this.objective) / 2;
    if (this.meets && this.meets !== STRICT && isFarBelow) this.isEmpty = true;
  }
}
