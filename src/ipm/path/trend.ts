/** Whether an error is still falling: it counts the steps since that last halved. */
export class Trend {
  idleSteps = 0;
  /** The error as of its last halving. */
  least = Infinity;

  record(error: number): void {
    const hasHalved = error < this.least / 2;
    this.idleSteps = hasHalved ? 0 : this.idleSteps + 1;
    if (hasHalved) this.least = error;
  }
}
