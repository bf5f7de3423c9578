// Every option, and the figures of a result and of an iteration.

import { type Figures, gp, type IterationInfo, type Options, type Result } from "@cvxedge/solver";
import { box } from "./examples/box.ts";

function isWithin(figures: Figures, abstol: number, reltol: number, feastol: number): boolean {
  const { gap, relativeGap, primalInfeasibility, dualInfeasibility } = figures;
  const isClosed = gap <= abstol || (relativeGap !== null && relativeGap <= reltol);
  return isClosed && primalInfeasibility <= feastol && dualInfeasibility <= feastol;
}

function outline({ status, primalObjective }: Result) {
  return { status, primalObjective };
}

function prints(options: Options): boolean {
  const { log } = console;
  let hasPrinted = false;
  console.log = () => {
    hasPrinted = true;
  };
  try {
    gp(box, options);
  } finally {
    console.log = log;
  }
  return hasPrinted;
}

export function run() {
  const tight = gp(box, { abstol: 1e-10, reltol: 1e-10, feastol: 1e-10 });
  const limited = gp(box, { maxiters: 1 });
  const seen: IterationInfo[] = [];
  const watched = gp(box, { onIteration: (info) => seen.push(info) });
  const [first] = seen;
  return {
    meetsDefaults: isWithin(gp(box), 1e-7, 1e-6, 1e-7),
    tight: outline(tight),
    meetsTight: isWithin(tight, 1e-10, 1e-10, 1e-10),
    loose: gp(box, { abstol: 1e-2, reltol: 1e-2, feastol: 1e-2 }).status,
    refined: [0, 1, 3].map((refinement) => outline(gp(box, { refinement }))),
    leftUndefined: outline(gp(box, { maxiters: undefined, onIteration: undefined })),
    limited,
    keepsLimit: limited.iterations <= 1,
    prints: [{}, { showProgress: false }, { showProgress: true }].map(prints),
    watched: outline(watched),
    firstIteration: {
      iteration: first.iteration,
      phase: first.phase,
      areNumbers: [
        first.primalObjective,
        first.dualObjective,
        first.gap,
        first.relativeGap ?? 0,
        first.primalInfeasibility,
        first.dualInfeasibility,
      ].every((figure) => typeof figure === "number"),
    },
    halted: gp(box, { onIteration: () => false }),
  };
}

const optimum = { status: "optimal", primalObjective: -1.5 * Math.log(100 / 3) };
export const known = {
  meetsDefaults: true,
  tight: optimum,
  meetsTight: true,
  refined: [optimum, optimum, optimum],
  leftUndefined: optimum,
  limited: { status: "unknown" },
  keepsLimit: true,
  prints: [false, false, true],
  watched: optimum,
  firstIteration: { iteration: 0, phase: "main", areNumbers: true },
  halted: { status: "unknown" },
};
