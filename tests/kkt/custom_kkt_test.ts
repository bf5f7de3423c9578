// A KKT solver written from the contract's description of W alone, with naive dense algebra.

import { cp, cpl, type KktSolver, type Operator, type Scaling } from "../../mod.ts";
import { assert, assertClose } from "../support/assert.ts";
import { assertInfeasible, assertOptimal } from "../support/conditions.ts";
import {
  fill,
  inner,
  plus,
  product,
  range,
  type Rows,
  solveLinear,
  times,
  toRows,
  transpose,
  transposeTimes,
} from "../support/naive.ts";
import { plant, SHAPES } from "../support/planted.ts";
import { forAll, Random } from "../support/property.ts";
import { ball, type Callback, callback } from "../support/terms.ts";

/** W as one dense matrix. Also checks what the contract promises of its fields. */
function matrixOf(W: Scaling): Rows {
  const J = (i: number, j: number) => i !== j ? 0 : i === 0 ? 1 : -1;
  const diagonal = [...W.dnl, ...W.d];
  assertClose([...W.dnli, ...W.di].map((value, i) => value * diagonal[i]), diagonal.map(() => 1));
  const blocks = [
    ...diagonal.map((value) => [[value]]),
    ...W.v.map((v, k) => {
      assert.ok(v[0] > 0 && Math.abs(2 * v[0] ** 2 - inner(v, v) - 1) < 1e-9 * v[0] ** 2);
      return fill(v.length, v.length, (i, j) => W.beta[k] * (2 * v[i] * v[j] - J(i, j)));
    }),
    ...W.r.map((matrix, k) => {
      const r = toRows(matrix);
      const t = r.length;
      assertClose(product(transpose(r), toRows(W.rti[k])), fill(t, t, (i, j) => +(i === j)), 1e-4);
      return fill(
        t * t,
        t * t,
        (a, b) => r[b % t][a % t] * r[Math.floor(b / t)][Math.floor(a / t)],
      );
    }),
  ];
  const size = blocks.flat().length;
  let at = 0;
  return blocks.flatMap((block) => {
    const first = at;
    at += block.length;
    return block.map((row) => range(size).map((j) => row[j - first] ?? 0));
  });
}

function naiveSolver(F: Callback | undefined, skipped: number, G: Rows, A: Rows): KktSolver {
  return (x, z, scaling) => {
    const n = x.length;
    const p = A.length;
    const { Df = [], H = fill(n, n, () => 0) } = F?.(x, z) ?? {};
    const W = matrixOf(scaling);
    const Wt = transpose(W);
    // In terms of W uz the last block of the system is [W^-T GG, 0, -I].
    const GG = [...Df.slice(skipped), ...G];
    const scaled = transpose(
      range(n).map((j) => solveLinear(Wt, GG.map((row) => row[j]))),
      GG.length,
    );
    const rows = [...A, ...scaled];
    const lower = (i: number, j: number) =>
      i < n
        ? H[i][j] + (i === j ? 1e-12 : 0)
        : j < n
        ? rows[i - n][j]
        : i === j && i >= n + p
        ? -1
        : 0;
    const K = fill(
      n + rows.length,
      n + rows.length,
      (i, j) => lower(Math.max(i, j), Math.min(i, j)),
    );
    return (bx, by, bz) => {
      const u = solveLinear(K, [...bx, ...by, ...solveLinear(Wt, bz)]);
      bx.set(u.slice(0, n));
      by.set(u.slice(n, n + p));
      bz.set(u.slice(n + p));
    };
  };
}

function operatorOf(M: Rows, n: number): Operator {
  return (u, v, alpha, beta, trans) =>
    v.set(
      plus(
        v.map((value) => beta * value),
        trans === "N" ? times(M, u) : transposeTimes(M, u, n),
        alpha,
      ),
    );
}

function withOperators(F: Callback) {
  return (x: Float64Array, z?: Float64Array) => {
    const { f, Df, H } = F(x, z)!;
    return { f, Df: operatorOf(Df, x.length), H: H && operatorOf(H, x.length) };
  };
}

Deno.test("a custom solver agrees with the built-in one, on matrices and on operators", () => {
  forAll(SHAPES, 40, (shape, random) => {
    const { x, forCp, objective, forCpl, cost } = plant(shape, random);
    const { G, A } = forCp;
    const n = x.length;
    const kktsolver = naiveSolver(forCp.F, 1, G, A);
    const operators = { G: operatorOf(G, n), A: operatorOf(A, n) };
    for (
      const result of [
        cp({ ...forCp, kktsolver }),
        cp({ ...forCp, ...operators, F: withOperators(forCp.F), kktsolver }),
      ]
    ) {
      assertOptimal(forCp, result);
      assertClose(result.primalObjective, objective, 1e-5);
      assertClose(result.x, cp(forCp).x, 3e-3);
    }
    // A linear objective needs enough rows for the naive solver's matrix to be regular.
    if (shape.dims.l + shape.m < n) return;
    const linear = cpl({
      ...forCpl,
      ...operators,
      F: forCpl.F && withOperators(forCpl.F),
      kktsolver: naiveSolver(forCpl.F, 0, G, A),
    });
    assertOptimal(forCpl, linear);
    assertClose(linear.primalObjective, cost, 1e-5);
  });
});

Deno.test("refinement sets how often a custom solver is called, and defaults to 1", () => {
  const { forCp } = plant({ n: 3, m: 0, p: 0, dims: { l: 2, q: [], s: [] } }, new Random(1));
  const naive = naiveSolver(forCp.F, 1, forCp.G, []);
  const calls = [0, undefined, 3].map((refinement) => {
    let count = 0;
    const kktsolver: KktSolver = (...at) => (...b) => {
      count++;
      naive(...at)(...b);
    };
    cp({ ...forCp, kktsolver }, { refinement, maxiters: 1 });
    return count;
  });
  assert.deepEqual(calls, [calls[0], 2 * calls[0], 4 * calls[0]]);
});

Deno.test("operators get a verdict too", () => {
  const F = callback(ball([0, 0], 1));
  const G = [[-1, -1]];
  const problem = { c: [1, -2], x0: [0, 0], F, G, h: [-1.5] };
  assertInfeasible(
    problem,
    cpl({
      ...problem,
      F: withOperators(F),
      G: operatorOf(G, 2),
      kktsolver: naiveSolver(F, 0, G, []),
    }),
  );
});
