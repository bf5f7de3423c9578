// A solve from a hint: first the rows that bound there, by polishing, and then the path from next to
// it. Only an optimum that is beyond doubt counts. Anything else is left to a solve from x0.

import { maxAbs } from "../../linalg/mod.ts";
import type { Budget } from "../../support/mod.ts";
import { guessBinding } from "../candidates/polishing.ts";
import type { Iterate } from "../path/iterate.ts";
import { IterationCounter } from "../path/iteration_counter.ts";
import type { Hint, Outcome, Settings } from "../points/outcome.ts";
import type { Program } from "../../program/mod.ts";
import { Endgame, type Standing } from "./endgame.ts";
import { Record } from "./record.ts";
import { Stage } from "./stage.ts";

/** A hint that needs more iterations than this has saved none. */
const MOST_ITERATIONS = 25;
/** How often a guess of the binding rows is revised, where there is curvature to revise it by. */
const MOST_REVISIONS = 4;
/** A hint is drawn into the cone by at least the first fraction of its units, and the second of its residual. */
const SHARP = 1e-6;
const BLUNT = 0.3;

/** The outcome, with the stage that led to it. */
export function solveFromHint(
  program: Program,
  settings: Settings,
  given: Hint,
  budget: Budget,
): { outcome: Outcome; stage: Stage } | undefined {
  if (given.x.length !== program.x0.length) return undefined;
  const maxiters = Math.min(settings.maxiters, MOST_ITERATIONS);
  const counter = new IterationCounter({ ...settings, maxiters }, 0);
  const record = new Record(counter, budget);
  const stage = Stage.warm(program, record);
  const { path, run } = stage;
  const { y, z } = path.at.point;
  const fits = given.y?.length === y.length && given.z?.length === z.length &&
    given.s?.length === z.length;
  const hint = fits ? given : { x: given.x };
  if (!path.startNear(hint, SHARP)) return undefined;

  const endgame = new Endgame(stage);
  const revisions = program.functions.kind === "linear" ? 0 : MOST_REVISIONS;
  let standing: Standing;
  if (endgame.polishes) standing = endgame.tryGuess(guessBinding(path, false)!, revisions);
  if (standing) counter.report(record.kept!.figures, "main");
  else path.startNear(hint, Math.max(SHARP, BLUNT * Math.min(1, distance(path.at))));
  while (standing !== "stalled" && run.follow() === "near") {
    standing = endgame.tryPolishing() ?? endgame.tryIterate();
  }

  const isHalted = counter.stop === "halted";
  if (isHalted && !record.kept) endgame.recordBest();
  const isSound = record.kept && standing === "stalled" && !record.doubt(false);
  if (!isSound && !isHalted) return undefined;
  const verdict = (record.doubt(false) ? undefined : record.optimum()) ?? record.unknown();
  return { outcome: { ...verdict, iterations: counter.iterations }, stage };
}

/** The largest residual, as a fraction of its unit. */
function distance({ residual: { all, x }, units: { of, objective } }: Iterate): number {
  return maxAbs(all.map((r, i) => i < x.length ? r * of.all[i] / objective : r / of.all[i]));
}
