// A file's problem as it is collected: an objective, and named affine functions that lie in cones.

import type { Triplets } from "../linalg/mod.ts";
import type { Value } from "../model/mod.ts";
import type { ConeData } from "../solve.ts";
import type { Budget } from "../support/mod.ts";
import type { FileCone, Part } from "./cones.ts";

/** Bytes of memory, for one of each. */
const BYTES = {
  variable: 200,
  constraint: 400,
  row: 100,
  coefficient: 100,
};

/** The parts of G, in their order. */
const CONE_PARTS = ["l", "q", "s", "e", "p"] as const;

export interface Naming {
  readonly name: string;
  readonly line: number;
  /** Its key in `duals`, which the two sides of a range share. A bound on a variable has none. */
  readonly label?: string;
  /** Whether the file has written its second-order cone with both sides squared. */
  readonly isSquared?: boolean;
}

export interface Constraint extends Naming {
  readonly cone: FileCone;
  /** Its first row within its part. */
  readonly first: number;
}

/** The file's variables, by their columns. */
export interface Variables {
  nameOf(column: number): string;
  valuesAt(x: Float64Array): Record<string, Value>;
}

/** Triplets, and the constant of each row that has one. */
class Rows {
  count = 0;
  readonly i: number[] = [];
  readonly j: number[] = [];
  readonly v: number[] = [];
  readonly constants = new Map<number, number>();

  add(i: number, j: number, v: number): void {
    this.i.push(i);
    this.j.push(j);
    this.v.push(v);
  }
}

export class Statement {
  /** 1 to minimize, and -1 to maximize. */
  sense = 1;
  offset = 0;
  columns = 0;
  readonly constraints: Constraint[] = [];
  /** Its first nonzero, where the objective is quadratic. */
  quadraticLine: number | undefined;
  private readonly costs = new Map<number, number>();
  private readonly curvatures = new Rows();
  private readonly parts: Record<Part, Rows> = {
    zero: new Rows(),
    l: new Rows(),
    q: new Rows(),
    s: new Rows(),
    e: new Rows(),
    p: new Rows(),
  };

  constructor(private readonly budget: Budget) {}

  /** Returns the first of the new columns. */
  addColumns(count: number): number {
    this.columns += count;
    this.budget.checkSize(this.columns, "the number of variables");
    this.budget.reserve(BYTES.variable * count, "its variables");
    return this.columns - count;
  }

  addCost(column: number, cost: number): void {
    this.costs.set(column, (this.costs.get(column) ?? 0) + cost);
  }

  /** Adds weight x_i x_j to the objective. */
  addProduct(i: number, j: number, weight: number, line: number): void {
    this.budget.reserve(BYTES.coefficient, "its coefficients");
    this.quadraticLine ??= line;
    this.curvatures.add(Math.max(i, j), Math.min(i, j), i === j ? 2 * weight : weight);
  }

  /** A constraint whose function is zero so far. */
  addConstraint(cone: FileCone, { name, line, label, isSquared }: Naming): Constraint {
    const rows = this.parts[cone.part];
    const constraint = { name, line, label, isSquared, cone, first: rows.count };
    rows.count += cone.size;
    this.budget.checkSize(rows.count, "the number of rows");
    this.budget.reserve(BYTES.constraint + BYTES.row * cone.size, "its constraints");
    this.constraints.push(constraint);
    return constraint;
  }

  /** Adds weight x_column to an entry of a constraint's function, which is h - G x. */
  addTerm({ cone, first }: Constraint, entry: number, column: number, weight: number): void {
    if (weight === 0) return;
    this.budget.reserve(BYTES.coefficient, "its coefficients");
    for (const [row, factor] of cone.sharesOf(entry)) {
      this.parts[cone.part].add(first + row, column, -factor * weight);
    }
  }

  addConstant({ cone, first }: Constraint, entry: number, value: number): void {
    const { constants } = this.parts[cone.part];
    for (const [row, factor] of cone.sharesOf(entry)) {
      constants.set(first + row, (constants.get(first + row) ?? 0) + factor * value);
    }
  }

  /** A constraint's first row of A, or of G. */
  rowOf({ cone, first }: Constraint): number {
    if (cone.part === "zero") return first;
    const before = CONE_PARTS.slice(0, CONE_PARTS.indexOf(cone.part));
    return before.reduce((row, part) => row + this.parts[part].count, first);
  }

  /** The problem as one to minimize, in plain arrays that JSON can hold. */
  toConeData(): ConeData {
    const { sense, columns: n } = this;
    const parts = this.parts;
    const [G, h] = stacked(CONE_PARTS.map((part) => parts[part]), n);
    const [A, b] = stacked([parts.zero], n);
    const listed = (part: Part): number[] =>
      this.constraints.filter(({ cone }) => cone.part === part).map(({ cone }) => cone.parameter!);
    const { i, j, v } = this.curvatures;
    return {
      kind: "cone",
      c: Array.from({ length: n }, (_, column) => sense * (this.costs.get(column) ?? 0) + 0),
      ...v.length > 0 && { P: { rows: n, cols: n, i, j, v: v.map((value) => sense * value) } },
      offset: sense * this.offset + 0,
      G,
      h,
      dims: {
        l: parts.l.count,
        q: listed("q"),
        s: listed("s"),
        e: parts.e.count / 3,
        p: listed("p"),
      },
      A,
      b,
    };
  }
}

function stacked(parts: readonly Rows[], cols: number): [Triplets, number[]] {
  const whole = new Rows();
  const constants: number[] = [];
  for (const { count, i, j, v, constants: ofPart } of parts) {
    for (let k = 0; k < v.length; k++) whole.add(constants.length + i[k], j[k], v[k]);
    for (let row = 0; row < count; row++) constants.push(ofPart.get(row) ?? 0);
  }
  return [{ rows: constants.length, cols, i: whole.i, j: whole.j, v: whole.v }, constants];
}

/** What a reader has made of a file. */
export interface Reading {
  readonly statement: Statement;
  readonly variables: Variables;
}
