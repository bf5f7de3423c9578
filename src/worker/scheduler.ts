// Hands jobs to workers, one at a time to each, in the order in which they came.

import type { IterationInfo } from "../ipm/mod.ts";
import { fromPlainError, type Job, type Reply, sourceOf } from "./messages.ts";
import { spawn, type Thread } from "./spawn.ts";

/**
 * How long a worker may go on with a job that was dropped. A new one would take about as long to
 * get up to speed, and a slider drops jobs all the time.
 */
const GRACE_MS = 250;

/**
 * A job, and who hears of it. After `onAnswer` or `onError`, or once it is dropped, nobody does.
 */
export interface Order {
  readonly job: Job;
  onIterate(info: IterationInfo): void;
  onAnswer(answer: unknown): void;
  onError(error: unknown): void;
}

interface Seat {
  readonly thread: Thread;
  /** Deno cannot terminate a worker that is computing, so it is also asked to stop through this. */
  readonly dropped: Int32Array | undefined;
  isBusy: boolean;
  isHeld: boolean;
  /** Undefined while it is busy with a job that was dropped. */
  order?: Order;
  grace?: ReturnType<typeof setTimeout>;
  /** The model of its last job. */
  source?: string;
}

export class Scheduler {
  private readonly seats = new Set<Seat>();
  private readonly waiting = new Set<Order>();

  constructor(private readonly size: number) {}

  add(order: Order): void {
    this.waiting.add(order);
    this.dispatch();
  }

  drop(order: Order): void {
    this.waiting.delete(order);
    const seat = [...this.seats].find((each) => each.order === order);
    if (!seat) return;
    this.release(seat);
    seat.grace = setTimeout(() => {
      this.retire(seat);
      this.dispatch();
    }, GRACE_MS);
  }

  /** Ends every worker, and every job with this error. */
  close(error: Error): void {
    const orders = [...[...this.seats].map(({ order }) => order), ...this.waiting];
    this.waiting.clear();
    for (const seat of this.seats) this.retire(seat);
    for (const order of orders) order?.onError(error);
  }

  private dispatch(): void {
    for (const order of this.waiting) {
      const source = sourceOf(order.job.problem);
      const idle = [...this.seats].filter(({ isBusy }) => !isBusy);
      if (idle.length === 0 && this.seats.size === this.size) return;
      this.waiting.delete(order);
      try {
        const seat = idle.find((each) => each.source === source) ?? idle[0] ?? this.hire();
        if (seat.dropped) Atomics.store(seat.dropped, 0, 0);
        seat.thread.post({ job: order.job, dropped: seat.dropped });
        Object.assign(seat, { order, source, isBusy: true });
        hold(seat, true);
      } catch (error) {
        order.onError(error);
      }
    }
  }

  private hire(): Seat {
    const seat: Seat = {
      thread: spawn({
        onReply: (reply) => this.hear(seat, reply),
        onDeath: (cause) => this.bury(seat, cause),
      }),
      // A page has shared memory only when it is isolated from other origins.
      dropped: typeof SharedArrayBuffer === "function"
        ? new Int32Array(new SharedArrayBuffer(4))
        : undefined,
      isBusy: false,
      isHeld: true,
    };
    hold(seat, false);
    this.seats.add(seat);
    return seat;
  }

  private hear(seat: Seat, reply: Reply): void {
    const { order } = seat;
    if (reply.kind === "iterate") return order?.onIterate(reply.info);
    clearTimeout(seat.grace);
    Object.assign(seat, { order: undefined, isBusy: false });
    hold(seat, false);
    this.dispatch();
    if (reply.kind === "answer") order?.onAnswer(reply.answer);
    else order?.onError(fromPlainError(reply.error));
  }

  private bury(seat: Seat, cause: string): void {
    const { order } = seat;
    if (!this.seats.has(seat)) return;
    this.retire(seat);
    this.dispatch();
    order?.onError(new Error(`Cannot solve the problem, as its worker died: ${cause}`));
  }

  private release(seat: Seat): void {
    seat.order = undefined;
    if (seat.dropped) Atomics.store(seat.dropped, 0, 1);
  }

  private retire(seat: Seat): void {
    this.release(seat);
    clearTimeout(seat.grace);
    hold(seat, false);
    seat.thread.terminate();
    this.seats.delete(seat);
  }
}

/** Deno counts these calls, so each must be a change. */
function hold(seat: Seat, isHeld: boolean): void {
  if (seat.isHeld !== isHeld) seat.thread.hold(isHeld);
  seat.isHeld = isHeld;
}
