// The loop, the line search and the units, each by itself.

import { CentralPath } from "../../../src/ipm/path/central_path.ts";
import { IterationCounter } from "../../../src/ipm/path/iteration_counter.ts";
import { Run } from "../../../src/ipm/path/run.ts";
import { Equilibration, fromTriplets } from "../../../src/linalg/mod.ts";
import { startingNorms } from "../../../src/ipm/points/figures.ts";
import type { Program } from "../../../src/program/mod.ts";
import { readData } from "../../../src/model/data/data.ts";
import { lower } from "../../../src/model/lowering/lower.ts";
import { parse } from "../../../src/model/syntax/parse.ts";
import { readOptions } from "../../../src/problem/mod.ts";
import { Budget } from "../../../src/support/mod.ts";
import { assert, assertClose } from "../../support/assert.ts";
import { range } from "../../support/naive.ts";
import { fc, forAll } from "../../support/property.ts";

function programOf(source: string, x0?: number[]): Program {
  const budget = new Budget();
  const syntax = parse(source, budget);
  const { program } =
    lower(syntax, readData(syntax, {}, budget), { preferredForm: "smooth", gradients: [] }, budget)
      .lowered;
  return x0 ? { ...program, x0: Float64Array.from(x0) } : program;
}

function runOf(program: Program, maxiters = 100) {
  const path = new CentralPath(program, undefined, new Budget());
  const norms = startingNorms(path.at);
  path.start();
  const counter = new IterationCounter(readOptions({ maxiters }), 0);
  return new Run(path, counter, { phase: "main", norms, gapTolerance: () => 1e-7 });
}

Deno.test("the loop says why it has stopped, and goes on from there", () => {
  const bounded = programOf("variable x, y; minimize x + y; norm([x, y]) <= 1");
  const run = runOf(bounded);
  assert.equal(run.follow(), "near");
  const { gap } = run.figures;
  assert.equal(run.follow(), "near");
  assert.ok(run.figures.gap < gap);
  assert.equal(run.follow(), "near");
  assertClose(run.figures.primalObjective, -Math.SQRT2, 1e-5);

  assert.equal(runOf(bounded, 1).follow(), "iteration limit");
  const falling = runOf(programOf("nonnegative x, y; minimize x - y"));
  assert.ok(Array.from({ length: 3 }, () => falling.follow()).includes("x grows"));
  const conflict = programOf("nonnegative x, y; minimize x; x + y <= 1; x - y >= 2");
  assert.equal(runOf(conflict).follow(), "multipliers grow");
});

Deno.test("the line search cuts a step that overshoots, and extends one that falls short", () => {
  // Newton's step takes x to -x^3 on the first, and moves it by 1 on the second.
  const overshooting = runOf(programOf("variable x; minimize hypot(x, 1)", [3])).path;
  overshooting.step("gap");
  assert.ok(overshooting.stepLength < 0.2 && Math.abs(overshooting.at.point.x[0]) < 1);

  const creeping = runOf(programOf("variable x; minimize exp(x) - x", [40])).path;
  creeping.step("gap");
  assert.ok(creeping.stepLength >= 16 && creeping.at.point.x[0] < 25);
});

Deno.test("the line search stays inside the domain", () => {
  // The full step from 10 ends at -80.
  const { path } = runOf(programOf("variable x; minimize x - log(x)", [10]));
  path.step("gap");
  assert.ok(path.searched!.lineSearch.metDomainEdge);
  assert.ok(path.at.point.x[0] > 0 && path.at.evaluation.objective < 10 - Math.log(10));
});

Deno.test("a step that round-off takes out of the cone is taken back in part", () => {
  const { at, direction } = runOf(programOf("nonnegative x; minimize x")).path;
  const [slack] = at.s;
  direction.ds.fill(-slack);
  assert.ok(direction.moveInCone(1, 1));
  assert.ok(at.s[0] > 0 && at.s[0] < slack);
});

Deno.test("equilibration undoes the units of rows and columns", () => {
  forAll(fc.integer({ min: 2, max: 8 }), 50, (n, random) => {
    const [rowLogs, columnLogs] = [0, 1].map(() => range(n).map(() => random.below(80) - 40));
    const [i, j] = [range(n * n).map((k) => Math.floor(k / n)), range(n * n).map((k) => k % n)];
    const v = i.map((row, k) => random.uniform(1, 2) * 2 ** (rowLogs[row] + columnLogs[j[k]]));
    const M = fromTriplets({ rows: n, cols: n, i, j, v });
    const scaling = new Equilibration(n, n, n * n, 0);
    for (const row of range(n)) scaling.addRow(M, row, row + 1);
    scaling.solve();
    for (const [k, value] of v.entries()) {
      const log = Math.log2(value) + scaling.columnFactors[j[k]] - scaling.rowFactors[i[k]];
      assert.ok(log > -3 && log < 0.2, `a scaled entry is 2^${log}`);
    }
  });
});
