// The same problem in other units and another order, with repeated rows or a far start.

import type { Callback } from "./terms.ts";
import type { Plain } from "./conditions.ts";
import { inner, range, type Rows } from "./naive.ts";
import type { Random } from "./property.ts";

export interface Disguise {
  /** Variables, rows and the objective are rescaled by up to this many powers of ten either way. */
  decades: number;
  repeatsRows: boolean;
  startsFar: boolean;
}

/** The new problem, and the factor on its objective. */
export function disguise(
  problem: Plain,
  { decades, repeatsRows, startsFar }: Disguise,
  random: Random,
) {
  const factor = () => 10 ** random.uniform(-decades, decades);
  const shuffled = (n: number) =>
    range(n).map((k) => [random.uniform(), k]).sort((a, b) => a[0] - b[0]).map(([, k]) => k);
  const n = problem.x0?.length ?? problem.c?.length ?? (problem.F as Rows)[0].length;
  const order = shuffled(n);
  const unit = range(n).map(factor);
  // New variable j is old variable order[j], measured in unit[j].
  const columns = (row: ArrayLike<number>, weight = 1) =>
    order.map((old, j) => weight * row[old] * unit[j]);
  const changed = { ...problem };
  const weight = problem.K ? 1 : factor();

  function rows(M: Rows, rhs: number[], free: number): [Rows, number[]] {
    const common = factor();
    const picks = [...shuffled(free), ...repeatsRows ? range(free) : []].map((i) => [i, factor()]);
    const all = [...picks, ...range(M.length).slice(free).map((i) => [i, common])];
    return [all.map(([i, scale]) => columns(M[i], scale)), all.map(([i, scale]) => scale * rhs[i])];
  }
  if (problem.A) [changed.A, changed.b] = rows(problem.A, problem.b!, problem.A.length);
  if (problem.G) {
    const l = problem.dims ? problem.dims.l ?? 0 : problem.G.length;
    [changed.G, changed.h] = rows(problem.G, problem.h!, l);
    changed.dims = problem.dims && { ...problem.dims, l: repeatsRows ? 2 * l : l };
    if (!problem.dims) delete changed.dims;
  }
  if (problem.c) changed.c = columns(problem.c, weight);
  if (problem.K) {
    const shift = range(n).map(() =>
      startsFar && !problem.G && !problem.A ? random.uniform(-14, 14) : 0
    );
    changed.g = problem.g!.map((value, k) => value + inner((problem.F as Rows)[k], shift));
    changed.F = (problem.F as Rows).map((row) => columns(row));
  } else if (problem.F) {
    const F = problem.F as Callback;
    const x0 = startsFar ? farStart(F, Array.from(problem.x0!), random) : problem.x0!;
    const scales = F(Float64Array.from(x0))!.f.map((_, k) =>
      k === 0 && !problem.c ? weight : factor()
    );
    changed.x0 = order.map((old, j) => x0[old] / unit[j]);
    changed.F = ((x, z) => {
      const original = new Float64Array(n);
      for (const [j, old] of order.entries()) original[old] = x[j] * unit[j];
      const at = F(original, z?.map((value, k) => value * scales[k]));
      return at && {
        f: at.f.map((value, k) => value * scales[k]),
        Df: at.Df.map((row, k) => columns(row, scales[k])),
        H: at.H && order.map((old, j) => columns(at.H![old], unit[j])),
      };
    }) satisfies Callback;
  }
  return { problem: changed, weight };
}

/** A start up to 10,000 times further out, as far as the domain and values below 1e20 allow. */
function farStart(F: Callback, x0: number[], random: Random) {
  for (let decades = 4; decades > 0; decades--) {
    const x = x0.map((value) => (value || random.normal()) * 10 ** random.uniform(0, decades));
    if (F(Float64Array.from(x))?.f.every((value) => Math.abs(value) < 1e20)) return x;
  }
  return x0;
}
