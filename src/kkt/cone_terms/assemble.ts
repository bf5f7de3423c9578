import type { Cone, ProductCone } from "../../cones/mod.ts";
import { supportOf, zeros } from "../../linalg/mod.ts";
import { suitsGram } from "../gram_clique.ts";
import type { MatrixVariables } from "./find_matrix_variables.ts";
import { FoldedCones, type SupportedCone } from "./folded_cones.ts";
import { GramCone } from "./gram_cone.ts";
import { LowRankCone } from "./low_rank_cone.ts";
import { MatrixVariable } from "./matrix_variable.ts";
import { ScaledRows } from "./scaled_rows.ts";
import { schurWork, SemidefiniteSchur } from "./semidefinite_schur.ts";
import type { ConeAssembly, ConeTerm } from "./term.ts";

/**
 * A second-order cone is written as dense rows while those have at most this many entries for each
 * entry of G_k, and for each of its rows and columns. The low-rank form would then save little.
 */
const TOLERATED_FILL = {
  perEntry: 1.5,
  perRowOrColumn: 3,
};

/** One of at most this size, on no more variables than that, is folded into those. */
const LARGEST_FOLDED = 6;
/** With fewer entries than this, a Gram matrix saves nothing that would show. */
const LEAST_FOR_GRAM = 500;

/** A semidefinite cone of at most this order is always written as dense rows. */
const SMALL_ORDER = 3;
/** So is one with more variables than this for each row, as its clique would be the larger. */
const MOST_VARIABLES_PER_ROW = 2;
/** The work of one column of a semidefinite cone's dense rows: its scaling, and its entries. */
const COLUMN_WORK = {
  perOrderCubed: 3.5,
  perEntry: 150,
};

/** Gives each cone beyond the orthant the form that costs it least. */
export function assembleCones(
  cone: ProductCone,
  assembly: ConeAssembly,
  found: MatrixVariables | undefined,
): ConeTerm[] {
  const terms: ConeTerm[] = [];
  const variableOfNorm = new Map<Cone, MatrixVariable>();
  for (const part of cone.semidefinite) {
    const entries = found?.byCone.get(part);
    if (!entries) continue;
    const variable = new MatrixVariable(part, entries, assembly);
    terms.push(variable);
    for (const norm of entries.norms) variableOfNorm.set(norm, variable);
  }

  // Scratch space that all the terms of large cones share.
  let product: Float64Array | undefined;
  const folded: SupportedCone[] = [];
  for (const part of cone.secondOrder) {
    const { support, entries } = patternOf(part, assembly);
    const first = assembly.rows.rows;
    variableOfNorm.get(part)?.norms.push({ first: first + 1, end: first + part.size });
    // Beside a matrix variable there are no cliques.
    if (!found && Math.max(part.size, support.length) <= LARGEST_FOLDED) {
      folded.push({ cone: part, support });
    } else if (
      !found && entries >= LEAST_FOR_GRAM && suitsGram(part.size, support.length - 1, entries)
    ) {
      product ??= zeros(assembly.G.cols);
      terms.push(new GramCone(part, support, product, assembly));
    } else if (
      !variableOfNorm.has(part) && secondOrderSuitsRows(part.size, support.length, entries)
    ) {
      terms.push(new ScaledRows(part, support, assembly));
    } else {
      product ??= zeros(assembly.G.cols);
      terms.push(new LowRankCone(part, support, product, assembly));
    }
  }

  if (folded.length > 0) terms.push(new FoldedCones(folded, assembly));

  for (const part of cone.semidefinite) {
    if (part.size === 0 || found?.byCone.has(part)) continue;
    const { support, entries } = patternOf(part, assembly);
    if (found || semidefiniteSuitsRows(part.order, support.length, entries)) {
      terms.push(new ScaledRows(part, support, assembly));
    } else {
      terms.push(new SemidefiniteSchur(part, support, assembly));
    }
  }

  for (const part of cone.nonsymmetric) {
    terms.push(new ScaledRows(part, patternOf(part, assembly).support, assembly));
  }
  return terms;
}

/** The variables that a cone's rows G_k touch, and the number of entries in G_k. */
function patternOf(
  { at, size }: Cone,
  { G, nonlinear }: ConeAssembly,
): { support: Int32Array; entries: number } {
  const first = at - nonlinear;
  const end = first + size;
  return { support: supportOf(G, first, end), entries: G.rowStart[end] - G.rowStart[first] };
}

function secondOrderSuitsRows(size: number, variables: number, entries: number): boolean {
  return size * variables <=
    TOLERATED_FILL.perEntry * entries + TOLERATED_FILL.perRowOrColumn * (size + variables);
}

function semidefiniteSuitsRows(order: number, variables: number, entries: number): boolean {
  const rows = order * (order + 1) / 2;
  if (order <= SMALL_ORDER || variables > MOST_VARIABLES_PER_ROW * rows) return true;

  // Folding the rows into the matrix adds rows * variables^2 flops.
  const rowsWork = variables *
    (COLUMN_WORK.perOrderCubed * order ** 3 + rows * (variables + COLUMN_WORK.perEntry));
  return rowsWork < schurWork(order, variables, entries);
}
