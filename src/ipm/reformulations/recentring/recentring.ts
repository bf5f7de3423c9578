// For a solve that stalls or cannot be proven. Newton's method is blind to a change
// of variables, but floating point is not. So the program is written again in the variables of its
// last iterate: with the origin there, orthogonal columns and balanced cones. This is iterative
// refinement of the problem itself (Gleixner, Steffy and Wolter).

import { balanceCone, type Balancing, NonsymmetricCone, ProductCone } from "../../../cones/mod.ts";
import {
  ChangeOfVariables,
  copyOf,
  diagonal,
  multiplySparse,
  RoundedRows,
  type SparseMatrix,
  type WideRow,
  zeros,
} from "../../../linalg/mod.ts";
import type { Budget } from "../../../support/mod.ts";
import { Iterate } from "../../path/iterate.ts";
import type { Candidate } from "../../points/candidate.ts";
import { CLEARLY, type Program } from "../../../program/mod.ts";
import type { Reformulation } from "../reformulation.ts";
import { orthogonalBasis } from "./basis.ts";

/** One pass of Gram-Schmidt resolves no more than the Newton matrix holds, so it is repeated. */
const MOST_PASSES = 3;

/**
 * A program in the variables of a point, if the functions can be evaluated there. The data should
 * be the original ones each time, so that no round-off piles up.
 */
export function recentre(original: Candidate, budget: Budget): Recentring | undefined {
  const { point } = original;
  const reserved = budget.memory;
  let T = diagonal(zeros(point.x.length).fill(1));
  for (let passes = 0;; passes++) {
    budget.memory = reserved;
    const recentring = new Recentring(original, T, budget);
    const posed = recentring.iterate();
    const mayImprove = posed && passes < MOST_PASSES;
    const basis = mayImprove ? orthogonalBasis(posed) : undefined;
    if (!basis) return posed && recentring;
    T = multiplySparse(T, basis);
  }
}

export class Recentring implements Reformulation {
  /** Its x0 is zero. */
  readonly program: Program;
  private readonly change: ChangeOfVariables;
  private readonly balanced: Balancing[] = [];

  /** The slacks and multipliers of the iterate that it was posed at. */
  private readonly s: Float64Array;
  private readonly z: Float64Array;

  /** x = the x of `original` + T u */
  constructor(original: Candidate, T: SparseMatrix, private readonly budget: Budget) {
    const { program, point, cone } = original;
    const { functions } = program;
    const n = point.x.length;
    this.s = clearOfBoundary(original.s, cone);
    this.z = clearOfBoundary(point.z, cone);
    const change = new ChangeOfVariables(copyOf(point.x), T, budget);
    this.change = change;

    const equalities = change.affine(program.A as SparseMatrix, negated(program.b));
    const inequalities = this.inequalities(program);
    this.program = {
      ...program,
      x0: zeros(n),
      functions: functions.substituted!(change),
      G: inequalities.F,
      h: negated(inequalities.g),
      A: equalities.F,
      b: negated(equalities.g),
    };
  }

  /** That iterate in the new variables, with its derivatives and its scaling, if it has them. */
  iterate(): Iterate | undefined {
    const posed = new Iterate(this.program, this.budget);
    const { point, s, cone, units } = posed;
    s.set(this.s);
    point.z.set(this.z);
    for (const { pose } of this.balanced) pose(s, point.z);
    if (!posed.evaluate() || !posed.differentiateTwice(0)) {
      return undefined;
    }
    // Rounding may leave a cone with no scaling, and any will do to choose columns by.
    for (const part of [cone.orthant, ...cone.curved]) {
      if (!part.updateScaling(s, point.z, cone.lambda)) {
        part.updateScaling(cone.identity, cone.identity, cone.lambda);
      }
    }
    units.estimate();
    return posed;
  }

  restore(posed: Candidate, original: Candidate): boolean {
    const { point, s, residual } = original;
    original.load(posed);
    this.change.restore(posed.point.x, point.x);
    // Round-off may put x just outside the domain.
    if (!original.evaluate()) return false;

    // R^-1 s costs cond(R) in accuracy, so a slack is found from its row and its small residual.
    const miss = copyOf(posed.residual.z);
    const rowSlack = posed.s.map((value, i) => value - miss[i]);
    for (const { cone, restore } of this.balanced) {
      // A row that lies inside its cone is its own slack.
      if (cone.isInterior(rowSlack, "primal")) miss.fill(0, cone.at, cone.at + cone.size);
      restore(point.z, miss);
      s.fill(0, cone.at, cone.at + cone.size);
    }
    original.measure();
    for (const { cone: { at, size } } of this.balanced) {
      for (let i = at; i < at + size; i++) {
        s[i] = miss[i] - residual.z[i];
        residual.z[i] = miss[i];
      }
    }
    return true;
  }

  /** G x - h as a function of u, with each curved cone balanced. */
  private inequalities(program: Program): { F: SparseMatrix; g: Float64Array } {
    const { budget } = this;
    const m = program.functions.constraints;
    const row = (i: number): WideRow =>
      this.change.row(program.G as SparseMatrix, i - m, -program.h[i - m]);
    const cones = new ProductCone(m, program.dims, budget);
    const rounded = new RoundedRows(budget);
    for (let i = m; i < cones.orthant.size; i++) rounded.add(row(i));

    for (const cone of cones.curved) {
      const rows = Array.from({ length: cone.size }, (_, i) => row(cone.at + i));
      const hasScaling = !(cone instanceof NonsymmetricCone) &&
        cone.updateScaling(this.s, this.z, cones.lambda);
      const balanced = hasScaling ? balanceCone(cone, rows, cones.lambda, budget) : undefined;
      if (balanced) this.balanced.push(balanced.balancing);
      for (const each of balanced?.rows ?? rows) rounded.add(each);
    }
    return rounded.build(program.x0.length);
  }
}

/** u, moved towards the centre of its cone by more than rounding can have moved it out. */
function clearOfBoundary(u: Float64Array, cone: ProductCone): Float64Array {
  const sizes = cone.sizesOf(u);
  return u.map((value, i) => value + CLEARLY * sizes[i] * cone.identity[i]);
}

function negated(u: Float64Array): Float64Array {
  return u.map((value) => -value);
}
