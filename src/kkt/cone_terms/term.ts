import type { Cone } from "../../cones/mod.ts";
import { type RowBuilder, rowRange, type SparseMatrix } from "../../linalg/mod.ts";
import type { Budget } from "../../support/mod.ts";
import type { Clique, MatrixBlock } from "../factorizations/quasi_definite.ts";

/** What the cones add to the quasi-definite matrix, gathered while their terms are made. */
export interface ConeAssembly {
  readonly G: SparseMatrix;
  /** Entry i of a slack vector belongs to row i - `nonlinear` of G. */
  readonly nonlinear: number;
  readonly rows: RowBuilder;
  readonly cliques: Clique[];
  readonly matrices: MatrixBlock[];
  /** The number of primal nodes so far. A term may add auxiliary ones. */
  primalCount: number;
  /** The work of refreshing all terms once. */
  work: number;
  /** Scratch space, laid out like a slack vector. */
  readonly scratch: Float64Array;
  readonly budget: Budget;
}

/** G_k: the rows of G that belong to a cone, sharing its storage. */
export function rowsOf({ at, size }: Cone, { G, nonlinear }: ConeAssembly): SparseMatrix {
  return rowRange(G, at - nonlinear, at - nonlinear + size);
}

/** i - j for entry e = i + j * order of a square matrix: positive below the diagonal. */
export function distanceBelowDiagonal(e: number, order: number): number {
  return e % order - Math.floor(e / order);
}

/** The finished matrix, as the terms see it: row i of `rows` is node `firstNode + i`. */
export interface ConeNodes {
  readonly rows: SparseMatrix;
  readonly firstNode: number;
  readonly diagonal: Float64Array;
}

/** How one second-order or semidefinite cone, with rows G_k, brings in G_k' (W'W)^-1 G_k. */
export interface ConeTerm {
  /** Writes the values for the cone's current scaling. */
  refresh(nodes: ConeNodes): void;
  /** Moves the cone's part of bz to the right-hand side b of the quasi-definite system. */
  load(bz: Float64Array, b: Float64Array, firstNode: number): void;
  /** Overwrites the cone's part of bz with W uz, given the solution u. */
  recover(u: Float64Array, bz: Float64Array, firstNode: number): void;
}
