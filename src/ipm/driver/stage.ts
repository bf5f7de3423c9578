import { ProductCone } from "../../cones/mod.ts";
import { absDot, copyOf, maxAbs } from "../../linalg/mod.ts";
import type { Program } from "../../program/mod.ts";
import { type Criteria, sizeOfObjective, toleranceFor } from "../check/mod.ts";
import { CentralPath, type Earlier } from "../path/central_path.ts";
import type { Iterate } from "../path/iterate.ts";
import { Run } from "../path/run.ts";
import { type Bounds, plainBounds } from "../points/bounds.ts";
import { Candidate } from "../points/candidate.ts";
import { type StartingNorms, startingNorms } from "../points/figures.ts";
import type { Settings } from "../points/outcome.ts";
import { reconcile } from "../reformulations/reconciling.ts";
import type { Reformulation } from "../reformulations/reformulation.ts";
import type { Record } from "./record.ts";

/** A program that a stage's own was derived from. */
export interface Source {
  /** Leads here, from the stage or from the source before this one. */
  readonly reformulation: Reformulation;
  /** Scratch space for the points that are restored. */
  readonly at: Candidate;
  readonly criteria: Criteria;
}

/** One run of the method, on the user's program or on one that is derived from it. */
export class Stage {
  readonly run: Run;
  private cachedBounds: Bounds | undefined;
  private cachedSpare: Candidate | undefined;

  /** The path must have been started. `sources` lead back to the user's program, in that order. */
  private constructor(
    readonly path: CentralPath,
    readonly criteria: Criteria,
    readonly sources: readonly Source[],
    readonly record: Record,
    /** The first stage of the solve, unless this is it. */
    readonly first?: Stage,
    /** How many changes of variables have led to it. */
    readonly depth: number = 0,
  ) {
    this.run = new Run(path, record.counter, {
      phase: "main",
      norms: criteria.norms,
      gapTolerance: () => this.gapTolerance(),
    });
  }

  /** The first stage of a solve, on the program itself or on what presolve has left of it. */
  static of(
    program: Program,
    reduced: Reformulation | undefined,
    record: Record,
    mayReconcile = true,
  ): Stage {
    const { budget, counter: { settings } } = record;
    const reserved = budget.memory;
    const path = new CentralPath(reduced?.program ?? program, settings.refinement, budget);
    const { at } = path;
    let original: Candidate = at;
    if (reduced) {
      const cone = new ProductCone(program.functions.constraints, program.dims, budget);
      original = new Candidate(program, cone, at.curvature);
      original.evaluate();
    }
    const norms = startingNorms(original);
    path.start();
    const reconciled = mayReconcile && reconcile(path, reduced);
    if (reconciled) {
      budget.memory = reserved;
      return Stage.of(program, reconciled, record, false);
    }

    const criteria = criteriaAt(at, settings, norms);
    const sources = reduced ? [{ reformulation: reduced, at: original, criteria }] : [];
    return new Stage(path, criteria, sources, record);
  }

  /** A stage on the program itself, which starts at x0 and has factored nothing. */
  static atX0(program: Program, record: Record, earlier?: Earlier): Stage {
    const { budget, counter: { settings } } = record;
    const path = new CentralPath(program, settings.refinement, budget, earlier);
    const norms = startingNorms(path.at);
    path.start(true);
    return new Stage(path, criteriaAt(path.at, settings, norms), [], record);
  }

  /** The next stage, on the first one's program in other variables. */
  derive(reformulation: Reformulation, isShifted: boolean): Stage {
    const first = this.first ?? this;
    const { criteria, record, sources } = first;
    const path = new CentralPath(
      reformulation.program,
      criteria.settings.refinement,
      record.budget,
    );
    path.start();
    const { objective: objectiveUnit, of: { x: X } } = path.at.units;
    return new Stage(
      path,
      { ...criteria, objectiveUnit, X: copyOf(X), isShifted },
      [{ reformulation, at: first.path.at.spare(), criteria }, ...sources],
      record,
      first,
      this.depth + 1,
    );
  }

  get bounds(): Bounds {
    return this.cachedBounds ??= plainBounds(this.path.at.program);
  }

  /** Scratch space for a candidate other than the iterate. */
  get spare(): Candidate {
    return this.cachedSpare ??= this.path.at.spare();
  }

  /** While the gap is as large as the objective, the optimum may be zero. */
  private gapTolerance(): number {
    const { program, point, evaluation, gap } = this.path.at;
    const size = sizeOfObjective(program, evaluation.objective);
    const terms = absDot(program.h, point.zl) + absDot(program.b, point.y);
    const tolerance = toleranceFor(size, terms, this.criteria);
    return size > 2 * gap ? tolerance : Math.max(tolerance, toleranceFor(0, terms, this.criteria));
  }
}

function criteriaAt(start: Iterate, settings: Settings, norms: StartingNorms): Criteria {
  const { evaluation: { objective, gradient }, gap, units } = start;
  return {
    settings,
    norms,
    startingSize: Math.min(1, Math.abs(objective) + gap || maxAbs(gradient) || 1),
    objectiveUnit: units.objective,
    X: copyOf(units.of.x),
  };
}
