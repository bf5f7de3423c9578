// Writes a collected convex program as the solver's matrices:
//
//     minimize f_0(x)   subject to   f_k(x) <= 0,   h - G x in C,   A x = b
//
// Each variable gets a column. A smooth term gets none: it becomes a term of the f_k that use it.

import type { Change } from "../../../ipm/mod.ts";
import { copyOf, integersOf, maxAbs } from "../../../linalg/mod.ts";
import type { Budget } from "../../../support/mod.ts";
import { type LinearForm, weightOf } from "../../algebra/linear_form.ts";
import type { Constant } from "../../algebra/tape.ts";
import { BYTES } from "../../costs.ts";
import type { Node } from "../../syntax/tree.ts";
import { failOnOverflow, type Lowered } from "../lowered.ts";
import { type AffineRows, AffineRowsBuilder, TracedArrayBuilder } from "../param_map.ts";
import { Curve } from "./curves.ts";
import type { ConvexProgram, FormRow } from "./program.ts";
import { SmoothTerms } from "./smooth_terms.ts";
import { ConvexSolution } from "./solution.ts";
import { lowerExponents, startingValues } from "./starting_point.ts";
import { valuesAsWritten } from "./symbol_values.ts";
import type { SymbolInfo } from "./symbols.ts";
import { TracedTerms } from "./traced_terms.ts";

const NO_COLUMN = -1;

interface Columns {
  /** The symbol of each column. */
  readonly variables: readonly SymbolInfo[];
  /** The column of each symbol. */
  readonly columnOf: readonly number[];
}

/** Rows that enter a system M x <= r or M x = r as `sign` times their forms. */
interface RowBlock {
  readonly rows: readonly FormRow[];
  readonly sign: number;
}

export function toStandardForm(
  program: ConvexProgram,
  domainName: (node: Node) => string,
): Lowered {
  const { budget, symbols } = program;
  const { nonlinear, orthant, secondOrder, semidefinite, exponential, power, equalities } =
    program.rows;
  const columns = assignColumns(symbols.all);
  program.columnOf = columns.columnOf;

  // An orthant row says form <= 0, so h - G x is minus its form. For a cone, h - G x is the forms.
  const coneBlocks = [
    { rows: orthant, sign: 1 },
    { rows: secondOrder, sign: -1 },
    { rows: semidefinite, sign: -1 },
    { rows: exponential, sign: -1 },
    { rows: power, sign: -1 },
  ];
  const cones = stackRows(coneBlocks, columns, budget);
  const linear = stackRows([{ rows: equalities, sign: 1 }], columns, budget);
  const { matrix: G, offsets: { values: h } } = cones;
  const { matrix: A, offsets: { values: b } } = linear;
  const dims = {
    l: orthant.length,
    q: secondOrder.map(({ forms }) => forms.length),
    s: semidefinite.map(({ forms }) => Math.sqrt(forms.length)),
    e: exponential.length,
    p: program.exponents,
  };

  for (let k = 0; k < nonlinear.length; k++) nonlinear[k].index = k;
  const traced = listTerms(program, columns);
  const { terms } = traced;

  const coefficients = [G.values, h, A.values, b, terms.F.values, terms.g, terms.scale];
  if (!coefficients.every((values) => Number.isFinite(maxAbs(values)))) failOnOverflow();

  const start = startingValues(symbols.all);
  const x0 = copyOf(start.filter((_, id) => columns.columnOf[id] !== NO_COLUMN));
  lowerExponents(x0, terms, columns.variables);
  const functions = new SmoothTerms(terms, budget);

  return {
    program: { x0, functions, G, h, dims, A, b, kktsolver: undefined },
    rows: nonlinear.concat(orthant, secondOrder, semidefinite, equalities),
    terms: () => terms,
    objective: (primalObjective) => primalObjective,
    domainName(column): string | undefined {
      const { confinedBy } = columns.variables[column];
      return confinedBy ? domainName(confinedBy) : undefined;
    },
    solution: (outcome) => new ConvexSolution(program, outcome),
    valuesOfSymbols: (x) => valuesAsWritten(symbols.all, columns.columnOf, x),

    refresh(): Change {
      const ofTerms = traced.refresh();
      cones.offsets.refresh();
      linear.offsets.refresh();
      return Math.max(cones.entries.refresh(), linear.entries.refresh()) < 0 ? ofTerms : "rows";
    },

    differentiate({ point }, ofTerms): void {
      cones.pullBack(point.zl, point.x);
      linear.pullBack(point.y, point.x);
      traced.pullBack(point.x, point.znl, ofTerms);
    },
  };
}

function assignColumns(symbols: readonly SymbolInfo[]): Columns {
  const variables: SymbolInfo[] = [];
  const columnOf: number[] = [];
  for (const symbol of symbols) {
    columnOf.push(symbol.term || symbol.isPlaceholder ? NO_COLUMN : variables.push(symbol) - 1);
  }
  return { variables, columnOf };
}

/** The matrix and the right side of the blocks, in order. Sets the index of each row. */
function stackRows(
  blocks: readonly RowBlock[],
  { variables, columnOf }: Columns,
  budget: Budget,
): AffineRows {
  const stacked = new AffineRowsBuilder(-1, budget, columnOf);
  for (const { rows, sign } of blocks) {
    for (const row of rows) {
      row.index = stacked.rows;
      for (const form of row.forms) stacked.add(form, sign);
    }
  }
  return stacked.build(variables.length);
}

/** Lists each smooth function as its linear part, then its terms. */
function listTerms(program: ConvexProgram, { variables, columnOf }: Columns): TracedTerms {
  const { budget, symbols } = program;
  const entries = symbols.all.reduce((sum, { term }) => sum + (term?.argument.ids.length ?? 1), 0);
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

  for (const form of program.smoothFunctions()) {
    add(Curve.Linear, form, 1);
    for (let k = 0; k < form.ids.length; k++) {
      const { term } = symbols.all[form.ids[k]];
      const weight = weightOf(form, k);
      if (!term || weight === 0) continue;
      add(term.curve, term.argument, weight, term.parameter);
      if (term.partner) add(Curve.Partner, term.partner, weight);
      for (const entry of term.entries?.slice(1) ?? []) add(Curve.MatrixEntry, entry, weight);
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
