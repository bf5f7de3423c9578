/**
 * A request handler for Deno, Cloudflare Workers and any other server built on `Request` and
 * `Response`. POST a problem as JSON, and get its result as JSON.
 *
 * @module
 */

import { decodeText, readJson, writeJson } from "../formats/mod.ts";
import { checkKeys } from "../problem/mod.ts";
import { type ProblemData, solveWithin } from "../solve.ts";
import {
  Budget,
  describe,
  InputRangeError,
  isInputError,
  LIBRARY_LIMITS,
  LimitError,
} from "../support/mod.ts";
import { readBody } from "./body.ts";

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
/** Deeper than this, the parser could run out of stack. */
const DEEPEST = LIBRARY_LIMITS.maxDepth;

/**
 * Makes a handler that solves the problem in the body of a POST. A result comes with the status
 * 200, whether or not it is optimal. Bad input gets 400 and too much gets 413, each with
 * `{ "error": message }`.
 *
 * @example
 * ```ts
 * import { createHandler } from "@cvxedge/solver/http";
 * import assert from "node:assert/strict";
 *
 * const handle = createHandler({ maxBodyBytes: 100_000 });
 * const body = JSON.stringify({ kind: "model", source: "positive x; minimize x + 4/x" });
 * const response = await handle(new Request("http://127.0.0.1/", { method: "POST", body }));
 * assert.equal((await response.json()).status, "optimal");
 * ```
 *
 * @param limits Limits to use in place of the defaults, which fit a Worker with 128 MB.
 * @returns The handler. Requests share nothing.
 */
export function createHandler(limits: Limits = {}): (request: Request) => Promise<Response> {
  const checked = readLimits(limits);
  return async (request) => {
    if (request.method !== "POST") {
      return respond(405, { error: "Send the problem as JSON in a POST" }, { allow: "POST" });
    }
    try {
      const bytes = await readBody(request, checked.maxBodyBytes);
      const budget = new Budget(checked);
      budget.reserve(3 * bytes.length, "its text");
      return respond(
        200,
        solveWithin(
          readJson(decodeText(bytes), budget) as ProblemData,
          { showProgress: false },
          budget,
        ),
      );
    } catch (error) {
      if (!isInputError(error)) throw error;
      return respond(error instanceof LimitError ? 413 : 400, { error: error.message });
    }
  };
}

function readLimits(limits: Limits): Required<Limits> {
  checkKeys(limits, "the limits", Object.keys(DEFAULTS));
  const given = Object.entries(limits).filter(([, value]) => value !== undefined);
  for (const [key, value] of given) {
    if (typeof value === "number" && value > 0 && (key !== "maxDepth" || value <= DEEPEST)) {
      continue;
    }
    throw new InputRangeError(
      `Cannot make the handler: "${key}" is ${describe(value)} but must be a positive number${
        key === "maxDepth" ? ` up to ${DEEPEST}` : ""
      }`,
    );
  }
  return { ...DEFAULTS, ...Object.fromEntries(given) };
}

function respond(status: number, body: unknown, headers?: Record<string, string>): Response {
  return new Response(writeJson(body), {
    status,
    headers: {
      "content-type": "application/json",
      "x-content-type-options": "nosniff",
      ...headers,
    },
  });
}
