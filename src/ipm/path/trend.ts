/** Whether an error is still falling: it counts the steps since that last halved. */
export class Trend {
  idleSteps = 0;
  /** The error as of its last halving. */
  least = Infinity;
  /** Whether the last step took a third off, however high the error had climbed before. */
  isFalling = false;
  private last = Infinity;

  record(error: number): void {
    const hasHalved = error < this.least / 2;
    this.idleSteps = hasHalved ? 0 : this.idleSteps + 1;
    if (hasHalved) this.least = error;
    this.isFalling = 3 * error < 2 * this.last;
    this.last = error;
  }
}
