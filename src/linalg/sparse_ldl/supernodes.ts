// The layout of a sparse factor. Neighbouring columns with nearly the same pattern form a
// supernode, stored as one dense column-major panel with one list of rows.

import type { Budget } from "../../support/mod.ts";
import { locate } from "../sparse/matrix.ts";
import { integers } from "../workspace.ts";
import type { EliminationTree } from "./elimination_tree.ts";

/** Columns up to this long stay single: a panel would cost more to set up than to use. */
export const SHORT_COLUMN = 16;

/** A supernode of fewer columns than this is narrow, and gains most from another one. */
const NARROW_WIDTH = 8;
/** The largest share of a narrow supernode's entries, and of a wide one's, that may be zeros. */
const NARROW_PADDING = 0.25;
const WIDE_PADDING = 0.08;

export class Supernodes {
  /** The supernode of each column goes by its first column. */
  readonly leader: Int32Array;
  /** For a leader, the number of columns in its supernode. */
  readonly width: Int32Array;
  /** For each column: its length from the diagonal down, and where its rows and values start. */
  readonly length: Int32Array;
  readonly rowsAt: Int32Array;
  readonly valuesAt: Int32Array;
  readonly rows: Int32Array;
  readonly valueCount: number;

  constructor(tree: EliminationTree, budget: Budget) {
    const order = tree.parent.length;
    this.leader = integers(order);
    this.width = integers(order);
    this.length = integers(order);
    this.rowsAt = integers(order);
    this.valuesAt = integers(order);
    this.group(tree);

    const { rowCount, valueCount } = this.layOut(tree);
    const valueBytes = Float64Array.BYTES_PER_ELEMENT * valueCount;
    const rowBytes = Int32Array.BYTES_PER_ELEMENT * rowCount;
    budget.reserve(valueBytes + rowBytes, "the fill-in");

    this.valueCount = valueCount;
    this.rows = integers(rowCount);
    this.listRows(tree);
  }

  /** Where the value of entry (row, column) of L is stored, for row >= column. */
  slot(row: number, column: number): number {
    const at = this.rowsAt[column];
    const end = at + this.length[column];
    // Dense rows come last in the order, and so stand at the end of each column.
    const ifDense = end - (this.length.length - row);
    const isDense = ifDense >= at && this.rows[ifDense] === row;
    return this.valuesAt[column] + (isDense ? ifDense : locate(this.rows, at, end, row)) - at;
  }

  /** Relaxed amalgamation: a column joins its child's supernode while few zeros are stored. */
  private group({ parent, counts }: EliminationTree): void {
    let first = 0;
    let padding = 0;
    for (let j = 0; j < parent.length; j++) {
      const width = j - first;
      const chained = j > 0 && parent[j - 1] === j;
      // Each column so far gains a zero in every row that column j has and its child has not.
      if (chained) padding += width * (counts[j] + 1 - counts[j - 1]);
      const share = width < NARROW_WIDTH ? NARROW_PADDING : WIDE_PADDING;
      const tolerated = share * width * (counts[j] + width / 2);
      if (!chained || counts[first] <= SHORT_COLUMN || padding > tolerated) {
        first = j;
        padding = 0;
      }
      this.leader[j] = first;
      this.width[first]++;
    }
  }

  /** Sets the length and the offsets of each column, and returns the storage that all need. */
  private layOut({ counts }: EliminationTree): { rowCount: number; valueCount: number } {
    let rowCount = 0;
    let valueCount = 0;
    for (let first = 0; first < counts.length; first += this.width[first]) {
      const width = this.width[first];
      const height = counts[first + width - 1] + width - 1;
      for (let c = 0; c < width; c++) {
        this.length[first + c] = height - c;
        this.rowsAt[first + c] = rowCount + c;
        this.valuesAt[first + c] = valueCount + c * (height + 1);
      }
      rowCount += height;
      valueCount += height * width;
    }
    return { rowCount, valueCount };
  }

  /** Row i is added to each supernode on the tree paths from its entries, so lists come sorted. */
  private listRows({ graph, nodeOf, columnOf, parent }: EliminationTree): void {
    const { start, adjacent } = graph;
    const { leader, width, rowsAt, rows } = this;
    const filled = integers(parent.length);
    for (let i = 0; i < parent.length; i++) {
      const own = leader[i];
      rows[rowsAt[own] + filled[own]] = i;
      filled[own]++;
      for (let k = start[nodeOf[i]]; k < start[nodeOf[i] + 1]; k++) {
        let j = columnOf[adjacent[k]];
        while (j < i) {
          const first = leader[j];
          const end = rowsAt[first] + filled[first];
          if (rows[end - 1] === i) break;
          rows[end] = i;
          filled[first]++;
          j = parent[first + width[first] - 1];
        }
      }
    }
  }
}
