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
    const patience = this.error <= 1 ? 1 : PATIENCE;
    return this.isOptimal && (this.error <= this.aim || this.waited >= patience);
  }

  /** `excess` is given for an optimal iterate: its error over the tolerance. */
  consider({ point, s }: Iterate, figures: Figures, excess: number | undefined): void {
    const isOptimal = excess !== undefined;
    const error = excess ?? largestFigure(figures);
    const isOfSameRank = isOptimal === this.isOptimal;
    const hasGained = isOptimal && (!isOfSameRank || error < this.error / 2);
    this.waited = hasGained ? 0 : this.waited + 1;

    const isBetter = isOfSameRank ? error < this.error : isOptimal;
    if (this.figures && !isBetter) return;
    this.point.all.set(point.all);
    this.s.set(s);
    this.figures = figures;
    this.error = error;
    this.isOptimal = isOptimal;
  }
}

function largestFigure(figures: Figures): number {
  const gap = figures.gap / Math.max(1, Math.abs(figures.primalObjective));
  return Math.max(figures.primalInfeasibility, figures.dualInfeasibility, gap);
}
