import type { Operator } from "../../linalg/mod.ts";
import { wrongType } from "./fields.ts";

/** A user's operator, called on vectors of its own so that it cannot reach the solver's memory. */
export function guardOperator(
  M: Operator,
  name: string,
  rows: number,
  cols: number,
  kktsolver: unknown,
): Operator {
  if (!kktsolver) {
    wrongType(
      `"${name}" is an operator but "kktsolver" is missing, and only a custom solver can use operators`,
    );
  }

  const byRow = new Float64Array(rows);
  const byColumn = new Float64Array(cols);
  return (u, v, alpha, beta, trans) => {
    const input = trans === "N" ? byColumn : byRow;
    const output = trans === "N" ? byRow : byColumn;
    input.set(u);
    output.set(v);
    M(input, output, alpha, beta, trans);
    v.set(output);
  };
}
