import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { gunzipSync } from "node:zlib";
import "cvxjs";
import { type ConeData, type GpData, solve } from "../../mod.ts";
import { geometricMean, median, printTable, warmMedians } from "../timing.ts";
import { type ConicForm, type SparseGp, toExponentialCones } from "./exponential_cones.ts";
import { type SparseCone, toSymmetricCones } from "./symmetric_cones.ts";

/** cvxjs ships Clarabel's WebAssembly build without exporting it. */
export const CLARABEL_PATH = fileURLToPath(
  new URL("../wasm/pkg/nodejs/clarabel_wasm.js", import.meta.resolve("cvxjs")),
);

interface Clarabel {
  solve(...args: unknown[]): { status: string; obj_val: number };
}

type Problem = (GpData & SparseGp) | SparseCone;
type Timing = [name: string, ours: number, theirs: number, speedUp: number];

/** Cone programs whose files are longer than this are left out, which keeps a run to minutes. */
const LONGEST_CONE_FILE = 1e5;

/**
 * The geometric, linear, quadratic and second-order cone programs among a folder's problem files.
 * Clarabel's conic form is built untimed.
 */
export function compareWithClarabel(folder: string): void {
  const clarabel: Clarabel = createRequire(import.meta.url)(CLARABEL_PATH);
  const classes = new Map<string, Timing[]>();
  for (const [name, problem, { args, offset }] of problemsIn(folder)) {
    const ours = solve<GpData | ConeData>(problem);
    const theirs = clarabel.solve(...args);
    const error = Math.abs(theirs.obj_val + offset - ours.primalObjective) /
      Math.max(1, Math.abs(ours.primalObjective));
    if (theirs.status !== ours.status || (ours.status === "optimal" && !(error <= 1e-4))) {
      const statuses = `cvxedge says ${ours.status}, Clarabel ${theirs.status}`;
      console.log(`Left out ${name}: ${statuses}, objectives ${error.toPrecision(1)} apart`);
      continue;
    }

    const times = warmMedians([() => solve(problem), () => clarabel.solve(...args)], 200);
    const title = classOf(problem, ours.status);
    if (!classes.has(title)) classes.set(title, []);
    classes.get(title)!.push([name, times[0], times[1], times[1] / times[0]]);
  }

  if (classes.size === 0) console.log(`${folder} holds no problem file that both can solve.`);
  for (const [title, rows] of classes) {
    const ratios = rows.map((row) => row[3]);
    printTable([title, "cvxedge ms", "Clarabel ms", "speed-up"], [
      ...rows,
      ["median", "", "", median(ratios)],
      [`geometric mean of ${rows.length}`, "", "", geometricMean(ratios)],
    ]);
  }
}

function* problemsIn(folder: string): Generator<[name: string, Problem, ConicForm]> {
  for (const file of [...Deno.readDirSync(folder)].map(({ name }) => name).sort()) {
    if (!/\.json(\.gz)?$/.test(file)) continue;
    const bytes = Deno.readFileSync(`${folder}/${file}`);
    const text = new TextDecoder().decode(file.endsWith(".gz") ? gunzipSync(bytes) : bytes);
    const problem: Problem = JSON.parse(text);
    let form: ConicForm | undefined;
    if (problem.kind === "gp") form = toExponentialCones(problem);
    if (problem.kind === "cone" && bytes.length <= LONGEST_CONE_FILE) {
      form = toSymmetricCones(problem);
    }
    if (form) yield [file.replace(/\.json.*/, ""), problem, form];
  }
}

function classOf(problem: Problem, status: string): string {
  if (problem.kind === "gp") return "geometric";
  if (status === "infeasible") return "infeasible";
  if (problem.dims?.q?.length) return "second-order cone";
  return problem.P ? "quadratic" : "linear";
}
