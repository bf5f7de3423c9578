// The sizes that the input must have. Each comes with its reason, such as '"h" has 4 entries',
// which is put into words only when a message needs it.

import { entries, wrongType } from "./fields.ts";

/** The number of variables, and where it comes from. */
export interface Variables {
  readonly n: number;
  because(): string;
}

/** The size that a matrix must have, and where each number comes from. */
export interface Shape {
  readonly rows: number;
  readonly cols: number;
  rowsBecause(): string;
  colsBecause(): string;
}

/** One variable for each entry of the vector called `name`. */
export function variablesOf(vector: Float64Array, name: string): Variables {
  if (vector.length === 0) {
    wrongType(`"${name}" is empty but must have one entry for each variable`);
  }
  return { n: vector.length, because: () => `"${name}" has ${entries(vector.length)}` };
}

/** A row for each of the `rows` entries of the vector called `name`, and a column per variable. */
export function shapeFor(name: string, rows: number, { n, because }: Variables): Shape {
  const rowsBecause = (): string => `"${name}" has ${entries(rows)}`;
  return { rows, cols: n, rowsBecause, colsBecause: because };
}

/** A row and a column for each variable. */
export function squareShape({ n, because }: Variables): Shape {
  return { rows: n, cols: n, rowsBecause: because, colsBecause: because };
}
