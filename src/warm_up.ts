// An engine compiles a function when it first runs, and optimizes it once it has run often. These
// small problems take the solver through both, on each of its routes.

import { compile, type Params } from "./model/mod.ts";
import { cp } from "./problem/mod.ts";
import { solve } from "./solve.ts";

/**
 * Each problem is solved at these sizes, so that the dense and the sparse factors get their turn.
 */
const SIZES = [3, 12, 4, 30, 5, 24, 6, 16, 3, 8];

const DATA = "param A[m, n], b[m], c[n], k = 2";

const MODELS = [
  `nonnegative x[n], y[n]
   maximize c @ (x - y/2)
   subject to
     rows: A @ x <= b
     0 <= cumsum(x - y) <= k
     x[j] + x[j + 1] <= k for j in 0:n - 1`,
  `variable x[n], X[2, n]
   let error = A @ x - b
   minimize sumsq(error) + k*norm(x, 1) + sumsq(X) + max(x)
   subject to
     X[:, 1:] == [[0.9, 0.1], [0, 1]] @ X[:, :-1] + 0.1*[x[1:], c[1:]]
     -1 <= x <= 1`,
  `nonnegative w[n]
   maximize c @ w - k*quadform(w, A' @ A + eye(n)) - norm(w)
   subject to
     sum(w) == 1
     abs(w[0] - w[1]) <= 0.1`,
  `positive x[n], y, z
   minimize sum(c*x^-1) + k*y^2/sqrt(z) + z
   subject to
     A @ x <= b*y
     x[1:]/x[:-1] <= 2
     y*z^0.5 == k*x[0]
     x >= 0.01`,
  `variable x[n]; positive p[n]
   minimize sum(softplus(-(A @ x))) + sumsq(x) - sum(c[j]*log(p[j]) for j in 0:n)
   subject to
     sum(exp(x)) + sum(p^1.5) <= n*k
     sum(entropy(p)) >= -n
     sum(p) <= 1`,
  `variable x[2], t; symmetric S[2, 2]
   minimize t + sumsq(S) + nuclear(A[:3, :3] - t)
   subject to
     S >> [[x[0], 1], [1, x[1]]]
     norm(x - c[:2]) <= t`,
  `nonnegative x[n], y[n]
   maximize sum(y*log(1 + c*x/y)) + geo_mean(x[:3])
   subject to
     sum(x) + sum(y) <= k`,
  `nonnegative x[n]
   minimize sum(x)
   subject to
     most: c @ x <= 1
     least: x >= k`,
];

/**
 * Runs the solver on small problems of its own, so that the engine has compiled it before the first
 * request. It takes some tenths of a second, and changes no later result.
 *
 * @example
 * ```ts
 * import { compile, warmUp } from "@cvxedge/solver";
 *
 * warmUp();
 * compile("positive x; minimize x + 4/x").solve();
 * ```
 */
export function warmUp(): void {
  for (const n of SIZES) {
    const A = list(n, (i) => list(n, (j) => (i + 3 * j) % n < 3 ? 1 + (i * j % 5) / 4 : 0));
    const b = list(n, (i) => 1 + i / n);
    const c = list(n, (j) => 2 - j / n);
    const params: Params = { A, b, c };
    const models = MODELS.map((text) => compile(`${DATA}\n${text}`));
    for (const model of models) model.solve(params);
    const prepared = models[1].prepare(params);
    for (const k of [2, 2.1, 3]) prepared.solve({ k });

    solve({ kind: "cone", c, P: A.map((_, i) => list(n, (j) => +(i === j))), G: A, h: b });
    solve({
      kind: "gp",
      K: [n, n],
      F: [...A, ...A.map((row) => row.map((a) => -a))],
      g: [...b, ...c],
    });
    cp({
      x0: c,
      F: (x, z) => ({
        f: x.reduce((sum, u) => sum + Math.cosh(u - 1), 0),
        Df: x.map((u) => Math.sinh(u - 1)),
        H: z && list(n, (i) => list(n, (j) => i === j ? z[0] * Math.cosh(x[i] - 1) : 0)),
      }),
      G: A,
      h: b,
    });
  }
}

function list<T>(length: number, item: (k: number) => T): T[] {
  return Array.from({ length }, (_, k) => item(k));
}
