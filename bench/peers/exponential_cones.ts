import type { GpProblem, Triplets } from "../../mod.ts";
import { sparse } from "../../mod.ts";
import { Rows } from "../workloads/workload.ts";

export type SparseGp = GpProblem & { F: Triplets; G?: Triplets; A?: Triplets };

/** The arguments of Clarabel's low-level solve, and the constant that its objective leaves out. */
export interface ConicForm {
  readonly args: unknown[];
  readonly offset: number;
}

/** The tolerances that cvxedge has by default, which are looser than Clarabel's own. */
export const SETTINGS = JSON.stringify({
  verbose: false,
  max_iter: 200,
  time_limit: 1e10,
  tol_gap_abs: 1e-7,
  tol_gap_rel: 1e-6,
});

function entriesByRow(M: Triplets | undefined): [number, number][][] {
  const rows = Array.from({ length: M?.rows ?? 0 }, (): [number, number][] => []);
  for (let k = 0; M && k < M.v.length; k++) rows[M.i[k]].push([M.j[k], M.v[k]]);
  return rows;
}

/** lse(u) <= t becomes exp(u_k - t) <= w_k and sum w <= 1. A single term stays linear. */
export function toExponentialCones({ K, F, g, G, h = [], A, b = [] }: SparseGp): ConicForm {
  const terms = entriesByRow(F);
  const linear: Parameters<Rows["add"]>[] = [];
  const cones: Parameters<Rows["add"]>[] = [];
  entriesByRow(A).forEach((row, i) => linear.push([b[i], ...row]));
  entriesByRow(G).forEach((row, i) => linear.push([h[i], ...row]));
  const t = F.cols;
  let n = K[0] > 1 ? t + 1 : t;
  let end = 0;
  for (let block = 0; block < K.length; block++) {
    const first = end;
    end += K[block];
    if (K[block] === 1) {
      if (block > 0) linear.push([-g[first], ...terms[first]]);
      continue;
    }
    const sum: [number, number][] = [];
    for (let k = first; k < end; k++) {
      const exponent = terms[k].map(([j, value]): [number, number] => [j, -value]);
      if (block === 0) exponent.push([t, 1]);
      cones.push([g[k], ...exponent], [1], [0, [n, -1]]);
      sum.push([n, 1]);
      n++;
    }
    linear.push([1, ...sum]);
  }
  const rows = new Rows(n);
  const cost = new Float64Array(n);
  for (const row of linear.concat(cones)) rows.add(...row);
  for (const [j, value] of K[0] > 1 ? [[t, 1]] : terms[0]) cost[j] += value;
  const byColumn = sparse(n, rows.rows, rows.j, rows.i, rows.v);
  const sizes = {
    zero: b.length,
    nonneg: linear.length - b.length,
    soc: [],
    exp: cones.length / 3,
    power: [],
  };
  return {
    args: [
      new Uint32Array(n + 1),
      new Uint32Array(0),
      new Float64Array(0),
      cost,
      Uint32Array.from(byColumn.rowStart),
      Uint32Array.from(byColumn.columns),
      byColumn.values.slice(),
      Float64Array.from(rows.rhs),
      n,
      rows.rows,
      JSON.stringify(sizes),
      SETTINGS,
    ],
    offset: K[0] > 1 ? 0 : g[0],
  };
}
