import { type Result, sparse, type SparseMatrix, type Triplets } from "../../mod.ts";

export interface Workload {
  readonly name: string;
  /** The whole call, from the data to the result. */
  solve(): Result;
  /** The same problem for CVXOPT: the name of a builder in cvxopt_peer.py, and its data. */
  readonly peer: { readonly builder: string; readonly data: Record<string, unknown> };
  /**
   * The same problem in the model language. A geometric model's objective is the exponential of
   * gp's.
   */
  readonly model?: {
    readonly source: string;
    readonly params: Record<string, unknown>;
    readonly geometric?: boolean;
  };
}

/** Collects a sparse matrix one row at a time. */
export class Rows implements Triplets {
  rows = 0;
  readonly i: number[] = [];
  readonly j: number[] = [];
  readonly v: number[] = [];
  /** One number for each row: its right-hand side. */
  readonly rhs: number[] = [];

  constructor(readonly cols: number) {}

  add(rhs: number, ...entries: (readonly [column: number, value: number])[]): void {
    for (const [column, value] of entries) {
      this.i.push(this.rows);
      this.j.push(column);
      this.v.push(value);
    }
    this.rhs.push(rhs);
    this.rows++;
  }

  toSparse(): SparseMatrix {
    return sparse(this.rows, this.cols, this.i, this.j, this.v);
  }

  toArrays(): number[][] {
    const arrays = Array.from({ length: this.rows }, () => Array<number>(this.cols).fill(0));
    for (const [k, value] of this.v.entries()) arrays[this.i[k]][this.j[k]] += value;
    return arrays;
  }
}
