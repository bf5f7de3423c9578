/// <reference lib="dom" />

import type { Job, Reply } from "./messages.ts";

/** A job that has run this long is dropped for a newer one; a shorter one is left to finish. */
const PATIENCE_MS = 400;

/** Runs jobs in a Web Worker, one at a time. Of those that wait, only the newest is kept. */
export class Solver {
  private worker: Worker | undefined;
  private running: Job | undefined;
  private waiting: Job | undefined;
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly onReply: (reply: Reply, job: Job) => void,
    private readonly onBusy: () => void,
  ) {}

  get isBusy(): boolean {
    return this.running !== undefined;
  }

  submit(job: Job): void {
    if (!this.running) return this.start(job);
    this.waiting = job;
    this.timer ??= setTimeout(() => {
      const next = this.waiting!;
      this.stop();
      this.start(next);
    }, PATIENCE_MS);
  }

  stop(): void {
    this.worker?.terminate();
    this.worker = undefined;
    this.clear();
  }

  private clear(): void {
    clearTimeout(this.timer);
    this.running = undefined;
    this.waiting = undefined;
    this.timer = undefined;
    this.onBusy();
  }

  private start(job: Job): void {
    this.worker ??= new Worker("solver_worker.js", { type: "module" });
    const { worker } = this;
    const finish = (reply: Reply): void => {
      const next = this.waiting;
      this.clear();
      if (next) this.start(next);
      this.onReply(reply, job);
    };
    worker.onmessage = ({ data }) => finish(data);
    worker.onerror = () =>
      finish({ kind: "failed", message: "The solver could not run in this browser" });
    this.running = job;
    worker.postMessage(job);
    this.onBusy();
  }
}
