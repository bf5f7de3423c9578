/**
 * A request handler for Deno, Cloudflare Workers and any other server built on `Request` and
 * `Response`. POST a problem as JSON, and get its result as JSON.
 *
 * @module
 */

import { decodeText, readJson, writeJson } from "../data_files/mod.ts";
import { type ProblemData, solveWithin } from "../solve.ts";
import { Budget, isInputError, LimitError } from "../support/mod.ts";
import { hasKnownCoding, readBody } from "./body.ts";
import { type Limits, readLimits } from "./limits.ts";

export type { Limits };

const STATUS = {
  ok: 200,
  badRequest: 400,
  methodNotAllowed: 405,
  tooLarge: 413,
  unknownCoding: 415,
};

/** The memory for each byte of a body: the byte, and up to two for its character once decoded. */
const MEMORY_PER_BODY_BYTE = 3;

/**
 * Makes a handler that solves the problem in the body of a POST. A result comes with the status
 * 200, whether or not it is optimal. Bad input gets 400, too much 413 and another coding 415, each
 * with `{ "error": message }`.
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
  return (request) => handle(request, checked);
}

async function handle(request: Request, limits: Required<Limits>): Promise<Response> {
  if (request.method !== "POST") {
    return refuse(STATUS.methodNotAllowed, "Send the problem as JSON in a POST", { allow: "POST" });
  }
  if (!hasKnownCoding(request)) {
    return refuse(STATUS.unknownCoding, "Send the body plain, or as gzip or deflate");
  }

  try {
    const bytes = await readBody(request, limits.maxBodyBytes);
    const budget = new Budget(limits);
    budget.reserve(MEMORY_PER_BODY_BYTE * bytes.length, "its text");

    const problem = readJson(decodeText(bytes), budget) as ProblemData;
    const result = solveWithin(problem, { showProgress: false }, budget);
    // All that the solve held but its result is free again.
    return respond(STATUS.ok, writeJson(result, new Budget(limits)));
  } catch (error) {
    if (!isInputError(error)) throw error;
    const status = error instanceof LimitError ? STATUS.tooLarge : STATUS.badRequest;
    return refuse(status, error.message);
  }
}

function refuse(status: number, error: string, headers?: Record<string, string>): Response {
  return respond(status, writeJson({ error }), headers);
}

function respond(status: number, body: string, headers?: Record<string, string>): Response {
  return new Response(body, {
    status,
    headers: {
      "content-type": "application/json",
      "x-content-type-options": "nosniff",
      ...headers,
    },
  });
}
