// The linear conditions on a ray, as a program whose feasible points are rays. Functions with no
// closed form stand in through their gradients at the iterate, so the ray must be checked on them.

import { emptyMatrix, entriesOf, RowBuilder, rowOf, zeros } from "../../linalg/mod.ts";
import type { Budget } from "../../support/mod.ts";
import { Iterate } from "../path/iterate.ts";
import {
  type Evaluation,
  type Program,
  QuadraticObjective,
  type Recession,
} from "../../program/mod.ts";
import { relaxLinear } from "./phase_one.ts";
import type { Reformulation } from "./reformulation.ts";

/** Phase one of those conditions. A point of it is restored as x alone, which is a direction. */
export function rayProblem(at: Iterate, budget: Budget): Reformulation {
  const conditions = new Iterate(rayConditions(at), budget);
  conditions.evaluate();
  conditions.units.estimate();
  return {
    program: relaxLinear(conditions).program,
    restore(from, to): boolean {
      to.point.x.set(from.point.x.subarray(0, -1));
      return false;
    },
  };
}

/** The objective falls by its unit along d, no function rises, -G d is in C and A d = 0. */
function rayConditions({ program, units, evaluation }: Iterate): Program {
  const { functions, G, h, dims, A, b } = program;
  const n = program.x0.length;
  const { negative, nonpositive, zero } = functions.recession?.() ?? linearized(evaluation);
  const inequalities = new RowBuilder();
  const equalities = new RowBuilder();
  for (const M of [negative, nonpositive, entriesOf(G, h.length, n)]) inequalities.append(M);
  for (const M of [zero, entriesOf(A, b.length, n)]) equalities.append(M);
  return {
    x0: zeros(n),
    functions: new QuadraticObjective(zeros(n)),
    G: inequalities.build(n),
    h: zeros(inequalities.rows).fill(-units.objective, 0, negative.rows),
    dims: { ...dims, l: dims.l + negative.rows + nonpositive.rows },
    A: equalities.build(n),
    b: zeros(equalities.rows),
    kktsolver: undefined,
  };
}

function linearized({ gradient, jacobian, values }: Evaluation): Recession {
  const n = gradient.length;
  return {
    negative: rowOf(gradient),
    nonpositive: entriesOf(jacobian, values.length, n),
    zero: emptyMatrix(0, n),
  };
}
