// Seeded programs at the limit of what doubles resolve. Each is feasible and bounded by
// construction.

import type { ConeData } from "../../mod.ts";
import { fill, inner, plus, product, range, times, transpose } from "./naive.ts";
import { Random } from "./property.ts";

/** minimize c'x subject to F_0 + the sum of x_k F_k semidefinite, for matrices by rows. */
function matrixInequality(c: number[], F0: number[][], F: number[][][]): ConeData {
  const G = transpose(F.map((M) => M.flat().map((value) => -value)), F0.length ** 2);
  return { kind: "cone", c, G, h: F0.flat(), dims: { s: [F0.length] } };
}

export const DEGENERATE: Record<string, (random: Random) => ConeData> = {
  /**
   * The bound on a graph's bisection, whose multiplier Z must have e'Z e = 0, and so no interior.
   */
  bisection(random) {
    const n = 6 + 2 * random.below(6);
    const upper = fill(n, n, (i, j) => i < j && random.uniform() < 0.4 ? 1 : 0);
    const units = range(n).map((k) => fill(n, n, (i, j) => i === k && j === k ? 1 : 0));
    return matrixInequality(
      [...range(n).map(() => 1), 0],
      fill(n, n, (i, j) => -upper[i][j] - upper[j][i]),
      [...units, fill(n, n, () => 1)],
    );
  },

  /**
   * A planted optimum whose slack and multiplier span many powers of ten, and share null vectors.
   */
  lopsided(random) {
    const n = 4 + random.below(4);
    const basis = fill(n, n, (i, j) => i === j ? 1 : i < j ? random.below(5) - 2 : 0);
    const spread = (keeps: (i: number) => boolean) =>
      range(n).map((i) => keeps(i) ? 10 ** (random.below(9) - 4) : 0);
    const [s, z] = [spread((i) => i < n / 2 - 1), spread((i) => i > n / 2)];
    const inBasis = (M: number[][]) => product(transpose(basis, n), product(M, basis, n), n);
    const F = range(n + 2).map(() => {
      const M = fill(n, n, () => random.below(3) === 0 ? random.below(7) - 3 : 0);
      return fill(n, n, (i, j) => M[i][j] + M[j][i]);
    });
    return matrixInequality(
      F.map((M) => inner(z, M.map((row, i) => row[i]))),
      inBasis(fill(n, n, (i, j) => i === j ? s[i] : 0)),
      F.map(inBasis),
    );
  },

  /**
   * A planted optimum in which one diagonal entry has no cost, so that its multipliers are zero.
   */
  unpriced(random) {
    const n = 3 + random.below(4);
    const z = range(n).map((i) => i > 0 && i <= n / 2 ? 1 + random.below(5) : 0);
    const F = range(n).map(() => {
      const M = fill(n, n, () => random.below(2) === 0 ? random.below(7) - 3 : 0);
      return fill(n, n, (i, j) => M[i][j] + M[j][i]);
    });
    F.push(fill(n, n, (i, j) => i + j === 0 ? 1 : 0));
    F.push(fill(n, n, (i, j) => i * j === 0 && i + j === n - 1 ? 1 : 0));
    return matrixInequality(
      F.map((M) => inner(z, M.map((row, i) => row[i]))),
      fill(n, n, (i, j) => i === j && z[i] === 0 ? 1 : i + j === 0 ? 1 : 0),
      F,
    );
  },

  /** The least t for which some P below t I has A'P + P A below -I, for a stiff stable A. */
  lyapunov(random) {
    const n = 3 + random.below(4);
    const scales = range(n).map(() => 10 ** random.uniform(-1.5, 1.5));
    const A = fill(n, n, (i, j) => (i === j ? -1 : i < j ? random.normal() : 0) * scales[i]);
    const pairs = range(n).flatMap((p) => range(p + 1).map((q) => [p, q]));
    const diagonally = (U: number[][], V: number[][]) =>
      fill(
        2 * n,
        2 * n,
        (i, j) => i < n && j < n ? U[i][j] : i >= n && j >= n ? V[i - n][j - n] : 0,
      );
    const multiple = (value: number) => fill(n, n, (i, j) => i === j ? value : 0);
    const F = pairs.map(([p, q]) => {
      const E = fill(n, n, (i, j) => (i === p && j === q) || (i === q && j === p) ? -1 : 0);
      const EA = product(E, A, n);
      return diagonally(fill(n, n, (i, j) => EA[i][j] + EA[j][i]), E);
    });
    return matrixInequality(
      [...pairs.map(() => 0), 1],
      diagonally(multiple(-1), multiple(0)),
      [...F, diagonally(multiple(0), multiple(1))],
    );
  },

  /** A distance to equalities that depend on each other, with everything rounded to ten digits. */
  rounded(random) {
    const n = 4 + random.below(4);
    const x = random.uniforms(n);
    const rows = fill(2, n, () => random.normal());
    const A = [...rows, plus(rows[0], rows[1], 0.7), plus(rows[0], rows[1], -1.3)];
    return {
      kind: "cone",
      c: [...range(n).map(() => 0), 1],
      G: fill(n + 1, n + 1, (i, j) => (j + 1) % (n + 1) === i ? -1 : 0),
      h: [0, ...random.normals(n)],
      dims: { q: [n + 1] },
      A: A.map((row) => [...row, 0]),
      b: times(A, x).map((value) => +value.toPrecision(10)),
    };
  },
};

export const drawDegenerate = (kind: string, seed: number) => DEGENERATE[kind](new Random(seed));
