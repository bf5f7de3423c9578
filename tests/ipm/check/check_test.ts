// The check accepts an exact answer or certificate, and refuses each way of spoiling it.

import { ProductCone } from "../../../src/cones/mod.ts";
import {
  assess,
  DualPoint,
  excessOf,
  isRay,
  ownDualPoint,
  proveInfeasible,
  provenAccuracy,
} from "../../../src/ipm/check/mod.ts";
import { Candidate } from "../../../src/ipm/points/candidate.ts";
import { figuresOf, startingNorms } from "../../../src/ipm/points/figures.ts";
import { readCone, readOptions } from "../../../src/problem/mod.ts";
import { Budget } from "../../../src/support/mod.ts";
import type { Dims } from "../../../mod.ts";
import { assert } from "../../support/assert.ts";
import { inner, plus, range, type Rows, times, transposeTimes } from "../../support/naive.ts";
import { fc, forAll, type Random } from "../../support/property.ts";

type Numbers = ArrayLike<number>;

const N = 3;

/**
 * For each cone: a slack and a multiplier on the boundaries with s'z = 0, and points inside both.
 * Whole numbers and powers of two keep every product below exact.
 */
const CONES: { dims: Dims; s: number[]; z: number[]; inside: number[]; dualInside: number[] }[] = [
  { dims: { l: 3 }, s: [0, 0, 2], z: [1, 3, 0], inside: [1, 1, 1], dualInside: [1, 2, 1] },
  { dims: { q: [3] }, s: [5, 3, 4], z: [5, -3, -4], inside: [2, 1, 0], dualInside: [3, 1, 1] },
  {
    dims: { s: [2] },
    s: [1, 2, 2, 4],
    z: [4, -2, -2, 1],
    inside: [2, 1, 1, 2],
    dualInside: [3, 1, 1, 1],
  },
  { dims: { e: 1 }, s: [0, 1, 1], z: [-1, -1, 1], inside: [-1, 1, 1], dualInside: [-1, 1, 1] },
  { dims: { p: [0.5] }, s: [4, 1, 2], z: [1, 4, -4], inside: [2, 2, 1], dualInside: [1, 1, 1] },
];

/** The units of the objective and of the rows, as powers of two. */
const CASES = fc.tuple(
  fc.constantFrom(...CONES),
  fc.integer({ min: -60, max: 60 }),
  fc.integer({ min: -30, max: 10 }),
);

const scaled = (u: Numbers, factor: number) => Array.from(u, (value) => factor * value);
const wholeNumbers = (random: Random) => Array.from(random.uniforms(N, 1, 9), Math.round);

/** Rows of whole numbers, of which the two off the diagonal of a matrix are the same. */
function rowsFor({ dims, s }: typeof CONES[0], random: Random): Rows {
  const G = s.map((_, i) => wholeNumbers(random).map((v, j) => (i + j) % 2 ? v : -v - 10 * i));
  if (dims.s) G[2] = G[1];
  return G;
}

function candidateOf(c: number[], G: Rows, h: number[], dims: Dims, offset = 0) {
  const budget = new Budget();
  const program = readCone({ c, G, h, dims, offset }, budget);
  const cone = new ProductCone(0, program.dims, budget);
  const at = new Candidate(program, cone, program.functions.newCurvature());
  at.evaluate();
  at.measure();
  return at;
}

function place(at: Candidate, x: Numbers, s: Numbers, z: Numbers) {
  at.point.x.set(x);
  at.s.set(s);
  at.point.z.set(z);
  at.evaluate();
  at.measure();
}

Deno.test("the check accepts an optimum in any units, and refuses it when it is spoilt", () => {
  forAll(CASES, 200, ([cone, objectivePower, rowPower], random) => {
    const unit = 2 ** objectivePower;
    const rowUnit = 2 ** rowPower;
    const x = wholeNumbers(random);
    const G = rowsFor(cone, random).map((row) => scaled(row, rowUnit));
    const s = scaled(cone.s, rowUnit);
    const z = scaled(cone.z, unit / rowUnit);
    const c = scaled(transposeTimes(G, z, N), -1);
    if (c.every((cost) => cost === 0)) return;
    const h = plus(times(G, x), s);
    // The optimum is 1, in the objective's unit.
    const offset = unit - inner(c, x);

    function passes(x: Numbers, s: Numbers, z: Numbers, shift = cone.s.map(() => 0)) {
      const at = candidateOf(c, G, plus(h, shift), cone.dims, offset);
      const criteria = {
        settings: readOptions(undefined),
        norms: startingNorms(at),
        startingSize: Math.min(1, unit),
        objectiveUnit: unit,
        X: Float64Array.of(1, 1, 1),
      };
      place(at, x, s, z);
      const before = [...at.point.all, ...at.s, ...at.residual.all];
      const assessment = assess(at, figuresOf(at, criteria.norms), criteria);
      const passed = [0, 1e-7, 1e-5].map((leniency) =>
        excessOf(assessment, provenAccuracy(assessment, ownDualPoint(assessment), leniency)) <= 1
      );
      assert.deepEqual([...at.point.all, ...at.s, ...at.residual.all], before);
      return passed;
    }

    const inwards = scaled(cone.inside, 0.01 * rowUnit);
    const dualInwards = scaled(cone.dualInside, 0.01 * unit / rowUnit);
    assert.deepEqual(passes(x, s, z), [true, true, true]);
    const spoilt = {
      "x could do better": passes(x, plus(s, inwards), z, inwards),
      "x is outside, and s with it": passes(x, plus(s, inwards, -1), z, scaled(inwards, -1)),
      "x is outside, and s is not": passes(x, s, z, scaled(inwards, -1)),
      "x has moved, and s has not": passes(plus(x, c, 1e-3 / unit), s, z),
      "z is out of balance": passes(x, s, scaled(z, 1.001)),
      "z leaves a gap": passes(x, s, plus(z, dualInwards)),
      "z has the wrong sign": passes(x, s, scaled(z, -1)),
      "z is not a number": passes(x, s, scaled(z, NaN)),
    };
    for (const [how, passed] of Object.entries(spoilt)) assert.ok(!passed.includes(true), how);
  });
});

Deno.test("the check accepts a certificate of infeasibility, and refuses it when it is spoilt", () => {
  forAll(CASES, 200, ([cone, multiplierPower, rowPower], random) => {
    // The last row cancels the others: G'z = 0.
    const z = cone.dualInside;
    const rows = rowsFor(cone, random);
    rows[z.length - 1] = scaled(transposeTimes(rows.slice(0, -1), z.slice(0, -1), N), -1);
    const G = rows.map((row) => scaled(row, 2 ** rowPower));
    const inside = scaled(cone.inside, 2 ** rowPower);
    const base = times(G, wholeNumbers(random));

    function proves(G: Rows, h: number[], z: number[]) {
      const at = candidateOf([0, 0, 0], G, h, cone.dims);
      at.point.z.set(scaled(z, 2 ** multiplierPower));
      return proveInfeasible(new DualPoint(at, 0, at.point)) !== undefined;
    }

    const impossible = plus(base, inside, -1);
    assert.ok(proves(G, impossible, z));
    const tilted = G.map((row, i) => i === 0 ? scaled(row, 1 + 1e-10) : row);
    const spoilt = {
      "the problem is feasible": proves(G, plus(base, inside), z),
      "it is feasible at one point": proves(G, base, z),
      "z is outside the cone": proves(G, plus(base, inside), scaled(z, -1)),
      "the rows nearly cancel": proves(tilted, impossible, z),
      "z is zero": proves(G, impossible, scaled(z, 0)),
    };
    for (const [how, proved] of Object.entries(spoilt)) assert.ok(!proved, how);
  });
});

Deno.test("the check accepts a ray, and refuses it when it is spoilt", () => {
  forAll(CASES, 200, ([cone, objectivePower, rowPower], random) => {
    const d = [...wholeNumbers(random).slice(1), 1];
    const rows = rowsFor(cone, random);

    /** With the last column chosen so that -G d = `slack` and c'd = `slope`. */
    function accepts(slack: number[], slope: number) {
      const ending = (row: number[], total: number) => [
        ...row.slice(0, -1),
        total - inner(row.slice(0, -1), d.slice(0, -1)),
      ];
      const G = rows.map((row, i) => scaled(ending(row, -slack[i]), 2 ** rowPower));
      const c = scaled(ending([1, -2, 0], slope), 2 ** objectivePower);
      const at = candidateOf(c, G, range(slack.length).map(() => 0), cone.dims);
      return isRay(at, Float64Array.from(d), 1);
    }

    assert.ok(accepts(cone.inside, -1) && accepts(cone.inside, -(2 ** -30)));
    const spoilt = {
      "the objective is level": accepts(cone.inside, 0),
      "the objective rises": accepts(cone.inside, 2 ** -30),
      "it points out of the cone": accepts(scaled(cone.inside, -1), -1),
      "it just leaves the cone": accepts(plus(cone.s, cone.inside, -(2 ** -30)), -1),
    };
    for (const [how, accepted] of Object.entries(spoilt)) assert.ok(!accepted, how);
  });
});

Deno.test("a ray on a cone's boundary proves nothing by an entry that round-off hides", () => {
  // (u, u, w) is in the cone only for w = 0, and only w has a cost.
  const at = candidateOf([0, -1], [[-1, 0], [-1, -1], [0, 0]], [0, 0, 0], { q: [3] });
  assert.ok(!isRay(at, Float64Array.of(1, 1e-15), 1));
});

Deno.test("only a nearly optimal answer may have multipliers that are out of balance", () => {
  const at = candidateOf([3, 4], [[0, 0], [-1, 0], [0, -1]], [5, 0, 0], { q: [3] });
  const norms = startingNorms(at);
  place(at, [-3, -4], [5, -3, -4], [5 + 1e-6, 3 + 1e-9, 4]);
  const settings = readOptions(undefined);
  const criteria = { settings, norms, startingSize: 1, objectiveUnit: 1, X: Float64Array.of(1, 1) };
  const assessment = assess(at, figuresOf(at, norms), criteria);
  const proves = (leniency: number) =>
    provenAccuracy(assessment, ownDualPoint(assessment), leniency).excess <= 1;
  assert.deepEqual([0, 1e-7, 1e-5].map(proves), [false, false, true]);
});
