// Variables that belong to one inequality each, as those of a hinge loss or a soft constraint do.
// With the coefficient g and the pivot p, eliminating one adds g^2 / p to its row's diagonal.

import { diagonalEntry, integers, zeros } from "../../linalg/mod.ts";
import { equalitiesOf, nodesWithoutPivot, type QuasiDefinite } from "./quasi_definite.ts";

/** The first of the last variables that are all such, with at most one in a row. */
export function firstSlack(K: QuasiDefinite): number {
  const { primalCount: n, S, blocks, cliques } = K;
  const uses = integers(n);
  let shared = 0;
  for (const R of blocks) {
    const { rows, rowStart, columns } = R;
    const own = R === equalitiesOf(K) ? 0 : 1;
    for (let i = 0; i < rows; i++) {
      const last = rowStart[i + 1] - 1;
      if (last - own >= rowStart[i]) shared = Math.max(shared, columns[last - own] + 1);
      if (last >= rowStart[i] && ++uses[columns[last]] > 1) {
        shared = Math.max(shared, columns[last] + 1);
      }
    }
  }
  for (const { columns } of cliques) shared = Math.max(shared, (columns.at(-1) ?? -1) + 1);
  if (shared === n) return n;

  const lacksPivot = nodesWithoutPivot(K);
  let first = n;
  for (; first > shared; first--) {
    const j = first - 1;
    const isCoupled = j < S.rows && S.rowStart[j] < S.rowStart[j + 1] &&
      S.columns[S.rowStart[j]] < j;
    if (isCoupled || lacksPivot[j]) break;
  }
  return first;
}

export class RowSlacks {
  /** For each: the node of its row or else its own, g, and 1 / p. */
  private readonly nodes: Int32Array;
  private readonly values: Float64Array;
  private readonly inverses: Float64Array;

  constructor(private readonly K: QuasiDefinite, private readonly first: number) {
    const count = K.primalCount - first;
    this.nodes = integers(count);
    for (let k = 0; k < count; k++) this.nodes[k] = first + k;
    this.values = zeros(count);
    this.inverses = zeros(count);
  }

  /** Reads the pivots, and says whether one is negative. */
  refresh(): boolean {
    const { first, inverses, K: { S, diagonal, floors } } = this;
    let isNegative = false;
    for (let j = first; j < first + inverses.length; j++) {
      const pivot = diagonal[j] + (j < S.rows ? diagonalEntry(S, j) : 0);
      isNegative ||= pivot < 0;
      inverses[j - first] = 1 / Math.max(Math.abs(pivot), floors[j]);
    }
    return isNegative;
  }

  /** Takes note that variable j is in the row of this node, and returns what it adds there. */
  enter(j: number, node: number, value: number): number {
    const k = j - this.first;
    this.nodes[k] = node;
    this.values[k] = value;
    return value * value * this.inverses[k];
  }

  /** b_row -= g b_j / p */
  eliminate(b: Float64Array): void {
    const { first, nodes, values, inverses } = this;
    for (let k = 0; k < nodes.length; k++) b[nodes[k]] -= values[k] * inverses[k] * b[first + k];
  }

  /** u_j = (b_j - g u_row) / p, in place. */
  recover(b: Float64Array): void {
    const { first, nodes, values, inverses } = this;
    for (let k = 0; k < nodes.length; k++) {
      b[first + k] = inverses[k] * (b[first + k] - values[k] * b[nodes[k]]);
    }
  }
}
