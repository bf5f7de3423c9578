import {
  type Curvature,
  type Functions,
  type Minorant,
  TangentMinorant,
} from "../../program/mod.ts";
import { Hessian, type KktSolver } from "../../kkt/mod.ts";
import { emptyMatrix, type Operator, type Triplets } from "../../linalg/mod.ts";
import type { Budget } from "../../support/mod.ts";
import { wrongType } from "../input/fields.ts";
import { checkFinite } from "../input/matrix_checks.ts";
import { guardOperator } from "../input/operators.ts";
import { squareShape, type Variables } from "../input/shape.ts";
import type { LenientCallback } from "../types.ts";
import { CallbackEvaluation, Caller } from "./callback_evaluation.ts";
import { hessianByDifferences } from "./differences.ts";
import { GrowingMatrix } from "./growing_matrix.ts";

/**
 * A user's callback as the solver's functions. With `cost`, the objective is linear and every
 * function of the callback is a constraint; without it, function 0 is the objective.
 */
export class CallbackFunctions implements Functions {
  readonly kind = "general";
  readonly constraints: number;
  /** The evaluation at which a Hessian was last asked for. */
  linearizedAt: CallbackEvaluation | undefined;
  readonly caller: Caller;
  /** False once the callback has been seen to leave H out. */
  hasHessian = true;

  /** Evaluates and differentiates at x0, where every fault is an error. */
  constructor(
    F: LenientCallback,
    x0: Float64Array,
    variables: Variables,
    cost: Float64Array | undefined,
    kktsolver: unknown,
    budget: Budget,
  ) {
    this.caller = new Caller(F, x0, variables, cost, kktsolver, budget);
    this.constraints = this.caller.rows - this.caller.first;
    this.newEvaluation().checkStart(x0);
  }

  newEvaluation(): CallbackEvaluation {
    return new CallbackEvaluation(this.caller);
  }

  newCurvature(): Curvature {
    return new CallbackCurvature(this);
  }

  /** A user's solver may read what the callback left behind, so that is brought back first. */
  guardSolver(solver: KktSolver): KktSolver {
    return (x, z, W) => {
      this.linearizedAt?.reclaim();
      const solve = solver(x, z, W);
      if (typeof solve !== "function") return solve;
      return (bx, by, bz) => {
        this.linearizedAt?.reclaim();
        solve(bx, by, bz);
      };
    };
  }
}

class CallbackCurvature implements Curvature {
  readonly hessian: Hessian;
  private readonly H: GrowingMatrix;
  private probe: CallbackEvaluation | undefined;

  constructor(private readonly functions: CallbackFunctions) {
    const { variables, budget } = functions.caller;
    this.H = new GrowingMatrix("H", squareShape(variables), true, budget);
    this.hessian = new Hessian(variables.n, emptyMatrix(variables.n, variables.n));
  }

  /** A fault at x0, where the first Hessian is asked for, is an error. Later it is a refusal. */
  update(at: CallbackEvaluation, weight: number, multipliers: Float64Array): boolean {
    const { functions, hessian } = this;
    const atStart = !functions.linearizedAt;
    functions.linearizedAt = at;
    const returned = at.callWithWeights(weight, multipliers);
    if (!returned) {
      if (atStart) wrongType('"F" returned null with z at a point that it accepted without z');
      return false;
    }

    const H = returned.H ?? this.byDifferences(at, weight, multipliers);
    if (typeof H === "function") {
      const { n } = hessian;
      hessian.S = guardOperator(reclaiming(at, H), "H", n, n, functions.caller.kktsolver);
      return true;
    }

    const finite = this.H.load(H);
    hessian.S = this.H.matrix;
    if (!finite && atStart) checkFinite(this.H.matrix, "F(x0, z).H");
    return finite;
  }

  /** The callback may reuse its buffers, so `at` has its last call back afterwards. */
  private byDifferences(at: CallbackEvaluation, weight: number, z: Float64Array): Triplets {
    this.functions.hasHessian = false;
    this.probe ??= this.functions.newEvaluation();
    const H = hessianByDifferences(this.probe, at.point, weight, z);
    at.reclaim();
    return H;
  }

  minorant(at: CallbackEvaluation, x: Float64Array): Minorant {
    return new TangentMinorant(this.functions, at, this.hessian, x);
  }
}

function reclaiming(at: CallbackEvaluation, H: Operator): Operator {
  return (...operands) => {
    at.reclaim();
    H(...operands);
  };
}
