// The primal-dual interior-point method, with Mehrotra's predictor and corrector under
// Nesterov-Todd scaling. Every solve, and every search for a certificate, runs this one loop.

import type { CentralPath } from "./step/central_path.ts";
import type { StepGoal } from "./step/step_rule.ts";

/** Decides how far a path is followed. */
export interface Supervisor {
  /** Looks at a newly measured iterate, and says whether the work is done. */
  judge(): boolean;
  /** Repairs a path that has gone wrong. Says what the next step is for, or to stop. */
  recover(): StepGoal | "stop";
}

/** Iterates from the path's present point until the supervisor ends it. */
export function followCentralPath(path: CentralPath, supervisor: Supervisor): void {
  const { rule } = path;
  for (;;) {
    if (supervisor.judge()) return;
    const goal = supervisor.recover();
    if (goal === "stop") return;

    if (path.factor()) {
      const centring = rule.predict(goal);
      rule.correct(centring);
      path.step();
    } else {
      path.retreat();
    }
    path.measure();
  }
}
