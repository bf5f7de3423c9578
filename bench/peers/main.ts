// deno task bench:peers [PART...] [FOLDER]
//
// The parts are kernels, edge, medium, large, sparse, models and cold; the default is all of them.
// A folder of problem files adds the comparison with Clarabel.

import { compareKernels } from "../kernels.ts";
import { compareModels } from "../models.ts";
import { CLASSES } from "../workloads/mod.ts";
import { compareWithClarabel } from "./clarabel.ts";
import { compareColdStarts } from "./cold_start.ts";
import { compareWithCvxopt } from "./cvxopt.ts";

const PARTS = new Map<string, () => unknown>([
  ["kernels", compareKernels],
  ...CLASSES.map((each): [string, () => unknown] => [each.name, () => compareWithCvxopt(each)]),
  ["models", compareModels],
  ["cold", compareColdStarts],
]);

for (const name of Deno.args.length > 0 ? Deno.args : PARTS.keys()) {
  await (PARTS.get(name) ?? (() => compareWithClarabel(name)))();
}
if (Deno.args.length === 0) {
  console.log("To compare with Clarabel, name a folder of problem files.");
}
