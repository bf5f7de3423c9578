// deno task bench:peers [PART...] [FOLDER]
//
// The parts are kernels, edge, medium, large, sparse, npm, models and cold; the default is all of
// them. A folder of problem files is raced against the solvers on npm.

import { compareKernels } from "../kernels.ts";
import { compareModels } from "../models.ts";
import { CLASSES } from "../workloads/mod.ts";
import { compareColdStarts } from "./cold_start.ts";
import { compareWithCvxopt } from "./cvxopt.ts";
import { raceNpmSolvers } from "./npm_race.ts";

const PARTS = new Map<string, () => unknown>([
  ["kernels", compareKernels],
  ...CLASSES.map((each): [string, () => unknown] => [each.name, () => compareWithCvxopt(each)]),
  ["npm", raceNpmSolvers],
  ["models", compareModels],
  ["cold", compareColdStarts],
]);

for (const name of Deno.args.length > 0 ? Deno.args : PARTS.keys()) {
  await (PARTS.get(name) ?? (() => raceNpmSolvers(name)))();
}
