// An interior point never reaches its bounds. Polishing guesses which rows bind, and solves
//
//     gradient + A'y + M_B'z_B = 0        A x = b        rows B = 0
//
// by Newton's method from the iterate (Mehrotra and Ye; Stellato and others). The matrix is the
// path's own, with W'W made tiny for the binding rows and huge for the others, so what is left of
// it acts as a proximal term. The residuals are computed in twice the precision, so that the answer
// is rounded correctly: 20, and not 19.999999999999996.

import type { Stacked } from "../../kkt/mod.ts";
import { integers, type SparseMatrix, WideSums, zeros } from "../../linalg/mod.ts";
import type { CentralPath } from "../path/central_path.ts";
import type { Candidate } from "../points/candidate.ts";
import { LAST_DIGITS, type Program } from "../../program/mod.ts";

/** The factor by which s / z is made smaller for a binding row, and larger for any other. */
const CONTRAST = 1e4;
/** An early guess from the path is held more firmly, and its rounds then converge sooner. */
const FIRM_CONTRAST = 1e6;
/** A row is in doubt while s / z changes by less than this factor in a step. */
const CLEAR = 1.5;
/** A guess that is wrong in so many rows is not worth revising. */
const MANY_CHANGES = 20;
const MOST_ROUNDS = 10;
/** With an exact model, the first round is right to this fraction of its correction. */
const FIRST_ERROR = 1e-2;
/** A round that leaves more than this fraction of the last correction is the last. */
const SLOW = 0.5;
/** A change of this fraction of an unknown's size leaves its last digit alone. */
const NEGLIGIBLE = 1e-19;
/** Where curvature holds the rounds to this rate or slower, there is no round number to be had. */
const CURVED = { rate: 1e-3, negligible: 1e-12 };

export function canPolish({ dims, kktsolver }: Program): boolean {
  return !kktsolver && dims.q.length + dims.s.length + dims.e + dims.p.length === 0;
}

/**
 * Marks the rows whose slack fell faster than their multiplier in the last step (Tapia's
 * indicator), which needs no units. If the guess `mustBeClear`, a row in doubt leaves none.
 */
export function guessBinding(
  { at, previous, steps }: CentralPath,
  mustBeClear: boolean,
): Int32Array | undefined {
  const { s, point: { z }, size, units } = at;
  const isBinding = integers(s.length);
  for (let i = 0; i < s.length; i++) {
    const before = steps > 0 ? previous.s[i] / previous.point.z[i] : units.of.z[i] / size.z[i];
    const change = s[i] / (z[i] * before);
    if (mustBeClear && change > 1 / CLEAR && change < CLEAR) return undefined;
    if (change < 1) isBinding[i] = 1;
  }
  return isBinding;
}

/**
 * Sets `to` to the solution for a guess of the binding rows, and returns what `use` makes of it
 * while the factors are at hand. A guess that the solution refutes is revised, up to `revisions`
 * times.
 */
export function polish<T>(
  path: CentralPath,
  isBinding: Int32Array,
  revisions: number,
  to: Candidate,
  use: () => T,
): T | undefined {
  const { at } = path;
  const polisher = new Polisher(path, isBinding, to);
  const s = zeros(at.s.length);
  const contrast = revisions === 0 && path.steps > 0 ? FIRM_CONTRAST : CONTRAST;
  let lastChanges = MANY_CHANGES;
  for (let revision = 0; revision <= revisions; revision++) {
    for (let i = 0; i < s.length; i++) {
      // A row that has changed sides gets the mirror image of its s / z.
      const middle = at.point.z[i] * at.units.of.z[i] / at.size.z[i];
      const other = revision > 0 ? middle * middle / at.s[i] : at.s[i];
      s[i] = isBinding[i]
        ? Math.min(at.s[i], other) / contrast
        : Math.max(at.s[i], other) * contrast;
    }
    let changes = 0;
    const result = path.withScaling(s, at.point.z, false, () => {
      if (!polisher.solve()) return undefined;
      changes = polisher.revise();
      return changes === 0 && polisher.finish() ? use() : undefined;
    });
    if (changes === 0 || changes >= lastChanges) return result;
    lastChanges = changes;
  }
  return undefined;
}

class Polisher {
  /** The residuals of the equations, with the total size of their terms. */
  private readonly residual: Stacked;
  private readonly terms: Stacked;
  private readonly gradient: WideSums;
  private readonly equalities: WideSums;
  private readonly inequalities: WideSums;
  /** The last correction, with the change of z unscaled. */
  private readonly step: Stacked;
  /** How far the solution may be off, as a fraction of the sizes. */
  private error = 0;

  constructor(
    private readonly path: CentralPath,
    private readonly isBinding: Int32Array,
    private readonly to: Candidate,
  ) {
    [this.residual, this.terms, this.step] = path.at.scratch;
    this.gradient = new WideSums(this.residual.x, this.terms.x);
    this.equalities = new WideSums(this.residual.y, this.terms.y);
    this.inequalities = new WideSums(this.residual.zl, this.terms.zl);
  }

  /** Corrects while that gains, and the guess may be right. False if x leaves the domain. */
  solve(): boolean {
    const { to, isBinding, path: { at } } = this;
    to.load(at);
    for (let i = 0; i < isBinding.length; i++) if (!isBinding[i]) to.point.z[i] = 0;
    if (!this.measureRoughly()) return false;
    let last = Infinity;
    let lastMiss = Infinity;
    for (let round = 1;; round++) {
      const change = this.correct();
      // The next change is foreseen from how much this one has shrunk.
      const rate = Math.min(1, change / last);
      const negligible = this.path.searched && rate > CURVED.rate ? CURVED.negligible : NEGLIGIBLE;
      const isWorthMore = change * rate > negligible && change > Number.EPSILON && rate < SLOW;
      const mayEnd = round === MOST_ROUNDS || (round > 1 && !isWorthMore);
      if (mayEnd) this.flush();
      if (!this.measure()) return false;
      this.error = this.path.searched ? Infinity : FIRST_ERROR * change;
      if (round === 1 && this.isRefuted()) return true;
      this.error = 0;
      last = change;
      if (!mayEnd) continue;
      const miss = this.largestMiss();
      if (miss <= LAST_DIGITS || miss > SLOW * lastMiss || round === MOST_ROUNDS) return true;
      lastMiss = miss;
    }
  }

  /** Frees the rows with negative multipliers, binds those that are missed, and counts them. */
  revise(): number {
    const { isBinding } = this;
    let changes = 0;
    for (let i = 0; i < isBinding.length; i++) {
      if (this.fitsGuess(i)) continue;
      isBinding[i] ^= 1;
      changes++;
    }
    return changes;
  }

  /** Puts each variable whose bound binds on it, and sets the slacks. False outside the domain. */
  finish(): boolean {
    const { to, isBinding, residual } = this;
    const { point: { x, znl }, s, program: { h } } = to;
    for (let i = 0; i < s.length; i++) s[i] = isBinding[i] ? 0 : Math.max(0, -residual.z[i]);
    const G = to.program.G as SparseMatrix;
    for (let i = 0; i < h.length; i++) {
      const k = G.rowStart[i];
      if (!isBinding[znl.length + i] || G.rowStart[i + 1] !== k + 1 || G.values[k] === 0) continue;
      x[G.columns[k]] = h[i] / G.values[k] + 0;
    }
    if (!to.evaluate()) return false;
    to.measure();
    return true;
  }

  private isRefuted(): boolean {
    return this.error < Infinity && this.isBinding.some((_, i) => !this.fitsGuess(i));
  }

  private fitsGuess(i: number): boolean {
    const { error, residual, terms, to: { point }, path: { at: { size, units } } } = this;
    return this.isBinding[i]
      ? point.z[i] >= -error * size.z[i]
      : residual.z[i] <= LAST_DIGITS * terms.z[i] + error * units.of.z[i];
  }

  /** The first step is far from the last digits, and needs no wide sums. */
  private measureRoughly(): boolean {
    const { to, residual } = this;
    if (!to.evaluate()) return false;
    to.s.fill(0);
    to.measure();
    residual.all.set(to.residual.all);
    return true;
  }

  private measure(): boolean {
    if (!this.to.evaluate()) return false;
    const { to, gradient, equalities, inequalities, residual, terms } = this;
    const { point: { x, y, znl, zl }, program: { h, b }, evaluation } = to;
    // None is an operator, as those need a custom solver.
    const [J, G, A] = [evaluation.jacobian, to.program.G, to.program.A] as SparseMatrix[];
    gradient.start(evaluation.gradient, 1);
    gradient.addTransposeTimes(J, znl);
    gradient.addTransposeTimes(G, zl);
    gradient.addTransposeTimes(A, y);
    gradient.finish();
    equalities.start(b, -1);
    equalities.addTimes(A, x);
    equalities.finish();
    inequalities.start(h, -1);
    inequalities.addTimes(G, x);
    inequalities.finish();
    residual.znl.set(evaluation.values);
    terms.znl.set(this.path.at.units.of.znl);
    return true;
  }

  /** The largest residual of an equality, as a fraction of its terms. */
  private largestMiss(): number {
    const { residual: { y }, terms } = this;
    let largest = 0;
    for (let i = 0; i < y.length; i++) {
      largest = Math.max(largest, Math.abs(y[i] / terms.y[i]) || 0);
    }
    return largest;
  }

  /** One Newton step. Returns its largest entry, as a fraction of that unknown's size. */
  private correct(): number {
    const { step, residual, isBinding, to: { point } } = this;
    const { newton, at: { cone, size } } = this.path;
    for (let i = 0; i < step.all.length; i++) step.all[i] = -residual.all[i];
    for (let i = 0; i < isBinding.length; i++) if (!isBinding[i]) step.z[i] = 0;
    newton.kkt.solve(step);
    const { inverseD } = cone.orthant;
    for (let i = 0; i < isBinding.length; i++) step.z[i] *= isBinding[i] * inverseD[i];
    let largest = 0;
    for (let i = 0; i < step.all.length; i++) {
      point.all[i] += step.all[i];
      largest = Math.max(largest, Math.abs(step.all[i]) / size.all[i]);
    }
    return largest;
  }

  /** An unknown that should be zero only shrinks in each round, so round-off is set to zero. */
  private flush(): void {
    const { all } = this.to.point;
    const { point, size } = this.path.at;
    for (let i = 0; i < all.length; i++) {
      const value = Math.abs(all[i]);
      const hasCollapsed = value <= Math.abs(point.all[i]) / CONTRAST ||
        value <= 10 * Math.abs(this.step.all[i]);
      if (value <= LAST_DIGITS * size.all[i] && hasCollapsed) all[i] = 0;
    }
  }
}
