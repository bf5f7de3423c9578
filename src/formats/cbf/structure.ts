// The variables and the constraints that a CBF file declares, before it gives their coefficients.

import { lowerEntry, semidefinite } from "../cones.ts";
import type { Lines } from "../lines.ts";
import type { Constraint, Statement, Variables } from "../statement.ts";
import { curvedCone, type PowerWeights, SCALAR_CONES } from "./domains.ts";

/** An entry of a constraint. A free row has none. */
export type Slot = readonly [constraint: Constraint, entry: number] | undefined;

/** The lower triangle of a matrix variable takes the columns from `first`, row after row. */
export interface MatrixVariable {
  readonly order: number;
  readonly first: number;
}

export function columnOf({ first }: MatrixVariable, i: number, j: number): number {
  const row = Math.max(i, j);
  return first + row * (row + 1) / 2 + Math.min(i, j);
}

export class Structure implements Variables {
  readonly weights: PowerWeights = new Map();
  /** The column of each scalar variable. */
  readonly scalars: number[] = [];
  readonly matrices: MatrixVariable[] = [];
  readonly rows: Slot[] = [];
  readonly matrixConstraints: Constraint[] = [];
  private readonly names: string[] = [];

  constructor(private readonly lines: Lines, private readonly statement: Statement) {}

  addScalars(cone: string, size: number): void {
    const { statement, scalars } = this;
    const first = statement.addColumns(size);
    const nameOf = (index: number): string => `x[${index}]`;
    for (const [k, slot] of this.slots(cone, size, scalars.length, nameOf, false).entries()) {
      if (slot) statement.addTerm(...slot, first + k, 1);
      this.names.push(nameOf(scalars.length));
      scalars.push(first + k);
    }
  }

  addRows(cone: string, size: number): void {
    const { rows } = this;
    for (const slot of this.slots(cone, size, rows.length, (i) => `row ${i}`, true)) {
      rows.push(slot);
    }
  }

  addMatrixVariable(order: number): void {
    const { statement, matrices, lines: { line } } = this;
    const name = `X${matrices.length}`;
    const constraint = statement.addConstraint(semidefinite(order), { name: `${name} >> 0`, line });
    const matrix = { order, first: statement.addColumns(order * (order + 1) / 2) };
    matrices.push(matrix);
    for (let i = 0; i < order; i++) {
      for (let j = 0; j <= i; j++) {
        statement.addTerm(constraint, lowerEntry(i, j, order), columnOf(matrix, i, j), 1);
        this.names.push(`${name}[${i}, ${j}]`);
      }
    }
  }

  addMatrixConstraint(order: number): void {
    const name = `matrix ${this.matrixConstraints.length}`;
    const naming = { name, label: name, line: this.lines.line };
    this.matrixConstraints.push(this.statement.addConstraint(semidefinite(order), naming));
  }

  nameOf(column: number): string {
    return this.names[column];
  }

  valuesAt(x: Float64Array): ReturnType<Variables["valuesAt"]> {
    const matrices = this.matrices.map((matrix, k) => {
      const indices = Array.from({ length: matrix.order }, (_, i) => i);
      return [`X${k}`, indices.map((i) => indices.map((j) => x[columnOf(matrix, i, j)]))];
    });
    return { x: this.scalars.map((column) => x[column]), ...Object.fromEntries(matrices) };
  }

  /** Makes the constraints of one cone of VAR or CON, whose entries are numbered from `first`. */
  private slots(
    cone: string,
    size: number,
    first: number,
    nameOf: (index: number) => string,
    isLabelled: boolean,
  ): Slot[] {
    const { statement, lines, lines: { line } } = this;
    if (!SCALAR_CONES.has(cone)) {
      const name = `${nameOf(first)} to ${nameOf(first + size - 1)}`;
      const naming = { name: `${cone} of ${name}`, line, label: isLabelled ? name : undefined };
      const constraint = statement.addConstraint(
        curvedCone(cone, size, this.weights, lines),
        naming,
      );
      return Array.from({ length: size }, (_, k) => [constraint, k]);
    }

    const scalar = SCALAR_CONES.get(cone);
    return Array.from({ length: size }, (_, k): Slot => {
      if (!scalar) return undefined;
      const name = nameOf(first + k);
      const naming = isLabelled
        ? { name, line, label: name }
        : { name: `${name} ${scalar[1]} 0`, line };
      return [statement.addConstraint(scalar[0], naming), 0];
    });
  }
}
