// Reads G, h, dims, A and b.

import type { ConeSizes } from "../../cones/mod.ts";
import {
  emptyMatrix,
  entryCount,
  type LinearMap,
  type Operator,
  RowBuilder,
  type SparseMatrix,
  type Vector,
} from "../../linalg/mod.ts";
import type { Budget } from "../../support/mod.ts";
import type { Dims, Lenient, LinearConstraints } from "../types.ts";
import { readDims } from "./dims.ts";
import { checkVector, readVector, unwrapColumn, wrongType } from "./fields.ts";
import { readMatrix } from "./matrix.ts";
import { checkFinite } from "./matrix_checks.ts";
import { guardOperator } from "./operators.ts";
import { type Shape, shapeFor, type Variables } from "./shape.ts";
import { fillingTriangles, gatherRows, mirrorRows } from "./triangles.ts";

export interface LinearParts {
  readonly G: LinearMap;
  readonly h: Float64Array;
  readonly dims: ConeSizes;
  readonly A: LinearMap;
  readonly b: Float64Array;
  readonly openRows?: readonly number[];
}

/**
 * The linear constraints of the standard form, with both triangles of semidefinite blocks filled.
 */
export function readLinear(
  problem: Lenient<LinearConstraints<object>> & { dims?: Dims; kktsolver?: unknown },
  variables: Variables,
  budget: Budget,
): LinearParts {
  checkPair(problem.G, "G", unwrapColumn(problem.h), "h");
  checkPair(problem.A, "A", unwrapColumn(problem.b), "b");
  const givenH = unwrapColumn(problem.h) ?? [];
  const dims = readDims(problem.dims, givenH.length, budget);
  const mirrors = mirrorRows(dims);
  const sides = mirrors ? mirrors.map((row) => givenH[row]) : givenH;
  // A custom KKT solver knows its rows, so none can be emptied.
  const openRows = problem.kktsolver ? [] : rowsWithoutBound(sides, dims.l);
  const h = readVector(openRows.length > 0 ? withOnes(sides, openRows) : sides, "h", budget);
  const b = readVector(problem.b ?? [], "b", budget);

  /** A matrix or an operator. With `sources`, row i is read from row sources[i]. */
  function readMap(value: unknown, name: string, shape: Shape, sources?: number[]): LinearMap {
    const { rows, cols } = shape;
    if (value === undefined || value === null) return emptyMatrix(0, cols);
    if (typeof value === "function") {
      const operator = guardOperator(value as Operator, name, rows, cols, problem.kktsolver);
      return sources ? fillingTriangles(operator, dims) : operator;
    }
    const M = readMatrix(value, name, shape, false, budget);
    return checkFinite(sources ? gatherRows(M, sources, budget) : M, name);
  }

  const G = readMap(problem.G, "G", shapeFor("h", h.length, variables), mirrors);
  const A = readMap(problem.A, "A", shapeFor("b", b.length, variables));
  if (openRows.length === 0) return { G, h, dims, A, b };
  return { G: withEmptyRows(G as SparseMatrix, openRows), h, dims, A, b, openRows };
}

/** The rows of the orthant whose right side is infinite, as a number or as JSON writes it. */
function rowsWithoutBound(h: ArrayLike<unknown>, rows: number): number[] {
  const open: number[] = [];
  for (let i = 0; i < rows; i++) if (h[i] === Infinity || h[i] === "Infinity") open.push(i);
  return open;
}

function withOnes(h: Vector, rows: readonly number[]): number[] {
  const copy = Array.from(h);
  for (const i of rows) copy[i] = 1;
  return copy;
}

function withEmptyRows(G: SparseMatrix, rows: readonly number[]): SparseMatrix {
  const isEmptied = new Set(rows);
  const kept = new RowBuilder(entryCount(G));
  for (let i = 0; i < G.rows; i++) {
    if (!isEmptied.has(i)) kept.addRow(G, i);
    kept.endRow();
  }
  return kept.build(G.cols);
}

/** A matrix needs its right-hand side, and a right-hand side that is not empty needs its matrix. */
function checkPair(matrix: unknown, name: string, rhs: Vector | undefined, rhsName: string): void {
  if (matrix !== undefined && matrix !== null) {
    checkVector(rhs, rhsName);
  } else if (rhs !== undefined && rhs !== null && rhs.length !== 0) {
    wrongType(`"${name}" is missing but "${rhsName}" is given`);
  }
}
