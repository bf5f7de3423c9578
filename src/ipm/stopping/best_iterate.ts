import type { Stacked } from "../../kkt/mod.ts";
import { zeros } from "../../linalg/mod.ts";
import type { Iterate } from "../iterate/iterate.ts";
import type { Figures, Snapshot } from "../standard_form/outcome.ts";

/** An optimal iterate is returned after this many iterations that do not halve its error. */
const PATIENCE = 4;

/** The best iterate so far: the most accurate optimal one, or failing that the least wrong. */
export class BestIterate implements Snapshot {
  readonly point: Stacked;
  readonly s: Float64Array;
  figures!: Figures;
  isOptimal = false;
  private error = Infinity;
  private waited = 0;

  constructor(shape: Stacked, private readonly aim: number) {
    this.point = shape.blank();
    this.s = zeros(shape.z.length);
  }

  /** Whether to stop at this iterate. */
  get isFinal(): boolean {
    return this.isOptimal &&
      (this.error <= this.aim || this.waited >= (this.error <= 1 ? 1 : PATIENCE));
  }

  /** `excess` is given for an optimal iterate. */
  consider({ point, s }: Iterate, figures: Figures, excess: number | undefined): void {
    const { primalInfeasibility, dualInfeasibility, gap, primalObjective } = figures;
    const error = excess ??
      Math.max(
        primalInfeasibility,
        dualInfeasibility,
        gap / Math.max(1, Math.abs(primalObjective)),
      );
    const comparable = this.isOptimal === (excess !== undefined);
    this.waited = excess !== undefined && (!comparable || error < this.error / 2)
      ? 0
      : this.waited + 1;
    if (this.figures && (comparable ? !(error < this.error) : this.isOptimal)) return;
    this.point.all.set(point.all);
    this.s.set(s);
    this.figures = figures;
    this.error = error;
    this.isOptimal = excess !== undefined;
  }
}
