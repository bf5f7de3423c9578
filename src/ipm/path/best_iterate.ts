import { copyOfPoint, type PrimalDual } from "../points/candidate.ts";

/** A copy of the iterate that has had the least error so far. */
export class BestIterate {
  point: PrimalDual | undefined;
  error = Infinity;

  consider(at: PrimalDual, error: number): void {
    if (this.point && !(error < this.error)) return;
    this.point ??= copyOfPoint(at);
    this.point.point.all.set(at.point.all);
    this.point.s.set(at.s);
    this.error = error < Infinity ? error : Infinity;
  }
}
