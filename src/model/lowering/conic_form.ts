// The second route for a model: each smooth term becomes a new variable t in a small cone. The
// program is then linear or quadratic, so it runs on the homogeneous embedding, which needs no line
// search and no derivatives at a kink or an apex.
//
// The rows of G are: the program's orthant, one for each nonlinear constraint, those that terms
// need, the program's second-order cones, new ones, its semidefinite cones, new exponential
// cones, its own exponential and power cones, and new power cones.

import { coneLength } from "../../cones/mod.ts";
import type { Conflict, Ending, Outcome } from "../../ipm/mod.ts";
import { Stacked } from "../../kkt/mod.ts";
import {
  addSparse,
  compressed,
  copyOf,
  integersOf,
  type SparseMatrix,
  supportOf,
  zeros,
} from "../../linalg/mod.ts";
import type { Program } from "../../program/mod.ts";
import type { Budget } from "../../support/mod.ts";
import { FormAdder, type LinearForm, newForm, valueAt } from "../algebra/linear_form.ts";
import { type Constant, Tape, type Traced } from "../algebra/tape.ts";
import { Curve, evaluateCurve, type SmoothTerm } from "./convex/curves.ts";
import { Epigraphs } from "./convex/epigraphs.ts";
import { SmoothTerms } from "./convex/smooth_terms.ts";
import { isEllipsoid, isSquare, type TermList } from "./convex/term_list.ts";
import { slopesOfTerms } from "./convex/traced_terms.ts";
import type { TermSlopes } from "./lowered.ts";
import { type AffineRows, AffineRowsBuilder } from "./param_map.ts";

export class ConicForm {
  readonly program: Program;
  private readonly adder: FormAdder;
  private readonly rows: AffineRows;
  /** By term: the constant of its argument, as an input of the tape, and the variable for it. */
  private readonly tape: Tape;
  private readonly offsets: Traced[] = [];
  private readonly bounds: LinearForm[] = [];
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
    this.tape = new Tape(budget);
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
    const rows = new AffineRowsBuilder(-1, budget);
    let copied = 0;
    /** The program's own rows up to `end`, and then rows whose slacks are -sign times the forms. */
    function extend(end: number, forms: readonly LinearForm[], sign: number): void {
      for (; copied < end; copied++) rows.copy(smooth.G as SparseMatrix, smooth.h, copied);
      for (const form of forms) rows.add(form, sign);
    }
    extend(dims.l, [...constraints, ...linear], 1);
    extend(this.secondOrderEnd, secondOrder, -1);
    extend(this.symmetricEnd, exponential, -1);
    extend(smooth.h.length, power, -1);
    this.rows = rows.build(n);

    const A = smooth.A as SparseMatrix;
    this.program = {
      ...smooth,
      x0: zeros(n),
      functions: new SmoothTerms(this.objectiveTerms(objective, n, budget), budget),
      G: this.rows.matrix,
      h: this.rows.offsets.values,
      dims: {
        l: dims.l + this.addedLinear,
        q: dims.q.concat(epigraphs.secondOrderSizes),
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

  /**
   * The terms' slopes at an optimum of the conic form. They are read from the multipliers of the
   * cones, since a curve has none on the edge of its domain.
   */
  slopesOfTerms({ point: { x, zl } }: Outcome): TermSlopes {
    const { terms, tape, offsets, bounds, smooth: { dims } } = this;
    const { F, g, firstTerm } = terms;
    const z = zl.subarray(dims.l, dims.l + this.functions.length - 1);
    const u = copyOf(g);
    addSparse(F, x, u, 1);
    const slopes = slopesOfTerms(terms, u, z);
    tape.clearAdjoints();
    this.rows.pullBack(zl, x);
    tape.sweep(() => []);
    for (let i = 0; i <= z.length; i++) {
      for (let k = firstTerm[i]; k < firstTerm[i + 1]; k++) {
        if (!offsets[k]) continue;
        slopes.arguments[k] = offsets[k].adjoint;
        // A bound whose function has no price need not be tight, and then has no weight here.
        slopes.scales[k] = bounds[k] ? (i === 0 ? 1 : z[i - 1]) * valueAt(bounds[k], x) : 0;
      }
    }
    return slopes;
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
    if (i > 0 && isEllipsoid(this.terms, i)) return this.ellipsoid(i, epigraphs);
    const forms: LinearForm[] = [];
    const factors: number[] = [];
    for (let k = firstTerm[i]; k < firstTerm[i + 1]; k++) {
      if (curve[k] === Curve.Partner || (i === 0 && isSquare(this.terms, k))) continue;
      const partner = curve[k] === Curve.RelativeEntropy ? this.argument(k + 1) : undefined;
      const term = {
        curve: curve[k],
        argument: this.argument(k),
        parameter: parameter[k],
        partner,
      };
      this.bounds[k] = epigraphs.bound(term);
      forms.push(this.bounds[k]);
      factors.push(scale[k]);
      if (curve[k] === Curve.Softplus || (partner && i > 0)) {
        this.fragile.push({ of: i, term, scale: scale[k], bound: forms.at(-1)! });
      }
    }
    return this.adder.sum(forms, factors);
  }

  /** |u|^2 - r^2 <= 0 as 2 r (|u| - r) <= 0, which has the same multiplier and one cone. */
  private ellipsoid(i: number, epigraphs: Epigraphs): LinearForm {
    const { F, g, scale, firstTerm } = this.terms;
    const u: LinearForm[] = [];
    for (let k = firstTerm[i] + 1; k < firstTerm[i + 1]; k++) {
      u.push(this.adder.scale(formOfRow(F, k, g[k]), Math.sqrt(scale[k])));
    }
    const offset = g[firstTerm[i]];
    return this.adder.scale(epigraphs.boundNorm(u), 2 * Math.sqrt(-offset), 2 * offset);
  }

  private objectiveTerms(linear: LinearForm, n: number, budget: Budget): TermList {
    const { F, g, scale, firstTerm } = this.terms;
    const squares = [...g.subarray(0, firstTerm[1]).keys()].filter((k) => isSquare(this.terms, k));
    const rows = new AffineRowsBuilder(1, budget);
    rows.add(linear);
    for (const k of squares) rows.copy(F, g, k);
    const { matrix, offsets } = rows.build(n);
    return {
      F: matrix,
      g: offsets.values,
      curve: integersOf([Curve.Linear, ...squares.map(() => Curve.Power)]),
      scale: copyOf([1, ...squares.map((k) => scale[k])]),
      parameter: copyOf([0, ...squares.map(() => 2)]),
      firstTerm: integersOf([0, 1 + squares.length]),
    };
  }

  private argument(k: number): LinearForm {
    const { F, g, curve } = this.terms;
    if (curve[k] !== Curve.Linear) this.offsets[k] = this.tape.input(g[k]);
    return formOfRow(F, k, this.offsets[k] ?? g[k]);
  }
}

function formOfRow(
  { rowStart, columns, values }: SparseMatrix,
  k: number,
  constant: Constant,
): LinearForm {
  const ids: number[] = [];
  const weights: number[] = [];
  for (let p = rowStart[k]; p < rowStart[k + 1]; p++) {
    ids.push(columns[p]);
    weights.push(values[p]);
  }
  return newForm(constant, ids, weights);
}
