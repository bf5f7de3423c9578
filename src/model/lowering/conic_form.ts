// The second route for a model: each smooth term becomes a new variable t in a small cone. The
// program is then linear or quadratic, so it runs on the homogeneous embedding, which needs no line
// search and no derivatives at a kink or an apex.
//
// The rows of G are: the program's orthant, one for each nonlinear constraint, those that terms
// need, the program's second-order cones, new ones, its semidefinite cones, new exponential
// cones, its own exponential and power cones, and new power cones.

import { coneLength } from "../../cones/mod.ts";
import type { Conflict, Ending, Outcome } from "../../ipm/mod.ts";
import type { Program } from "../../program/mod.ts";
import { Stacked } from "../../kkt/mod.ts";
import {
  compressed,
  copyOf,
  integersOf,
  RowBuilder,
  rowRange,
  type SparseMatrix,
  supportOf,
  zeros,
} from "../../linalg/mod.ts";
import type { Budget } from "../../support/mod.ts";
import { addFormRow, FormAdder, type LinearForm, valueAt } from "../algebra/linear_form.ts";
import { BYTES } from "../costs.ts";
import { Curve, evaluateCurve, type SmoothTerm } from "./convex/curves.ts";
import { Epigraphs } from "./convex/epigraphs.ts";
import { SmoothTerms } from "./convex/smooth_terms.ts";
import type { TermList } from "./convex/term_list.ts";

export class ConicForm {
  readonly program: Program;
  private readonly adder: FormAdder;
  /** The objective and the constraints, with variables for their terms. */
  private readonly functions: readonly LinearForm[];
  /** How many rows were added to the orthant, and as second-order and exponential cones. */
  private readonly addedLinear: number;
  private readonly addedSecondOrder: number;
  private readonly addedExponential: number;
  /** Where those cones, and the semidefinite ones, end in the smooth program. */
  private readonly secondOrderEnd: number;
  private readonly symmetricEnd: number;
  /** The terms that their cones may lose: each with its function, and the variable for it. */
  private readonly fragile: {
    readonly of: number;
    readonly term: SmoothTerm;
    readonly scale: number;
    readonly bound: LinearForm;
  }[] = [];

  /**
   * `terms` are the functions of `smooth`. They may have more variables and constraints than it
   * has, after its own.
   */
  constructor(private readonly smooth: Program, private readonly terms: TermList, budget: Budget) {
    this.adder = new FormAdder(budget);
    const epigraphs = new Epigraphs(terms.F.cols, this.adder);
    this.functions = Array.from(
      { length: terms.firstTerm.length - 1 },
      (_, i) => this.linearForm(i, epigraphs),
    );
    const [objective, ...constraints] = this.functions;
    const { linear, secondOrder, exponential, power, exponents, variables: n } = epigraphs;
    this.addedLinear = constraints.length + linear.length;
    this.addedSecondOrder = secondOrder.length;
    this.addedExponential = exponential.length;
    this.secondOrderEnd = coneLength({ ...smooth.dims, s: [], e: 0, p: [] });
    this.symmetricEnd = coneLength({ ...smooth.dims, e: 0, p: [] });

    const { dims } = smooth;
    const rows = new StackedRows(smooth, budget);
    rows.copyUpTo(dims.l);
    rows.add([...constraints, ...linear], 1);
    rows.copyUpTo(this.secondOrderEnd);
    rows.add(secondOrder, -1);
    rows.copyUpTo(this.symmetricEnd);
    rows.add(exponential, -1);
    rows.copyUpTo(smooth.h.length);
    rows.add(power, -1);

    const A = smooth.A as SparseMatrix;
    this.program = {
      ...smooth,
      x0: zeros(n),
      functions: new SmoothTerms(this.objectiveTerms(objective, n), budget),
      G: rows.matrix.build(n),
      h: copyOf(rows.rhs),
      dims: {
        l: dims.l + this.addedLinear,
        q: dims.q.concat(Array(secondOrder.length / 3).fill(3)),
        s: dims.s,
        e: exponential.length / 3 + dims.e,
        p: dims.p.concat(exponents),
      },
      A: compressed(A.rows, n, A.rowStart, A.columns, A.values),
    };
  }

  /**
   * Whether each such term at x is what its variable says, to this share of its function's terms.
   * The cones hold a softplus beside a 1, and a relative entropy beside its arguments, where a
   * value that is tiny beside those is lost. A ray needs only a feasible x, whatever its objective.
   */
  resolvesTerms(x: Float64Array, tolerance: number, withObjective: boolean): boolean {
    const errors = zeros(this.functions.length);
    const sizes = zeros(this.functions.length);
    for (const { of, term: { curve, argument, partner }, scale, bound } of this.fragile) {
      if (of === 0 && !withObjective) continue;
      const u = valueAt(argument, x);
      const value = evaluateCurve(curve, u, 0, partner ? valueAt(partner, x) : 0, zeros(2));
      if (partner && !(Math.abs(value) < tolerance * u)) continue;
      const excess = value - valueAt(bound, x);
      errors[of] += scale * (of === 0 ? Math.abs(excess) : Math.max(0, excess));
    }
    for (const [i, { constant, ids, weights }] of this.functions.entries()) {
      sizes[i] = ids.reduce((sum, id, k) => sum + Math.abs(weights[k] * x[id]), Math.abs(constant));
    }
    return errors.every((error, i) => error <= tolerance * sizes[i]);
  }

  /** The same outcome in terms of the smooth program. */
  restore(outcome: Outcome): Outcome {
    const { x0, b, h, dims, functions } = this.smooth;
    const m = functions.constraints;
    const point = new Stacked(x0.length, b.length, m, h.length);
    const s = zeros(m + h.length);
    point.x.set(outcome.point.x.subarray(0, x0.length));
    point.y.set(outcome.point.y);
    for (let i = 0; i < s.length; i++) {
      const row = i < m ? dims.l + i : this.rowOf(i - m);
      point.z[i] = outcome.point.z[row];
      s[i] = outcome.s[row];
    }
    return { ...outcome, point, s, ending: this.restoreEnding(outcome.ending) };
  }

  /** Where row i of the smooth program's G has gone. */
  private rowOf(i: number): number {
    if (i < this.smooth.dims.l) return i;
    if (i < this.secondOrderEnd) return i + this.addedLinear;
    return i + this.addedLinear + this.addedSecondOrder +
      (i < this.symmetricEnd ? 0 : this.addedExponential);
  }

  private restoreEnding(ending: Ending): Ending {
    if (ending.status === "unbounded") {
      return { ...ending, ray: ending.ray.subarray(0, this.smooth.x0.length) };
    }
    if (ending.status !== "infeasible") return ending;
    return { ...ending, conflict: this.restoreConflict(ending.conflict) };
  }

  private restoreConflict(conflict: Conflict): Conflict {
    const { x0, h, dims, functions } = this.smooth;
    const involved = new Set(conflict.inequalities);
    const nonlinear = [...Array(functions.constraints).keys()].filter((k) =>
      involved.has(dims.l + k)
    );
    // With no function in the conflict, a term's cone can take part only through its domain.
    const G = this.program.G as SparseMatrix;
    const firstAdded = this.symmetricEnd + this.addedLinear + this.addedSecondOrder;
    const isOwn = (row: number): boolean =>
      row >= this.rowOf(this.symmetricEnd) && row < this.rowOf(h.length);
    const domain = conflict.inequalities
      .filter((row) => row >= firstAdded && !isOwn(row) && nonlinear.length === 0)
      .flatMap((row) => [...supportOf(G, row, row + 3)].filter((j) => j < x0.length));
    const inequalities = [...h.keys()].filter((i) => involved.has(this.rowOf(i)));
    return { ...conflict, nonlinear, inequalities, domain };
  }

  /** Function i, with a variable for each of its terms but the squares of the objective. */
  private linearForm(i: number, epigraphs: Epigraphs): LinearForm {
    const { curve, scale, parameter, firstTerm } = this.terms;
    const forms: LinearForm[] = [];
    const factors: number[] = [];
    for (let k = firstTerm[i]; k < firstTerm[i + 1]; k++) {
      if (curve[k] === Curve.Partner || (i === 0 && this.isSquare(k))) continue;
      const partner = curve[k] === Curve.RelativeEntropy ? this.argument(k + 1) : undefined;
      const term = {
        curve: curve[k],
        argument: this.argument(k),
        parameter: parameter[k],
        partner,
      };
      forms.push(epigraphs.bound(term));
      factors.push(scale[k]);
      if (curve[k] === Curve.Softplus || (partner && i > 0)) {
        this.fragile.push({ of: i, term, scale: scale[k], bound: forms.at(-1)! });
      }
    }
    return this.adder.combine(forms, factors, forms.length, 0);
  }

  private objectiveTerms(linear: LinearForm, n: number): TermList {
    const { F, g, scale, firstTerm } = this.terms;
    const squares = [...g.subarray(0, firstTerm[1]).keys()].filter((k) => this.isSquare(k));
    const rows = new RowBuilder();
    addFormRow(rows, linear, 1);
    for (const k of squares) rows.append(rowRange(F, k, k + 1));
    return {
      F: rows.build(n),
      g: copyOf([linear.constant, ...squares.map((k) => g[k])]),
      curve: integersOf([Curve.Linear, ...squares.map(() => Curve.Power)]),
      scale: copyOf([1, ...squares.map((k) => scale[k])]),
      parameter: copyOf([0, ...squares.map(() => 2)]),
      firstTerm: integersOf([0, 1 + squares.length]),
    };
  }

  private isSquare(k: number): boolean {
    return this.terms.curve[k] === Curve.Power && this.terms.parameter[k] === 2;
  }

  private argument(k: number): LinearForm {
    const { F, g } = this.terms;
    const ids = Array.from(F.columns.subarray(F.rowStart[k], F.rowStart[k + 1]));
    const weights = Array.from(F.values.subarray(F.rowStart[k], F.rowStart[k + 1]));
    return { constant: g[k], ids, weights };
  }
}

/** The rows of a program's G and h, with new ones in between. */
class StackedRows {
  readonly matrix = new RowBuilder();
  readonly rhs: number[] = [];
  private copied = 0;

  constructor(private readonly program: Program, private readonly budget: Budget) {}

  copyUpTo(end: number): void {
    const { G, h } = this.program;
    this.matrix.append(rowRange(G as SparseMatrix, this.copied, end));
    for (; this.copied < end; this.copied++) this.rhs.push(h[this.copied]);
  }

  /** Rows whose slacks are -sign times these forms. */
  add(forms: readonly LinearForm[], sign: number): void {
    for (const form of forms) {
      this.budget.reserve(BYTES.termRow + BYTES.coefficient * form.ids.length, "its matrices");
      addFormRow(this.matrix, form, sign);
      this.rhs.push(-sign * form.constant);
    }
  }
}
