// The solvers that a JavaScript program could install instead. Each one's input is built untimed.

import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import "cvxjs";
import loadHighs from "highs";
import quadprog from "quadprog";
import * as yalps from "yalps";
import { type GpData, sparse, type Triplets } from "../../mod.ts";
import { type SparseGp, toExponentialCones } from "./exponential_cones.ts";
import { type SparseCone, toSymmetricCones } from "./symmetric_cones.ts";

export type Problem = (GpData & SparseGp) | SparseCone;
/** The optimal value, "infeasible", or NaN for anything else. */
export type Answer = number | "infeasible";
/** A solve of the problem, unless the solver cannot take it. */
type Entrant = (problem: Problem) => (() => Answer) | undefined;

/** cvxjs ships Clarabel's WebAssembly build without exporting it. */
export const CLARABEL_PATH = fileURLToPath(
  new URL("../wasm/pkg/nodejs/clarabel_wasm.js", import.meta.resolve("cvxjs")),
);
/** The dense solvers are entered up to this many variables, and four times as many rows. */
const DENSE_LIMIT = 400;

const clarabel = createRequire(import.meta.url)(CLARABEL_PATH);
const startHighs = loadHighs as unknown as typeof loadHighs.default;
let highs = await startHighs();

export const NPM_SOLVERS: Readonly<Record<string, Entrant>> = {
  Clarabel: enterClarabel,
  HiGHS: polyhedral(enterHighs),
  YALPS: polyhedral(enterYalps),
  quadprog: polyhedral(enterQuadprog),
};

/** A WebAssembly instance that has thrown cannot be used again. */
export async function restartSolvers(): Promise<void> {
  highs = await startHighs();
}

function enterClarabel(problem: Problem): (() => Answer) | undefined {
  const form = problem.kind === "gp" ? toExponentialCones(problem) : toSymmetricCones(problem);
  return form && (() => {
    const { status, obj_val } = clarabel.solve(...form.args);
    return answerOf(status, obj_val + form.offset);
  });
}

function answerOf(status: string, objective: number): Answer {
  return status === "optimal" ? objective : status === "infeasible" ? status : NaN;
}

interface Row {
  readonly rhs: number;
  readonly isEquality: boolean;
  readonly terms: [column: number, value: number][];
}

/** A linear or quadratic program. Its rows have the equalities first. */
interface Polyhedral {
  readonly c: number[];
  readonly P: Triplets | undefined;
  readonly offset: number;
  readonly rows: Row[];
}

function polyhedral(enter: (problem: Polyhedral) => (() => Answer) | undefined): Entrant {
  return (problem) => {
    if (problem.kind === "gp") return undefined;
    const { c, P, offset = 0, G, h = [], A, b = [], dims: { l = h.length } = {} } = problem;
    if (l < h.length) return undefined;
    const rows = [...rowsOf(A, Array.from(b), true), ...rowsOf(G, Array.from(h), false)];
    return enter({ c: Array.from(c), P, offset, rows });
  };
}

function rowsOf(M: Triplets | undefined, rightSides: number[], isEquality: boolean): Row[] {
  const rows = rightSides.map((rhs): Row => ({ rhs, isEquality, terms: [] }));
  for (let k = 0; M && k < M.v.length; k++) rows[M.i[k]].terms.push([M.j[k], M.v[k]]);
  return rows;
}

/** The rows of one entry as bounds, and the others. */
function withBounds({ c, rows }: Polyhedral): { rows: Row[]; low: number[]; high: number[] } {
  const low = c.map(() => -Infinity);
  const high = c.map(() => Infinity);
  for (const { rhs, isEquality, terms } of rows.filter(({ terms }) => terms.length === 1)) {
    const [j, value] = terms[0];
    if (isEquality || value > 0) high[j] = Math.min(high[j], rhs / value);
    if (isEquality || value < 0) low[j] = Math.max(low[j], rhs / value);
  }
  return { rows: rows.filter(({ terms }) => terms.length !== 1), low, high };
}

function byColumns(
  { rows, cols, i, j, v }: Triplets,
): { starts: Int32Array; indices: Int32Array; values: Float64Array } {
  const { rowStart, columns, values } = sparse(cols, rows, j, i, v);
  return { starts: rowStart, indices: columns, values };
}

function enterHighs(problem: Polyhedral): () => Answer {
  const { c, P, offset } = problem;
  const { rows, low, high } = withBounds(problem);
  const size = { numCols: c.length, numRows: rows.length };
  const matrix = byColumns({
    rows: rows.length,
    cols: c.length,
    i: rows.flatMap(({ terms }, i) => terms.map(() => i)),
    j: rows.flatMap(({ terms }) => terms.map(([j]) => j)),
    v: rows.flatMap(({ terms }) => terms.map(([, value]) => value)),
  });
  const data = {
    ...size,
    offset,
    colCost: c,
    colLower: low,
    colUpper: high,
    rowLower: rows.map(({ rhs, isEquality }) => isEquality ? rhs : -Infinity),
    rowUpper: rows.map(({ rhs }) => rhs),
    matrix: { format: "csc" as const, ...size, ...matrix },
    hessian: P && { format: "triangular" as const, dimension: c.length, ...byColumns(P) },
  };
  return () =>
    highs.withModel(data, (model) => {
      model.options.set({ output_flag: false, time_limit: 2 });
      const { modelStatus } = model.run();
      const { optimal, infeasible } = highs.constants.modelStatus;
      if (modelStatus === optimal) return model.getObjectiveValue();
      return modelStatus === infeasible ? "infeasible" : NaN;
    });
}

/** Its variables are nonnegative, and any other bound is a row. */
function enterYalps(problem: Polyhedral): (() => Answer) | undefined {
  const { c, P, offset } = problem;
  const { rows, low, high } = withBounds(problem);
  if (P || c.length > DENSE_LIMIT || low.some((bound) => bound < 0)) return undefined;
  const COST = -1;
  const columns = c.map((cost): [number, number][] => [[COST, cost]]);
  const constraints = rows.map(({ rhs, isEquality, terms }, i): yalps.Constraint => {
    for (const [j, value] of terms) columns[j].push([i, value]);
    return isEquality ? { equal: rhs } : { max: rhs };
  });
  columns.forEach((column, j) => {
    if (low[j] === 0 && high[j] === Infinity) return;
    column.push([constraints.length, 1]);
    constraints.push({ min: low[j] || undefined, max: high[j] < Infinity ? high[j] : undefined });
  });
  const model = {
    direction: "minimize" as const,
    objective: COST,
    constraints: [...constraints.entries()],
    variables: [...columns.entries()],
  };
  return () => {
    const { status, result } = yalps.solve(model);
    return answerOf(status, result + offset);
  };
}

/** It counts from 1, takes A'x >= b, and overwrites its input. */
function enterQuadprog({ c, P, offset, rows }: Polyhedral): (() => Answer) | undefined {
  if (!P || c.length > DENSE_LIMIT || rows.length > 4 * DENSE_LIMIT) return undefined;
  const blank = (columns: number): number[][] =>
    Array.from({ length: c.length + 1 }, () => Array(columns + 1).fill(0));
  const copy = (M: number[][]): number[][] => M.map((row) => row.slice());
  const [D, A] = [blank(c.length), blank(rows.length)];
  for (let k = 0; k < P.v.length; k++) {
    D[P.i[k] + 1][P.j[k] + 1] = P.v[k];
    D[P.j[k] + 1][P.i[k] + 1] = P.v[k];
  }
  for (const [i, { terms }] of rows.entries()) {
    for (const [j, value] of terms) A[j + 1][i + 1] = -value;
  }
  const d = [0, ...c.map((cost) => -cost)];
  const b = [0, ...rows.map(({ rhs }) => -rhs)];
  const equalities = rows.filter(({ isEquality }) => isEquality).length;
  return () => {
    const constraints = equalities > 0 ? copy(A) : A;
    const { message, value } = quadprog.solveQP(copy(D), [...d], constraints, [...b], equalities);
    return message ? NaN : value[1] + offset;
  };
}
