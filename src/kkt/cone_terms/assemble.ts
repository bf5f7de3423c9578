import type { ProductCone } from "../../cones/mod.ts";
import { supportOf, zeros } from "../../linalg/mod.ts";
import { LowRankCone } from "./low_rank_cone.ts";
import { ScaledRows } from "./scaled_rows.ts";
import { schurWork, SemidefiniteSchur } from "./semidefinite_schur.ts";
import type { ConeAssembly, ConeTerm } from "./term.ts";

/** Gives each cone beyond the orthant the form that costs it least. */
export function assembleCones(cone: ProductCone, assembly: ConeAssembly): ConeTerm[] {
  const { G, nonlinear } = assembly;
  const terms: ConeTerm[] = [];
  let product: Float64Array | undefined;
  for (const part of cone.secondOrder) {
    const first = part.at - nonlinear;
    const end = first + part.size;
    const support = supportOf(G, first, end);
    const entries = G.rowStart[end] - G.rowStart[first];
    const staysSparse =
      part.size * support.length <= 2 * entries + 3 * (part.size + support.length);
    terms.push(
      staysSparse
        ? new ScaledRows(part, support, assembly)
        : new LowRankCone(part, support, product ??= zeros(G.cols), assembly),
    );
  }
  for (const part of cone.semidefinite) {
    if (part.size === 0) continue;
    const first = part.at - nonlinear;
    const end = first + part.size;
    const support = supportOf(G, first, end);
    const { order } = part;
    const k = support.length;
    const height = order * (order + 1) / 2;
    const rowsWork = k * (3.5 * order ** 3 + height * (k + 150));
    // With far more variables than rows, the clique would be the larger of the two.
    const asRows = 2 * height < k || order <= 3 ||
      rowsWork < schurWork(order, k, G.rowStart[end] - G.rowStart[first]);
    terms.push(
      asRows
        ? new ScaledRows(part, support, assembly)
        : new SemidefiniteSchur(part, support, assembly),
    );
  }
  return terms;
}
