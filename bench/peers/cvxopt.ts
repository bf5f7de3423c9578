import { geometricMean, printTable, warmMedians } from "../timing.ts";
import type { Workload, WorkloadClass } from "../workloads/mod.ts";

/** Debian's own Python, which is the one that sees python3-cvxopt. */
const PYTHON = Deno.env.get("CVXOPT_PYTHON") ?? "/usr/bin/python3";

interface Timed {
  readonly milliseconds: number;
  readonly status: string;
  readonly objective: number;
}

async function timeCvxopt({ peer }: Workload): Promise<Timed> {
  // These two pin OpenBLAS to an old kernel, which would slow the peer down.
  const { OPENBLAS_CORETYPE: _core, OPENBLAS_L2_SIZE: _cache, ...env } = Deno.env.toObject();
  const child = new Deno.Command(PYTHON, {
    args: [`${import.meta.dirname}/cvxopt_peer.py`],
    clearEnv: true,
    env: { ...env, OPENBLAS_NUM_THREADS: "1", OMP_NUM_THREADS: "1" },
    stdin: "piped",
    stdout: "piped",
  }).spawn();
  const request = JSON.stringify(
    peer,
    (_, value) => value instanceof Float64Array ? [...value] : value,
  );
  await new Blob([request]).stream().pipeTo(child.stdin).catch(() => {});
  const { success, stdout } = await child.output();
  if (!success) {
    throw new Error(
      "Cannot run CVXOPT: install python3-cvxopt, python3-scipy and libopenblas0-pthread",
    );
  }
  return JSON.parse(new TextDecoder().decode(stdout).trim().split("\n").at(-1)!);
}

export function checkAgreement(name: string, ours: number, theirs: number): void {
  if (Math.abs(ours - theirs) <= 1e-5 * Math.max(1, Math.abs(theirs))) return;
  throw new Error(`The objectives of ${name} disagree: ${ours} against ${theirs}`);
}

export async function compareWithCvxopt({ name, workloads }: WorkloadClass): Promise<void> {
  const rows: [string, number, number, number, number][] = [];
  for (const workload of workloads()) {
    const { status, primalObjective, iterations } = workload.solve();
    const [ours] = warmMedians([workload.solve]);
    const peer = await timeCvxopt(workload);
    if (status !== "optimal" || peer.status !== "optimal") {
      throw new Error(`${workload.name}: ${status}, and CVXOPT ${peer.status}`);
    }
    checkAgreement(workload.name, primalObjective, peer.objective);
    rows.push([workload.name, iterations, ours, peer.milliseconds, peer.milliseconds / ours]);
  }
  const mean = geometricMean(rows.map((row) => row[4]));
  const heading = [name, "iterations", "cvxedge ms", "CVXOPT ms", "speed-up"];
  printTable(heading, [...rows, ["geometric mean", "", "", "", mean]]);
}
