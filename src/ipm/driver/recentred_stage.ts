import { copyOf } from "../../linalg/mod.ts";
import { recentre } from "../reformulations/recentring/recentring.ts";
import { restoreSame } from "../reformulations/reformulation.ts";
import type { Stage } from "./stage.ts";

/**
 * A new stage in the variables of a stalled one, with its origin at `departure`. The slacks and
 * multipliers are those of a wide gap, since the cones' scaling at the end of a path that went
 * astray would put the optimum far away.
 */
export function recentredStage(stage: Stage, departure: Float64Array): Stage | undefined {
  const first = stage.first ?? stage;
  const { path, run, spare } = stage;
  const origin = first.path.at.spare();
  const inFirst = (): boolean => {
    if (stage === first) origin.load(spare);
    if (!spare.evaluate()) return false;
    spare.measure();
    return stage === first || stage.sources[0].reformulation.restore(spare, origin);
  };

  spare.load(path.at);
  spare.point.x.set(departure);
  if (!inFirst()) return undefined;
  const x = copyOf(origin.point.x);
  spare.load(run.central.point!);
  inFirst();
  origin.point.x.set(x);
  if (!origin.evaluate()) return undefined;

  if (origin.program.kktsolver || !origin.program.functions.substituted) {
    // Callbacks cannot be rewritten, so only the slacks and multipliers start afresh.
    const program = { ...origin.program, x0: x };
    return path.searched && stage.derive({ program, restore: restoreSame }, false);
  }
  const recentring = recentre(origin, stage.record.budget);
  return recentring && stage.derive(recentring, true);
}
