// The slopes of |u| = sqrt(q), where the entries of u come from factoring a quadratic q, and so
// have no traces of their own. Away from the kink, d|u| = dq / (2 |u|). At the kink it is g'du for
// the subgradient g that the cone's multipliers give. A step d of x that takes u to g then has
//
//     g'du = (dq(x + d) - dq(x - d)) / 4

import { copyOf, factorPanel, nrm2, solveLdl, squarePanel, zeros } from "../../../../linalg/mod.ts";
import { type LinearForm, valueAt, withConstant } from "../../../algebra/linear_form.ts";
import { type AffineProduct, pullBackProducts } from "./quadratic.ts";

/** A subgradient that is shorter than this is inside the unit ball, as only a kink allows. */
const AT_KINK = 0.999;

export function pullBackRoot(
  q: readonly AffineProduct[],
  u: readonly LinearForm[],
  subgradient: readonly number[],
  adjoint: number,
  values: readonly number[],
): void {
  const step = nrm2(copyOf(subgradient)) < AT_KINK && stepFor(u, subgradient, values.length);
  if (step) {
    for (const side of [1, -1]) {
      pullBackProducts(q, side * adjoint / 4, values.map((value, id) => value + side * step[id]));
    }
    return;
  }
  const norm = nrm2(copyOf(u.map((entry) => valueAt(entry, values))));
  if (norm > 0) pullBackProducts(q, adjoint / (2 * norm), values);
}

/** The least step that changes u by g: L'(L L')^-1 g, for the linear part L of u. */
function stepFor(
  u: readonly LinearForm[],
  g: readonly number[],
  symbols: number,
): Float64Array | undefined {
  const n = u.length;
  const step = zeros(symbols);
  const addRow = ({ ids, weights }: LinearForm, factor: number): void =>
    ids.forEach((id, k) => {
      step[id] += factor * weights[k];
    });
  const gram = zeros(n * n);
  for (let j = 0; j < n; j++) {
    addRow(u[j], 1);
    for (let i = j; i < n; i++) gram[i + j * n] = valueAt(withConstant(u[i], 0), step);
    addRow(u[j], -1);
  }
  if (factorPanel(squarePanel(gram, n), { choose: (_, pivot) => Math.max(0, pivot) }) >= 0) {
    return undefined;
  }
  const multipliers = copyOf(g);
  solveLdl(gram, n, multipliers, 0);
  u.forEach((entry, k) => addRow(entry, multipliers[k]));
  return step;
}
