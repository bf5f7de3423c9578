// Every runtime has it, though the language's own library does not describe it.
declare const performance: { now(): number };

/** The library's only reader of a clock. The time runs from when it is made, or restarted. */
export class TimeLimit {
  private end = 0;

  constructor(private readonly seconds: number) {
    this.restart();
  }

  restart(): void {
    this.end = performance.now() + 1000 * this.seconds;
  }

  hasPassed(): boolean {
    return performance.now() >= this.end;
  }
}
