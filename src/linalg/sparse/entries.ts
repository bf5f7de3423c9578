import type { LinearMap } from "../linear_map.ts";
import type { SparseMatrix } from "../types.ts";
import { zeros } from "../workspace.ts";
import { RowBuilder } from "./row_builder.ts";

/** [M, column], below the row of -t when `bounded`. */
export function withColumn(
  map: LinearMap,
  n: number,
  column: Float64Array,
  bounded: boolean = false,
): SparseMatrix {
  const M = entriesOf(map, column.length, n);
  const rows = new RowBuilder();
  if (bounded) {
    rows.add(n, -1);
    rows.endRow();
  }
  for (let i = 0; i < M.rows; i++) {
    rows.addRow(M, i);
    if (column[i] !== 0) rows.add(n, column[i]);
    rows.endRow();
  }
  return rows.build(n + 1);
}

/** The entries of a map, or of its lower triangle. An operator is applied to each unit vector. */
export function entriesOf(
  M: LinearMap,
  rows: number,
  cols: number,
  symmetric: boolean = false,
): SparseMatrix {
  if (typeof M !== "function") return M;
  const found = new RowBuilder();
  const unit = zeros(rows);
  const row = zeros(cols);
  for (let i = 0; i < rows; i++) {
    unit[i] = 1;
    M(unit, row.fill(0), 1, 1, symmetric ? "N" : "T");
    unit[i] = 0;
    for (let j = 0; j < (symmetric ? i + 1 : cols); j++) if (row[j] !== 0) found.add(j, row[j]);
    found.endRow();
  }
  return found.build(cols);
}
