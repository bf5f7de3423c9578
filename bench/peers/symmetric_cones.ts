// Linear, quadratic and second-order cone programs in the form that Clarabel takes.

import { type ConeData, sparse, type SparseMatrix, type Triplets } from "../../mod.ts";
import { type ConicForm, SETTINGS } from "./exponential_cones.ts";

export type SparseCone = ConeData & { P?: Triplets; G?: Triplets; A?: Triplets };

const NO_ENTRIES: Triplets = { rows: 0, cols: 0, i: [], j: [], v: [] };

/** Undefined if it has any other cone. */
export function toSymmetricCones(problem: SparseCone): ConicForm | undefined {
  const { c, P = NO_ENTRIES, G = NO_ENTRIES, A = NO_ENTRIES, h = [], b = [], dims = {} } = problem;
  if (dims.s?.length || dims.e || dims.p?.length) return undefined;
  const n = c.length;
  const m = b.length + h.length;

  // The equalities come first. The compressed rows of a transpose are compressed columns.
  const rows = [...Array.from(A.i), ...Array.from(G.i, (i) => b.length + i)];
  const joined = (key: "j" | "v"): number[] => Array.from(A[key]).concat(Array.from(G[key]));
  const constraints = sparse(n, m, joined("j"), rows, joined("v"));
  const lower = Array.from(P.v, (_, k) => k).filter((k) => P.i[k] >= P.j[k]);
  const [i, j, v] = [P.i, P.j, P.v].map((list) => lower.map((k) => list[k]));

  const soc = dims.q ?? [];
  const nonneg = soc.reduce((left, size) => left - size, h.length);
  return {
    args: [
      ...compressedArrays(sparse(n, n, i, j, v)),
      Float64Array.from(c),
      ...compressedArrays(constraints),
      Float64Array.from([...b, ...h]),
      n,
      m,
      JSON.stringify({ zero: b.length, nonneg, soc, exp: 0, power: [] }),
      SETTINGS,
    ],
    offset: problem.offset ?? 0,
  };
}

function compressedArrays({ rowStart, columns, values }: SparseMatrix): unknown[] {
  return [Uint32Array.from(rowStart), Uint32Array.from(columns), values.slice()];
}
