// Races the solvers on npm, on everyday programs or on a folder of problem files.

import { gunzipSync } from "node:zlib";
import { type ConeData, type GpData, solve } from "../../mod.ts";
import { geometricMean, printTable, warmMedians } from "../timing.ts";
import { everydayPrograms } from "../workloads/everyday.ts";
import { type Answer, NPM_SOLVERS, type Problem, restartSolvers } from "./npm_solvers.ts";

/** Cone programs whose files are longer than this are left out, which keeps a run to minutes. */
const LONGEST_CONE_FILE = 1e5;
const PEERS = Object.keys(NPM_SOLVERS);

/** The milliseconds of cvxedge, and of each peer that gave the same answer. */
interface Timing {
  readonly name: string;
  readonly ours: number;
  readonly theirs: ReadonlyMap<string, number>;
}

export async function raceNpmSolvers(folder?: string): Promise<void> {
  const classes = new Map<string, Timing[]>();
  for (const [name, problem] of folder ? problemsIn(folder) : everydayPrograms()) {
    const run = (): Answer => {
      const { status, primalObjective } = solve<GpData | ConeData>(problem);
      return status === "optimal" ? primalObjective : status === "infeasible" ? status : NaN;
    };
    const answer = run();
    const peers = await peersThatAgree(problem, answer);
    if (peers.size === 0) continue;

    const [ours, ...times] = warmMedians([run, ...peers.values()], folder ? 100 : 400);
    const theirs = new Map([...peers.keys()].map((peer, k) => [peer, times[k]]));
    const title = classOf(problem, answer);
    classes.set(title, [...classes.get(title) ?? [], { name, ours, theirs }]);
  }

  for (const [title, timings] of classes) {
    printTable(
      [title, "cvxedge ms", ...PEERS.map((peer) => `${peer} ms`)],
      timings.map(({ name, ours, theirs }) => [
        name,
        ours,
        ...PEERS.map((peer) => theirs.get(peer) ?? ""),
      ]),
    );
  }
  printTable(
    ["speed-up (problems)", ...PEERS],
    [...classes].map(([title, timings]) => [title, ...PEERS.map((p) => meanOver(p, timings))]),
  );
}

async function peersThatAgree(problem: Problem, ours: Answer): Promise<Map<string, () => Answer>> {
  const peers = new Map<string, () => Answer>();
  for (const [peer, enter] of Object.entries(NPM_SOLVERS)) {
    const run = enter(problem);
    try {
      const theirs = run?.() ?? NaN;
      const isNear = Math.abs(+theirs - +ours) <= 1e-4 * Math.max(1, Math.abs(+ours));
      if (run && (theirs === ours || isNear)) peers.set(peer, run);
    } catch {
      await restartSolvers();
    }
  }
  return peers;
}

function meanOver(peer: string, timings: readonly Timing[]): string {
  const ratios = timings.filter(({ theirs }) => theirs.has(peer))
    .map(({ ours, theirs }) => theirs.get(peer)! / ours);
  return ratios.length > 0 ? `${geometricMean(ratios).toFixed(2)} (${ratios.length})` : "";
}

function* problemsIn(folder: string): Generator<[string, Problem]> {
  for (const file of [...Deno.readDirSync(folder)].map(({ name }) => name).sort()) {
    if (!/\.json(\.gz)?$/.test(file)) continue;
    const bytes = Deno.readFileSync(`${folder}/${file}`);
    const text = new TextDecoder().decode(file.endsWith(".gz") ? gunzipSync(bytes) : bytes);
    const problem: Problem = JSON.parse(text);
    const { s = [], e = 0, p = [] } = problem.kind === "cone" ? problem.dims ?? {} : {};
    const isSmallCone = problem.kind === "cone" && bytes.length <= LONGEST_CONE_FILE;
    if (problem.kind === "gp" || (isSmallCone && s.length + e + p.length === 0)) {
      yield [file.replace(/\.json.*/, ""), problem];
    }
  }
}

function classOf(problem: Problem, answer: Answer): string {
  if (problem.kind === "gp") return "geometric";
  if (answer === "infeasible") return "infeasible";
  if (problem.dims?.q?.length) return "second-order cone";
  return problem.P ? "quadratic" : "linear";
}
