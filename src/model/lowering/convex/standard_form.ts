// Writes a collected convex program as the solver's matrices:
//
//     minimize f_0(x)   subject to   f_k(x) <= 0,   h - G x in C,   A x = b
//
// Each variable gets a column. A smooth term gets none: it becomes a term of the f_k that use it.

import { integers, integersOf, maxAbs } from "../../../linalg/mod.ts";
import type { Budget } from "../../../support/mod.ts";
import { type LinearForm, weightOf } from "../../algebra/linear_form.ts";
import type { Constant } from "../../algebra/tape.ts";
import { BYTES } from "../../costs.ts";
import type { Syntax } from "../../syntax/tree.ts";
import { failOnOverflow, type Lowered, type Row } from "../lowered.ts";
import { type AffineRows, AffineRowsBuilder, TracedArrayBuilder } from "../param_map.ts";
import { Curve } from "./curves.ts";
import { LoweredConvex } from "./lowered_convex.ts";
import { CONES, type ConvexProgram, type RowKind, type RowStack } from "./program.ts";
import type { ConvexRules } from "./rules.ts";
import { SmoothTerms } from "./smooth_terms.ts";
import { lowerExponents, startingPoint } from "./starting_point.ts";
import type { SymbolInfo } from "./symbol_info.ts";
import { TracedTerms } from "./traced_terms.ts";

const NO_COLUMN = -1;

interface Columns {
  /** The symbol of each column. */
  readonly variables: readonly SymbolInfo[];
  /** The column of each symbol. */
  readonly columnOf: Int32Array;
}

/** Nothing of the symbols outlives this, unless some slope or price needs their values. */
export function toStandardForm(
  collected: ConvexProgram,
  syntax: Syntax,
  { tape, adder, needsValues }: ConvexRules,
): Lowered {
  const { budget, symbols, stacks, ratio } = collected;
  const columns = assignColumns(symbols.all);
  const sizesOf = (kind: RowKind): number[] => stacks.get(kind)?.sizes ?? [];
  const dims = {
    l: stacks.get("orthant")?.builder.rows ?? 0,
    q: sizesOf("secondOrder"),
    s: sizesOf("semidefinite").map(Math.sqrt),
    e: sizesOf("exponential").length,
    p: collected.exponents,
  };

  const rows = collected.namedFunctions;
  const cones = stackRows(CONES.map((kind) => stacks.get(kind)), columns, rows, budget);
  const linear = stackRows([stacks.get("equalities")], columns, rows, budget);
  const { matrix: G, offsets: { values: h } } = cones;
  const { matrix: A, offsets: { values: b } } = linear;
  const traced = listTerms(collected, columns);
  const { terms } = traced;

  const coefficients = [G.values, h, A.values, b, terms.F.values, terms.g, terms.scale];
  if (!coefficients.every((values) => Number.isFinite(maxAbs(values)))) failOnOverflow();

  const x0 = startingPoint(symbols, columns.columnOf, columns.variables.length);
  lowerExponents(x0, terms, columns.variables);
  const keepsSymbols = tape.hasVariations || needsValues;
  if (!keepsSymbols) budget.memory -= BYTES.symbol * symbols.all.length;
  const functions = new SmoothTerms(terms, budget);
  const isRounded = adder.hasRounded;

  return new LoweredConvex(
    { x0, functions, G, h, dims, A, b, kktsolver: undefined, isRounded },
    rows,
    { cones, linear, traced },
    {
      syntax,
      rowsOf: collected.rowsOf,
      prices: collected.prices,
      multipliedOut: collected.multipliedOut,
      confinedBy: columns.variables.map(({ confinedBy }) => confinedBy),
      symbols: keepsSymbols ? symbols : undefined,
      columnOf: columns.columnOf,
    },
    ratio && { ...ratio, divisor: columns.columnOf[ratio.divisor] },
  );
}

function assignColumns(symbols: readonly SymbolInfo[]): Columns {
  const variables: SymbolInfo[] = [];
  const columnOf = integers(symbols.length);
  for (let id = 0; id < symbols.length; id++) {
    const symbol = symbols[id];
    const isVariable = symbol.curve === undefined && !symbol.isPlaceholder;
    columnOf[id] = isVariable ? variables.push(symbol) - 1 : NO_COLUMN;
  }
  return { variables, columnOf };
}

/** The matrix and the right side of the stacks, in order. Their named rows go to `rows`. */
function stackRows(
  stacks: readonly (RowStack | undefined)[],
  { variables, columnOf }: Columns,
  rows: Row[],
  budget: Budget,
): AffineRows {
  const present = stacks.filter((stack) => stack !== undefined);
  const entries = present.reduce((sum, { builder }) => sum + builder.entries, 0);
  const stacked = new AffineRowsBuilder(-1, budget, columnOf, entries);
  for (const { builder, named } of present) {
    for (const row of named) {
      row.index += stacked.rows;
      rows.push(row);
    }
    stacked.append(builder);
  }
  return stacked.build(variables.length);
}

/** Lists each smooth function as its linear part, then its terms. */
function listTerms(program: ConvexProgram, { variables, columnOf }: Columns): TracedTerms {
  const { budget, symbols } = program;
  const entries = symbols.termEntries + variables.length;
  const rows = new AffineRowsBuilder(1, budget, columnOf, entries);
  const curves: number[] = [];
  const scales = new TracedArrayBuilder();
  const parameters = new TracedArrayBuilder();
  const firstTerm = [0];

  function add(
    curve: number,
    argument: LinearForm,
    scale: Constant,
    parameter: Constant = 0,
  ): void {
    budget.reserve(BYTES.termRow, "its matrices");
    rows.add(argument);
    curves.push(curve);
    scales.push(scale);
    parameters.push(parameter);
  }

  for (const form of program.functions) {
    add(Curve.Linear, form, 1);
    for (let k = 0; k < form.ids.length; k++) {
      const id = form.ids[k];
      const { curve, parameter, operands } = symbols.all[id];
      const weight = weightOf(form, k);
      if (curve === undefined || weight === 0) continue;
      add(curve, symbols.operand(id), weight, parameter);
      const ofOthers = curve === Curve.LogDeterminant ? Curve.MatrixEntry : Curve.Partner;
      for (let other = 1; other < operands; other++) {
        add(ofOthers, symbols.operand(id, other), weight);
      }
    }
    firstTerm.push(rows.rows);
  }

  return new TracedTerms(
    rows.build(variables.length),
    scales.build(),
    parameters.build(),
    integersOf(curves),
    integersOf(firstTerm),
  );
}
