// Collects the rows of a convex model and writes them in standard form.

import type { Outcome } from "../../../ipm/mod.ts";
import {
  cholesky,
  copyOf,
  integersOf,
  maxAbs,
  RowBuilder,
  type SparseMatrix,
  zeros,
} from "../../../linalg/mod.ts";
import type { Budget } from "../../../support/mod.ts";
import type { Link } from "../../evaluation/instantiate.ts";
import { addFormRow, type LinearForm } from "../../algebra/linear_form.ts";
import { type Lowered, multiplierOf, type Pin, type Row, slackOf } from "../lowered.ts";
import { fail } from "../../model_error.ts";
import { Curve, SmoothTerms, type Terms } from "./smooth_terms.ts";
import type { Symbols } from "./symbols.ts";
import type { Node } from "../../syntax/tree.ts";

/** A form that is at most zero or zero, or the entries of a vector in a cone. */
export interface FormRow extends Row {
  readonly forms: readonly LinearForm[];
}

export type RowKind = "nonlinear" | "orthant" | "secondOrder" | "semidefinite" | "equalities";

export class ConvexProgram {
  objective: LinearForm = { constant: 0, ids: [], weights: [] };
  readonly rowsOf = new Map<Link, (FormRow | undefined)[]>();
  readonly pins = new Map<string, Pin>();
  /** By a term's argument: writes the row for its domain, should no weight on the term keep it. */
  readonly spareEdges = new Map<LinearForm, () => unknown>();
  private readonly rows: Record<RowKind, FormRow[]> = {
    nonlinear: [],
    orthant: [],
    secondOrder: [],
    semidefinite: [],
    equalities: [],
  };

  constructor(private readonly symbols: Symbols, private readonly budget: Budget) {}

  add(kind: RowKind, forms: readonly LinearForm[], name?: () => string): FormRow {
    const row: FormRow = {
      group: kind === "nonlinear" || kind === "equalities" ? kind : "inequalities",
      index: 0,
      name,
      forms,
    };
    this.budget.reserve(200, "its constraints");
    this.rows[kind].push(row);
    return row;
  }

  /** form <= 0 */
  inequality(form: LinearForm, name?: () => string): FormRow {
    return this.add(this.symbols.hasTerms(form) ? "nonlinear" : "orthant", [form], name);
  }

  finish(domainName: (node: Node) => string): Lowered {
    const {
      rows: { nonlinear, orthant, secondOrder, semidefinite, equalities },
      symbols,
      rowsOf,
      pins,
      budget,
    } = this;
    const functions = [this.objective].concat(nonlinear.map(({ forms }) => forms[0]));
    if (this.spareEdges.size > 0) this.keepDomains(functions);
    const variables = symbols.all.filter(({ term }) => !term);
    const n = variables.length;
    const columnOf: number[] = [];
    for (let id = 0, column = 0; id < symbols.all.length; id++) {
      columnOf.push(symbols.all[id].term ? -1 : column++);
    }

    function stack(...parts: [rows: FormRow[], sign: number][]): [SparseMatrix, Float64Array] {
      const matrix = new RowBuilder();
      const rhs: number[] = [];
      for (const [rows, sign] of parts) {
        for (const row of rows) {
          row.index = rhs.length;
          for (const form of row.forms) {
            budget.reserve(40 + 30 * form.ids.length, "its matrices");
            addFormRow(matrix, form, sign, columnOf);
            rhs.push(-sign * form.constant);
          }
        }
      }
      return [matrix.build(n), copyOf(rhs)];
    }
    const [G, h] = stack([orthant, 1], [secondOrder, -1], [semidefinite, -1]);
    const [A, b] = stack([equalities, 1]);
    const dims = {
      l: orthant.length,
      q: secondOrder.map(({ forms }) => forms.length),
      s: semidefinite.map(({ forms }) => Math.sqrt(forms.length)),
    };
    nonlinear.forEach((row, k) => row.index = k);
    const terms = this.listTerms(functions, columnOf, n);
    if (
      !Number.isFinite(
        Math.max(...[G.values, h, A.values, b, terms.F.values, terms.g, terms.scale].map(maxAbs)),
      )
    ) {
      fail({ at: 0 }, "a coefficient is beyond the range of numbers");
    }
    const x0 = copyOf(symbols.startingValues().filter((_, id) => columnOf[id] >= 0));
    let largest: number | undefined;

    return {
      program: {
        x0,
        functions: new SmoothTerms(terms, budget),
        G,
        h,
        dims,
        A,
        b,
        kktsolver: undefined,
      },
      rows: nonlinear.concat(orthant, secondOrder, semidefinite, equalities),
      pins,
      objective: ({ figures }) => figures.primalObjective,
      unknown: (k, { point }) => point.x[k],
      multiplier(link, entry, outcome): number {
        const row = rowsOf.get(link)![link.kind === "matrix" ? 0 : entry];
        return row ? multiplierOf(row, outcome, link.kind === "matrix" ? entry : 0) : 0;
      },
      binds(link, entry, outcome): boolean {
        const row = rowsOf.get(link)![entry];
        const { x } = outcome.point;
        if (!row || link.kind === "matrix") return !!row && isSingular(row, outcome);
        const { constant, ids, weights } = row.forms[0];
        const slack = slackOf(row, outcome);
        const size = ids.reduce(
          (sum, id, k) => sum + Math.abs(weights[k] * (x[columnOf[id]] ?? 0)),
          Math.abs(constant),
        );
        // A bound at zero has no terms to compare with, but its multiplier outweighs its slack.
        return slack <= 1e-5 * size ||
          (slack < multiplierOf(row, outcome) &&
            slack <= 1e-6 * Math.max(1, largest ??= maxAbs(x)));
      },
      domainName: (column) =>
        variables[column].confinedBy && domainName(variables[column].confinedBy),
    };
  }

  /** A term with weight zero, as in 0*log(p), no longer repels its argument from the edge. */
  private keepDomains(functions: readonly LinearForm[]): void {
    const { all } = this.symbols;
    const weight = zeros(all.length);
    for (const { ids, weights } of functions) ids.forEach((id, k) => weight[id] ||= weights[k]);
    all.forEach(({ term }, id) => term && !weight[id] && this.spareEdges.get(term.argument)?.());
  }

  /** Each function is its linear part, then its smooth terms. */
  private listTerms(
    functions: readonly LinearForm[],
    columnOf: readonly number[],
    n: number,
  ): Terms {
    const { budget } = this;
    const F = new RowBuilder();
    const g: number[] = [];
    const curves: number[] = [];
    const scales: number[] = [];
    const parameters: number[] = [];
    const firstTerm = [0];
    function add(curve: number, argument: LinearForm, scale: number, parameter: number): void {
      budget.reserve(100 + 30 * argument.ids.length, "its matrices");
      addFormRow(F, argument, 1, columnOf);
      g.push(argument.constant);
      curves.push(curve);
      scales.push(scale);
      parameters.push(parameter);
    }
    for (const form of functions) {
      add(Curve.Linear, form, 1, 0);
      form.ids.forEach((id, k) => {
        const { term } = this.symbols.all[id];
        if (term && form.weights[k] !== 0) {
          add(term.curve, term.argument, form.weights[k], term.parameter);
        }
        if (term?.partner && form.weights[k] !== 0) {
          add(Curve.Partner, term.partner, form.weights[k], 0);
        }
      });
      firstTerm.push(g.length);
    }
    return {
      F: F.build(n),
      g: copyOf(g),
      curve: integersOf(curves),
      scale: copyOf(scales),
      parameter: copyOf(parameters),
      firstTerm: integersOf(firstTerm),
    };
  }
}

/** Whether the slack of a matrix inequality has an eigenvalue near zero. */
function isSingular({ index, forms }: FormRow, { point, s }: Outcome): boolean {
  const first = point.znl.length + index;
  const slack = s.slice(first, first + forms.length);
  const order = Math.sqrt(forms.length);
  const size = Math.max(maxAbs(slack), maxAbs(copyOf(forms.map(({ constant }) => constant))));
  for (let k = 0; k < slack.length; k += order + 1) slack[k] -= 1e-5 * size;
  return cholesky(slack, order) >= 0;
}
