import { LimitError } from "./errors.ts";

/** What one solve may use. */
export interface SolveLimits {
  /** Bytes of working memory, as predicted before each allocation. */
  maxMemoryBytes: number;
  /** Units of work: about one floating-point operation of the dense kernel each. */
  maxWork: number;
  /** The largest declared size: variables, rows, or entries of one array of a model. */
  maxSize: number;
  /** How deeply brackets and expressions may nest. */
  maxDepth: number;
}

const MEGABYTE = 1e6;

/** The limits when the caller sets none, which only stop what no machine would finish. */
export const LIBRARY_LIMITS: Readonly<SolveLimits> = {
  maxMemoryBytes: 4e9,
  maxWork: 1e15,
  maxSize: 5e7,
  maxDepth: 200,
};

/** Counts the memory and work of one solve, and refuses either before it is used. */
export class Budget {
  /** Bytes reserved so far. A caller that drops all that it reserved may set this back. */
  memory = 0;
  /** Work spent so far, in the units of `maxWork`. */
  work = 0;

  constructor(readonly limits: Readonly<SolveLimits> = LIBRARY_LIMITS) {}

  checkSize(size: number, what: string): void {
    if (size > this.limits.maxSize) refuse(`${what} is ${size}`, `${this.limits.maxSize}`);
  }

  reserve(bytes: number, what: string): void {
    this.memory += bytes;
    if (this.memory > this.limits.maxMemoryBytes) {
      refuseMemory(what, this.memory, this.limits.maxMemoryBytes);
    }
  }

  spend(work: number): void {
    this.checkAhead(work);
    this.work += work;
  }

  /** Refuses now if this much more work would pass the limit. */
  checkAhead(work: number): void {
    if (this.work + work > this.limits.maxWork) refuseWork(this.work + work, this.limits.maxWork);
  }
}

function refuseMemory(what: string, needed: number, limit: number): never {
  const megabytes = Math.ceil(needed / MEGABYTE);
  refuse(`with ${what} it needs at least ${megabytes} MB of memory`, `${limit / MEGABYTE} MB`);
}

function refuseWork(needed: number, limit: number): never {
  refuse(`it needs at least ${needed.toExponential(2)} units of work`, limit.toExponential(2));
}

function refuse(found: string, limit: string): never {
  throw new LimitError(`Cannot solve a problem this large: ${found}, and the limit is ${limit}`);
}
