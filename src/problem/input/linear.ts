// Reads G, h, dims, A and b.

import { coneLength, type ConeSizes } from "../../cones/mod.ts";
import {
  checkSize,
  emptyMatrix,
  type LinearMap,
  mirrorLower,
  type Operator,
  type SparseMatrix,
  type Vector,
} from "../../linalg/mod.ts";
import { type Budget, count } from "../../support/mod.ts";
import type { Dims, LinearConstraints } from "../types.ts";
import { ACTION, checkKeys, checkVector, entries, readVector, wrongType } from "./fields.ts";
import { checkFinite, readMatrix } from "./matrix.ts";
import { guardOperator } from "./operators.ts";

export interface LinearParts {
  readonly G: LinearMap;
  readonly h: Float64Array;
  readonly dims: ConeSizes;
  readonly A: LinearMap;
  readonly b: Float64Array;
}

/** The number of variables, and where it comes from. */
export interface Variables {
  readonly n: number;
  because(): string;
}

export function variablesOf(vector: Float64Array, name: string): Variables {
  if (vector.length === 0) {
    wrongType(`"${name}" is empty but must have one entry for each variable`);
  }
  return { n: vector.length, because: () => `"${name}" has ${entries(vector.length)}` };
}

export function readLinear(
  problem: LinearConstraints<unknown> & { dims?: Dims; kktsolver?: unknown },
  variables: Variables,
  budget: Budget,
): LinearParts {
  checkPair(problem.G, "G", problem.h, "h");
  checkPair(problem.A, "A", problem.b, "b");
  const rows = problem.h?.length ?? 0;
  const dims = readDims(problem.dims, rows, budget);
  const mirrors = mirrorRows(dims);
  const h = readVector(
    mirrors ? mirrors.map((row) => problem.h![row]) : problem.h ?? [],
    "h",
    budget,
  );
  const b = readVector(problem.b ?? [], "b", budget);

  function read(
    value: unknown,
    name: string,
    rhs: Float64Array,
    rhsName: string,
    sources?: number[],
  ): LinearMap {
    const { n: cols, because: colsBecause } = variables;
    if (value === undefined || value === null) return emptyMatrix(0, cols);
    if (typeof value === "function") {
      const operator = guardOperator(value as Operator, name, rhs.length, cols, problem.kktsolver);
      return sources ? fillingTriangles(operator, dims) : operator;
    }
    const shape = {
      rows: rhs.length,
      cols,
      colsBecause,
      rowsBecause: () => `"${rhsName}" has ${entries(rhs.length)}`,
    };
    const M = readMatrix(value, name, shape, false, budget);
    return checkFinite(sources ? gatherRows(M, sources, budget) : M, name);
  }
  return { G: read(problem.G, "G", h, "h", mirrors), h, dims, A: read(problem.A, "A", b, "b"), b };
}

function checkPair(matrix: unknown, name: string, rhs: Vector | undefined, rhsName: string): void {
  if (matrix !== undefined && matrix !== null) checkVector(rhs, rhsName);
  else if (rhs !== undefined && rhs !== null && rhs.length !== 0) {
    wrongType(`"${name}" is missing but "${rhsName}" is given`);
  }
}

function readDims(dims: Dims | undefined, rows: number, budget: Budget): ConeSizes {
  if (dims === undefined || dims === null) return { l: rows, q: [], s: [] };
  checkKeys(dims, '"dims"', ["l", "q", "s"]);
  function sizes(key: "q" | "s", least: number): number[] {
    const list: unknown = dims![key] ?? [];
    checkVector(list, `dims.${key}`);
    budget.reserve(40 * list.length, "its cones");
    return Array.from(
      list,
      (size, k) => (checkSize(size, ACTION, `dims.${key}[${k}]`, least), size),
    );
  }
  const q = sizes("q", 1);
  const s = sizes("s", 0);
  const l = dims.l ?? (q.length + s.length === 0 ? rows : 0);
  checkSize(l, ACTION, "dims.l");
  const needed = coneLength({ l, q, s });
  if (needed !== rows) {
    wrongType(
      `"dims" adds up to ${count(needed, "row")} (l + sum of q + sum of s squared) but "h" has ${
        entries(rows)
      }`,
    );
  }
  return { l, q, s };
}

/** For each row, the row to read it from: an upper triangle is never read. */
function mirrorRows(dims: ConeSizes): number[] | undefined {
  if (dims.s.length === 0) return undefined;
  const sources = Array.from({ length: coneLength({ ...dims, s: [] }) }, (_, i) => i);
  for (const order of dims.s) {
    const at = sources.length;
    for (let j = 0; j < order; j++) {
      for (let i = 0; i < order; i++) sources.push(at + Math.max(i, j) + Math.min(i, j) * order);
    }
  }
  return sources;
}

function gatherRows(M: SparseMatrix, sources: number[], budget: Budget): SparseMatrix {
  const rowLength = (i: number): number => M.rowStart[i + 1] - M.rowStart[i];
  const total = sources.reduce((sum, i) => sum + rowLength(i), 0);
  budget.reserve(12 * (total + sources.length), '"G"');
  const gathered = emptyMatrix(M.rows, M.cols, total);
  const { rowStart, columns, values } = gathered;
  for (let i = 0, to = 0; i < M.rows; rowStart[++i] = to) {
    for (let k = M.rowStart[sources[i]]; k < M.rowStart[sources[i] + 1]; k++) {
      columns[to] = M.columns[k];
      values[to++] = M.values[k];
    }
  }
  return gathered;
}

/** Reads back the lower triangle of each semidefinite block that an operator writes. */
function fillingTriangles(G: Operator, dims: ConeSizes): Operator {
  return (u, v, alpha, beta, trans) => {
    G(u, v, alpha, beta, trans);
    let at = v.length;
    if (trans === "N") {
      for (let k = dims.s.length - 1; k >= 0; k--) {
        mirrorLower(v, at -= dims.s[k] ** 2, dims.s[k]);
      }
    }
  };
}
