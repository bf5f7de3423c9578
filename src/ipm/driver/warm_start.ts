// A solve from a hint: first the rows that bound there, by polishing, and then the path from next
// to it. Only an optimum that is beyond doubt counts. Anything else is left to a solve from x0.

import { maxAbs } from "../../linalg/mod.ts";
import type { Program } from "../../program/mod.ts";
import type { Budget } from "../../support/mod.ts";
import { guessBinding } from "../candidates/polishing.ts";
import type { CentralPath } from "../path/central_path.ts";
import type { Iterate } from "../path/iterate.ts";
import { IterationCounter } from "../path/iteration_counter.ts";
import type { Change, Hint, Outcome, Settings } from "../points/outcome.ts";
import { Endgame, type Standing } from "./endgame.ts";
import { Record } from "./record.ts";
import { isNotConvex } from "./saddles.ts";
import { Stage } from "./stage.ts";

/** A hint that needs more iterations than this has saved none. */
const MOST_ITERATIONS = 25;
/** How often a guess of the binding rows is revised, where there is curvature to revise it by. */
const MOST_REVISIONS = 4;
/**
 * A hint is drawn into the cone by at least the first fraction of its units, and the second of its
 * residual.
 */
const SHARP = 1e-6;
const BLUNT = 0.3;

/** Solves one program again and again, as its numbers are written over. */
export class Resolver {
  private path: CentralPath | undefined;
  /** A linear program that has left its vertex once is likely to again. */
  private hasLeftVertex = false;

  constructor(
    private readonly program: Program,
    private readonly settings: Settings,
    private readonly budget: Budget,
  ) {}

  /** Undefined leaves it to a solve from x0. `change` is what has happened since the last call. */
  solveFrom(hint: Hint, change: Change = "rows"): Outcome | undefined {
    const { program, settings, budget, path } = this;
    if (hint.x.length !== program.x0.length) return undefined;
    const maxiters = Math.min(settings.maxiters, MOST_ITERATIONS);
    const record = new Record(new IterationCounter({ ...settings, maxiters }, 0), budget);
    const stage = Stage.atX0(program, record, path && { path, change });
    this.path = stage.path;
    const outcome = followHint(stage, hint, !this.hasLeftVertex);
    this.hasLeftVertex = program.functions.kind === "linear" &&
      !!outcome?.point.z.some((z, i) => z > 0 && hint.s?.[i]);
    return outcome && !isNotConvex(stage.path, outcome.iterations) ? outcome : undefined;
  }
}

function followHint(stage: Stage, given: Hint, guesses: boolean): Outcome | undefined {
  const { path, run, record } = stage;
  const { counter } = record;
  const { y, z } = path.at.point;
  const fits = given.y?.length === y.length && given.z?.length === z.length &&
    given.s?.length === z.length;
  const hint = fits ? given : { x: given.x };
  if (!path.startNear(hint, SHARP)) return undefined;

  const endgame = new Endgame(stage);
  const revisions = path.at.program.functions.kind === "linear" ? 0 : MOST_REVISIONS;
  let standing: Standing;
  if (endgame.polishes && guesses) {
    standing = endgame.tryGuess(guessBinding(path, false)!, revisions);
  }
  if (standing) counter.report(record.kept!.figures, "main");
  else path.startNear(hint, Math.max(SHARP, BLUNT * Math.min(1, distance(path.at))));
  while (standing !== "stalled" && run.follow() === "near") {
    standing = endgame.tryPolishing() ?? endgame.tryIterate();
  }

  if (counter.interruption && !record.kept) endgame.recordBest();
  const isSound = record.kept && standing === "stalled" && !record.doubt(false);
  if (!isSound && !counter.interruption) return undefined;
  const verdict = (record.doubt(false) ? undefined : record.optimum()) ?? record.unknown();
  return { ...verdict, iterations: counter.iterations };
}

/** The largest residual, as a fraction of its unit. */
function distance({ residual: { all, x }, units: { of, objective } }: Iterate): number {
  return maxAbs(all.map((r, i) => i < x.length ? r * of.all[i] / objective : r / of.all[i]));
}
