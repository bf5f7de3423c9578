import { checkKeys } from "../problem/mod.ts";
import { describe, InputRangeError, LIBRARY_LIMITS } from "../support/mod.ts";

/** What one request may use. Nothing in a request can raise these. */
export interface Limits {
  /** The length of the body in bytes, both as sent and decompressed. Default 8,000,000. */
  readonly maxBodyBytes?: number;
  /** How deeply JSON and a model's expressions may nest. Default 64, and at most 200. */
  readonly maxDepth?: number;
  /** The largest declared size: variables, rows, or entries of one array. Default 1,000,000. */
  readonly maxSize?: number;
  /**
   * Bytes for the body, the expanded model and the solver, fill-in included. Default 80,000,000.
   */
  readonly maxMemoryBytes?: number;
  /** Counted work, in units of about one floating-point operation. Default 3e10. */
  readonly maxWork?: number;
}

const DEFAULTS: Required<Limits> = {
  maxBodyBytes: 8e6,
  maxDepth: 64,
  maxSize: 1e6,
  maxMemoryBytes: 8e7,
  maxWork: 3e10,
};

/** The limits that were given, checked, with the defaults for the rest. */
export function readLimits(limits: Limits): Required<Limits> {
  checkKeys(limits, "the limits", Object.keys(DEFAULTS));
  const given = Object.entries(limits).filter(([, value]) => value !== undefined);
  for (const [key, value] of given) checkLimit(key, value);
  return { ...DEFAULTS, ...Object.fromEntries(given) };
}

function checkLimit(key: string, value: unknown): void {
  // Deeper than the library's own limit, the parser could run out of stack.
  const most = key === "maxDepth" ? LIBRARY_LIMITS.maxDepth : Infinity;
  if (typeof value === "number" && value > 0 && value <= most) return;

  const wanted = most < Infinity ? `a positive number up to ${most}` : "a positive number";
  throw new InputRangeError(
    `Cannot make the handler: "${key}" is ${describe(value)} but must be ${wanted}`,
  );
}
