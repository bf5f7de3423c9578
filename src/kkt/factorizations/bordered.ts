// The solver for matrix variables. Each of their blocks is eliminated through its inverse, and the
// few other nodes, its border B, are factored as one dense matrix that has lost B P^-1 B'.
//
// The rows of a norm |X - S| are too many for the border. Each has one entry of X and the cone's
// auxiliary variable t, so they are folded in first: as a curvature alpha |X|^2, and a row of B for
// t.

import {
  addSparse,
  addSparseTransposed,
  diagonalEntry,
  factorPanel,
  integers,
  RowBuilder,
  solveLdl,
  type SparseMatrix,
  squarePanel,
  zeros,
} from "../../linalg/mod.ts";
import type { Budget } from "../../support/mod.ts";
import { RegularizedPivots, squareLayout } from "./pivots.ts";
import { DENSE_ENTRY_WORK, type Factorization, INDEXED_WORK, type Plan } from "./plan.ts";
import { type MatrixBlock, type QuasiDefinite, rowEntries } from "./quasi_definite.ts";

/** The place in the dense matrix of a node that is eliminated. */
const NONE = -1;
/** Among the row blocks, that of the cones. */
const CONE_ROWS = 2;
/** The memory for each entry of the rows, and for each node. */
const BYTES = { perEntry: 24, perNode: 20 };

/** A block with its border, whose columns are the block's entries. */
interface Part {
  readonly matrix: MatrixBlock;
  /** The node of each row of the border. Those of the norms' auxiliary variables come last. */
  readonly nodes: number[];
  readonly border: SparseMatrix;
  /** Scratch space: the Gram matrix, and a vector for the entries and for the rows. */
  readonly gram: Float64Array;
  readonly entries: Float64Array;
  readonly rows: Float64Array;
}

/** The plan, for a matrix in which only rows and a diagonal touch the blocks. */
export function planBordered(
  K: QuasiDefinite,
  matrices: readonly MatrixBlock[],
  budget: Budget,
): Plan {
  let order = K.diagonal.length;
  for (const { columns, norms } of matrices) {
    order -= columns.length + norms.reduce((sum, { first, end }) => sum + end - first, 0);
  }
  return {
    // The blocks charge for their own work.
    factorWork: order ** 3 / 3 + DENSE_ENTRY_WORK * order * order,
    solveWork: INDEXED_WORK * (order * order + 2 * rowEntries(K)),
    build(): Factorization {
      const bytes = BYTES.perEntry * rowEntries(K) + BYTES.perNode * K.diagonal.length;
      budget.reserve(
        bytes + 2 * Float64Array.BYTES_PER_ELEMENT * order ** 2,
        "the dense KKT matrix",
      );
      return new Bordered(K, matrices, order, budget);
    },
  };
}

class Bordered implements Factorization {
  private readonly parts: Part[];
  /** For each variable, its block and its place among that one's entries. */
  private readonly blockOf: Int32Array;
  private readonly entryOf: Int32Array;
  /** The place of each node in F. */
  private readonly placeOf: Int32Array;
  private readonly firstConeNode: number;
  /** The other nodes' matrix, and then its L D L' factors. */
  private readonly F: Float64Array;
  private readonly pivots: RegularizedPivots;
  private readonly reduced: Float64Array;

  constructor(
    private readonly K: QuasiDefinite,
    matrices: readonly MatrixBlock[],
    order: number,
    budget: Budget,
  ) {
    const { primalCount, blocks, diagonal } = K;
    this.firstConeNode = primalCount + blocks[0].rows + blocks[1].rows;
    this.blockOf = integers(primalCount).fill(NONE);
    this.entryOf = integers(primalCount);
    this.placeOf = integers(diagonal.length);
    for (const [index, { columns, norms }] of matrices.entries()) {
      columns.forEach((j, entry) => {
        this.blockOf[j] = index;
        this.entryOf[j] = entry;
        this.placeOf[j] = NONE;
      });
      for (const { first, end } of norms) {
        this.placeOf.fill(NONE, this.firstConeNode + first, this.firstConeNode + end);
      }
    }
    this.parts = this.partsOf(matrices, budget);
    this.placeNodes();
    this.F = zeros(order * order);
    this.pivots = new RegularizedPivots(squareLayout(order), this.F);
    this.reduced = zeros(order);
  }

  factor(): boolean {
    const { F, pivots, placeOf, parts, blockOf } = this;
    const { primalCount, S, diagonal, floors } = this.K;
    F.fill(0);
    for (let node = 0; node < placeOf.length; node++) {
      if (placeOf[node] === NONE) continue;
      const sign = node < primalCount ? 1 : -1;
      this.add(node, node, sign * diagonal[node]);
      pivots.floors[placeOf[node]] = sign * floors[node];
    }
    for (let i = 0; i < S.rows; i++) {
      if (blockOf[i] !== NONE) continue;
      for (let k = S.rowStart[i]; k < S.rowStart[i + 1]; k++) {
        this.add(i, S.columns[k], S.values[k]);
      }
    }
    const filled = integers(parts.length);
    this.forEachEntry((node, j, value) => {
      if (blockOf[j] === NONE) this.add(node, j, value);
      else parts[blockOf[j]].border.values[filled[blockOf[j]]++] = value;
    });

    for (const part of parts) {
      const { matrix, nodes, border, gram } = part;
      matrix.prepare(diagonalEntry(S, matrix.columns[0]) + this.foldNorms(part));
      matrix.gram(border, gram);
      for (let a = 0; a < nodes.length; a++) {
        for (let b = a; b < nodes.length; b++) {
          this.add(nodes[a], nodes[b], -gram[b + a * nodes.length]);
        }
      }
    }
    pivots.reset();
    factorPanel(squarePanel(F, this.reduced.length), pivots);
    return pivots.sawWrongSign;
  }

  solve(b: Float64Array): void {
    const { parts, placeOf, reduced } = this;
    const { diagonal } = this.K;
    this.forEachNormRow((node, j, g, t, v) => {
      b[j] += g * b[node] / diagonal[node];
      b[t] += v * b[node] / diagonal[node];
    });

    // The border's right-hand side loses B P^-1 b.
    for (const { matrix, nodes, border, entries, rows } of parts) {
      for (let k = 0; k < entries.length; k++) entries[k] = b[matrix.columns[k]];
      matrix.solve(entries);
      addSparse(border, entries, rows.fill(0), 1);
      for (let a = 0; a < nodes.length; a++) b[nodes[a]] -= rows[a];
    }
    for (let node = 0; node < b.length; node++) {
      if (placeOf[node] !== NONE) reduced[placeOf[node]] = b[node];
    }
    solveLdl(this.F, reduced.length, reduced, 0);
    for (let node = 0; node < b.length; node++) {
      if (placeOf[node] !== NONE) b[node] = reduced[placeOf[node]];
    }

    // X = P^-1 (b - B'u)
    for (const { matrix, nodes, border, entries, rows } of parts) {
      for (let a = 0; a < nodes.length; a++) rows[a] = b[nodes[a]];
      addSparseTransposed(border, rows, entries.fill(0), 1);
      matrix.subtractSolution(entries);
      for (let k = 0; k < entries.length; k++) b[matrix.columns[k]] = entries[k];
    }
    this.forEachNormRow((node, j, g, t, v) => {
      b[node] = (g * b[j] + v * b[t] - b[node]) / diagonal[node];
    });
  }

  /** A row g x_j + v t with the diagonal d adds (g x_j + v t)^2 / d. Returns what alpha gains. */
  private foldNorms({ matrix, nodes, border }: Part): number {
    const { columns, norms } = matrix;
    const { diagonal } = this.K;
    let alpha = 0;
    for (const [k, norm] of norms.entries()) {
      const at = border.rowStart[nodes.length - norms.length + k];
      border.values.fill(0, at, at + columns.length);
      this.forEachRowOf(norm, (node, j, g, t, v) => {
        border.values[at + this.entryOf[j]] += g * v / diagonal[node];
        this.add(t, t, v * v / diagonal[node]);
        if (j === columns[0]) alpha += g * g / diagonal[node];
      });
    }
    return alpha;
  }

  private partsOf(matrices: readonly MatrixBlock[], budget: Budget): Part[] {
    const borders = matrices.map(() => ({ nodes: [] as number[], rows: new RowBuilder() }));
    const open = (index: number, node: number): RowBuilder => {
      const { nodes, rows } = borders[index];
      if (nodes.at(-1) === node) return rows;
      if (nodes.length > 0) rows.endRow();
      nodes.push(node);
      return rows;
    };
    this.forEachEntry((node, j) => {
      if (this.blockOf[j] !== NONE) open(this.blockOf[j], node).add(this.entryOf[j], 0);
    });

    const { rowStart, columns } = this.K.blocks[CONE_ROWS];
    return matrices.map((matrix, index) => {
      const { nodes, rows } = borders[index];
      const size = matrix.columns.length;
      for (const { first } of matrix.norms) {
        open(index, columns[rowStart[first] + 1]);
        for (let entry = 0; entry < size; entry++) rows.add(entry, 0);
      }
      if (nodes.length > 0) rows.endRow();
      budget.reserve(Float64Array.BYTES_PER_ELEMENT * nodes.length ** 2, "the dense KKT matrix");
      const gram = zeros(nodes.length ** 2);
      const border = rows.build(size);
      return { matrix, nodes, border, gram, entries: zeros(size), rows: zeros(nodes.length) };
    });
  }

  /**
   * Rows that have a pivot, of their own or from a block, go before the variables, which may have
   * none. The other equalities go last.
   */
  private placeNodes(): void {
    const { placeOf } = this;
    const { primalCount, blocks } = this.K;
    const firstEquality = placeOf.length - blocks.at(-1)!.rows;
    const bordering = new Set(this.parts.flatMap(({ nodes }) => nodes));
    const rankOf = (node: number): number =>
      node < primalCount ? 1 : node < firstEquality || bordering.has(node) ? 0 : 2;
    const nodes = [...placeOf.keys()].filter((node) => placeOf[node] !== NONE);
    for (const [place, node] of nodes.sort((a, b) => rankOf(a) - rankOf(b)).entries()) {
      placeOf[node] = place;
    }
  }

  private add(node: number, other: number, value: number): void {
    const a = this.placeOf[node];
    const b = this.placeOf[other];
    this.F[Math.max(a, b) + Math.min(a, b) * this.reduced.length] += value;
  }

  /** Visits the entries of the rows that are not folded in. */
  private forEachEntry(visit: (node: number, column: number, value: number) => void): void {
    let node = this.K.primalCount;
    for (const { rows, rowStart, columns, values } of this.K.blocks) {
      for (let i = 0; i < rows; i++) {
        if (this.placeOf[node + i] === NONE) continue;
        for (let k = rowStart[i]; k < rowStart[i + 1]; k++) visit(node + i, columns[k], values[k]);
      }
      node += rows;
    }
  }

  private forEachNormRow(visit: NormRowVisitor): void {
    for (const { matrix } of this.parts) {
      for (const norm of matrix.norms) this.forEachRowOf(norm, visit);
    }
  }

  private forEachRowOf({ first, end }: MatrixBlock["norms"][0], visit: NormRowVisitor): void {
    const { rowStart, columns, values } = this.K.blocks[CONE_ROWS];
    for (let i = first; i < end; i++) {
      const k = rowStart[i];
      visit(this.firstConeNode + i, columns[k], values[k], columns[k + 1], values[k + 1]);
    }
  }
}

/** For the row g x_j + v t. */
type NormRowVisitor = (node: number, j: number, g: number, t: number, v: number) => void;
