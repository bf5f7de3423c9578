/** Whether an error is still falling: it counts the steps since that last halved. */
export class Trend {
  idleSteps = 0;
  /** The error as of its last halving. */
  least = Infinity;
  /** Whether it fell by a third in one step or by half in three, however high it had climbed. */
  isFalling = false;
  private recent = [Infinity, Infinity, Infinity];

  record(error: number): void {
    const hasHalved = error < this.least / 2;
    this.idleSteps = hasHalved ? 0 : this.idleSteps + 1;
    if (hasHalved) this.least = error;
    const [last, second, third] = this.recent;
    this.isFalling = 3 * error < 2 * last || 2 * error < third;
    this.recent = [error, last, second];
  }
}
