// Workloads whose objective is a sum of functions of one variable each.

import { type Callback, cp, dense, diagonal } from "../../mod.ts";
import { gemv } from "../../src/linalg/public.ts";
import { Random } from "../random.ts";
import { Rows, type Workload } from "./workload.ts";

/**
 * Writes the slope and curvature at x to entry j of each, and returns the value, or NaN outside the
 * domain.
 */
type Term = (x: number, j: number, slope: Float64Array, curvature: Float64Array) => number;

function separable(n: number, term: Term): Callback {
  const Df = new Float64Array(n);
  const H = diagonal(Df);
  return (x, z) => {
    let f = 0;
    for (let j = 0; j < n; j++) f += term(x[j], j, Df, H.values);
    if (z) {
      for (let j = 0; j < n; j++) H.values[j] *= z[0];
    }
    return Number.isFinite(f) ? { f, Df, H } : null;
  };
}

const minusLog: Term = (x, j, slope, curvature) => {
  slope[j] = -1 / x;
  curvature[j] = slope[j] ** 2;
  return -Math.log(x);
};

const minusLogInBox: Term = (x, j, slope, curvature) => {
  const room = 1 - x * x;
  slope[j] = 2 * x / room;
  curvature[j] = 2 * (1 + x * x) / (room * room);
  return -Math.log(room);
};

const entropy: Term = (x, j, slope, curvature) => {
  const log = Math.log(x);
  slope[j] = log + 1;
  curvature[j] = 1 / x;
  return x * log;
};

/** minimize -sum log x subject to A x = b. A positive first row keeps the set bounded. */
export function analyticCentering(m: number, n: number): Workload {
  const random = new Random(m * n);
  const A = dense(m, n, random.normals(m * n));
  const b = new Float64Array(m);
  const x0 = new Float64Array(n).fill(1);
  for (let j = 0; j < n; j++) A.data[j * m] = random.uniform();
  gemv(A, random.uniforms(n), b);
  return {
    name: `analytic centering ${m} by ${n}`,
    solve: () => cp({ x0, F: separable(n, minusLog), A, b }),
    peer: { builder: "analytic_centering", data: { A, b } },
    model: {
      source: "param A[m, n], b[m]\nvariable x[n]\nminimize -sum(log(x))\nsubject to\nA @ x == b",
      params: { A, b },
    },
  };
}

/** minimize -sum log(1 - x^2) subject to |x| <= 1 and sum x_j M_j << M_0, which x = 0 misses. */
export function centeringWithCones(n: number, order: number): Workload {
  const random = new Random(n + order);
  const size = order * order;
  const rows = n + 1 + size;
  const G = dense(rows, n);
  const h = new Float64Array(rows);
  const inside = random.uniforms(n, -1, 1).map((value) => value / Math.sqrt(n));
  const matrices: Record<string, unknown> = {};
  h[0] = 1;
  for (let j = 0; j < n; j++) {
    const M = G.data.subarray(j * rows + n + 1, (j + 1) * rows);
    G.data[j * rows + j + 1] = -1;
    for (let c = 0; c < order; c++) {
      for (let r = c; r < order; r++) {
        const entry = random.normal();
        M[r + c * order] = entry;
        M[c + r * order] = entry;
      }
    }
    for (let e = 0; e < size; e++) h[n + 1 + e] += M[e] * inside[j];
    matrices[`M${j}`] = dense(order, order, M);
  }
  for (let i = 0; i < order; i++) h[n + 1 + i * (order + 1)] += 0.1;
  const dims = { l: 0, q: [n + 1], s: [order] };
  const x0 = new Float64Array(n);
  const names = Object.keys(matrices);
  const params = [...names, "B"].map((name) => `${name}[t, t]`).join(", ");
  const combination = names.map((name, j) => `x[${j}]*${name}`).join(" + ");
  const source = `param ${params}
    variable x[${n}]
    minimize -sum(log(1 - x^2))
    subject to
      norm(x) <= 1
      ${combination} << B`;
  return {
    name: `${n} variables, norm ball and matrix inequality of order ${order}`,
    solve: () => cp({ x0, F: separable(n, minusLogInBox), G, h, dims }),
    peer: { builder: "centering_with_cones", data: { G, h, dims } },
    model: { source, params: { ...matrices, B: dense(order, order, h.subarray(n + 1)) } },
  };
}

/**
 * minimize sum x log x over the flows on a grid's rightward and downward arcs, with given supplies.
 */
export function entropyFlow(side: number): Workload {
  const random = new Random(side);
  const n = 2 * side * (side - 1);
  const flow = random.uniforms(n, 0.2, 2);
  const incident = Array.from({ length: side * side }, (): [number, number][] => []);
  let arcCount = 0;
  function connect(from: number, to: number): void {
    incident[from].push([arcCount, 1]);
    incident[to].push([arcCount, -1]);
    arcCount++;
  }
  for (let node = 0; node < side * side; node++) {
    if (node % side < side - 1) connect(node, node + 1);
    if (node + side < side * side) connect(node, node + side);
  }
  // The last node's balance follows from the others, and CVXOPT refuses dependent rows.
  const rows = new Rows(n);
  const x0 = new Float64Array(n).fill(1);
  for (const arcs of incident.slice(0, -1)) {
    rows.add(arcs.reduce((sum, [arc, sign]) => sum + sign * flow[arc], 0), ...arcs);
  }
  const A = rows.toSparse();
  const b = rows.rhs;
  return {
    name: `least-entropy flow, ${side} by ${side} grid`,
    solve: () => cp({ x0, F: separable(n, entropy), A, b }),
    peer: { builder: "entropy_flow", data: { A: rows } },
    model: {
      source:
        "param A[m, n], b[m]\nvariable x[n]\nminimize -sum(entropy(x))\nsubject to\nA @ x == b",
      params: { A, b },
    },
  };
}
