import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { gunzipSync } from "node:zlib";
import "cvxjs";
import { type GpData, solve } from "../../mod.ts";
import { geometricMean, median, printTable, warmMedians } from "../timing.ts";
import { toExponentialCones } from "./exponential_cones.ts";

/** cvxjs ships Clarabel's WebAssembly build without exporting it. */
export const CLARABEL_PATH = fileURLToPath(
  new URL("../wasm/pkg/nodejs/clarabel_wasm.js", import.meta.resolve("cvxjs")),
);

interface Clarabel {
  solve(...args: unknown[]): { status: string; obj_val: number };
}

/**
 * Times every geometric program in the folder that Clarabel solves. Its conic form is built
 * untimed.
 */
export function compareWithClarabel(folder: string): void {
  const clarabel: Clarabel = createRequire(import.meta.url)(CLARABEL_PATH);
  const rows: [string, number, number, number][] = [];
  const names = [...Deno.readDirSync(folder)].map(({ name }) => name).filter((name) =>
    /\.json(\.gz)?$/.test(name)
  ).sort();
  const solved = names.flatMap((name) => {
    const bytes = Deno.readFileSync(`${folder}/${name}`);
    const problem = JSON.parse(
      new TextDecoder().decode(name.endsWith(".gz") ? gunzipSync(bytes) : bytes),
    );
    if (problem.kind !== "gp") return [];
    const { args, offset } = toExponentialCones(problem);
    const ours = solve<GpData>(problem);
    const theirs = clarabel.solve(...args);
    const error = Math.abs(theirs.obj_val + offset - ours.primalObjective) /
      Math.max(1, Math.abs(ours.primalObjective));
    if (theirs.status === ours.status && (ours.status !== "optimal" || error <= 1e-4)) {
      return [{ name, problem, args }];
    }
    console.log(
      `Left out ${name}: cvxedge says ${ours.status}, Clarabel ${theirs.status}, objectives ${
        error.toPrecision(1)
      } apart`,
    );
    return [];
  });
  for (const { name, problem, args } of solved) {
    const [ours, theirs] = warmMedians([() => solve(problem), () => clarabel.solve(...args)], 200);
    rows.push([name.replace(/\.json.*/, ""), ours, theirs, theirs / ours]);
  }
  const ratios = rows.map((row) => row[3]);
  printTable(["geometric program", "cvxedge ms", "Clarabel ms", "speed-up"], [
    ...rows,
    ["median", "", "", median(ratios)],
    [`geometric mean of ${rows.length} `, "", "", geometricMean(ratios)],
  ]);
}
