import { Buffer } from "node:buffer";
import { compile, solve } from "../../mod.ts";
import { readCbf, readLp, readMps, readSdpa } from "../../src/formats/public.ts";
import { assert, assertClose } from "../support/assert.ts";
import {
  AS_MODEL,
  CBF_MATRICES,
  FIXED_MPS,
  FREE_MPS,
  LP,
  overCone,
  powerCones,
  SDPA,
} from "../support/problem_files.ts";

function assertAllClose(found: unknown, expected: unknown) {
  const [a, b] = [found, expected].map((value) => [value].flat(3) as number[]);
  assert.equal(a.length, b.length);
  a.forEach((value, k) => assert.ok(Math.abs(value - b[k]) < 2e-3, `${a} should be ${b}`));
}

const mps = (rest: string, columns = " x c 1 r 1") =>
  `NAME\nROWS\n N c\n G r\nCOLUMNS\n${columns}\n${rest}\nENDATA\n`;
const lp = (rest: string) => `Minimize\n x\nSubject To\n${rest}\nEnd\n`;

const SAMPLES = [
  [readMps, FREE_MPS],
  [readMps, FIXED_MPS],
  [readLp, LP],
  [readCbf, CBF_MATRICES],
  [readSdpa, SDPA],
] as const;

Deno.test("MPS and LP files give what the same model gives, by name", () => {
  const model = compile(AS_MODEL).solve();
  const withQmatrix = FREE_MPS.replace("QUADOBJ", "QMATRIX\n y x -1");
  for (const file of [readMps(FREE_MPS), readMps(FIXED_MPS), readMps(withQmatrix), readLp(LP)]) {
    const { objective, values, duals, constraints } = file.solve();
    assertClose(objective, model.objective, 1e-5);
    for (const [found, expected] of [[values, model.values], [duals, model.duals]]) {
      assert.deepEqual(
        Object.keys(found).map((name) => name.replace("my ", "")),
        Object.keys(expected),
      );
      assertAllClose(Object.values(found), Object.values(expected));
    }
    const binding = (all: typeof constraints) => all.slice(0, 5).map((each) => each.binding);
    assert.deepEqual(binding(constraints), binding(model.constraints));
    assertClose(
      -solve(JSON.parse(JSON.stringify(file.problem)) as typeof file.problem).primalObjective,
      objective,
    );
    assert.deepEqual(file.warnings, []);
  }
});

Deno.test("a range goes to the side that its row's type and its sign say", () => {
  const ranges = [["G", 2, 5, 7], ["G", -2, 5, 7], ["L", 2, 3, 5], ["E", 2, 5, 7], ["E", -2, 3, 5]];
  for (const [type, range, ...ends] of ranges) {
    const text = mps(`RHS\n r 5\nRANGES\n r ${range}`).replace("G r", `${type} r`);
    const optima = ["MIN", "MAX"].map((sense) =>
      readMps(`OBJSENSE ${sense}\n${text}`).solve().objective
    );
    assertAllClose(optima, ends);
  }
});

Deno.test("bounds follow each format's custom, with a warning where customs differ", () => {
  const negative = readMps(mps("RHS\n r -7\nBOUNDS\n UP b x -1"));
  assertClose(negative.solve().objective, -7, 1e-5);
  assert.match(negative.warnings[0], /line 10: "x" has a negative upper bound/);
  assertClose(readMps(mps("BOUNDS\n FX x 2.5D0")).solve().objective, 2.5, 1e-5);
  assert.equal(readMps(mps("RHS\n r -1e30\nBOUNDS\n LO x -1e30")).solve().status, "unbounded");

  const kept = readLp(lp("Bounds\n x <= -1"));
  assert.deepEqual([kept.solve().status, kept.warnings.length], ["infeasible", 1]);
  assert.match(readMps(`*SENSE:Maximize\n${mps("")}`).warnings[0], /without OBJSENSE/);
});

Deno.test("MPS is read as each tool writes it", () => {
  const { problem } = readMps(FREE_MPS);
  assert.deepEqual(
    readMps(FIXED_MPS.replace(/my x {6}link/, `${" ".repeat(10)}link`)).problem,
    problem,
  );
  assert.deepEqual(
    readMps(FREE_MPS.replace(/\bw\b/g, "name").replace(/^ /gm, "")).problem,
    problem,
  );

  const bothTriangles = readMps(FREE_MPS.replace("QUADOBJ", "QUADOBJ\n y x -1"));
  assertClose(bothTriangles.solve().objective, readMps(FREE_MPS).solve().objective);
  assert.match(bothTriangles.warnings[0], /both triangles/);
  assert.match(
    readLp(lp("\\* constant term = 5 *\\\n x/2 >= 1")).warnings.join(),
    /line 4: .*constant.*line 5: "x\/2"/,
  );
});

Deno.test("LP is read as each tool writes it", () => {
  const texts = [
    "min\nobj:\n+1 x\n\ns.t.\n\nc_l_a_:\n+1 x\n>= 2\n\nbounds\n   -inf <= x <= +inf\nend",
    "MINIMIZE obj: x[1,2]\nST a[1]: - 2 x[1,2] =< -4 b: x[1,2] < 9\nEND",
    "Minimize\n 0 y + x(1)\nsuch that\n 2 <= x(1)\n e: 0 y >= 0\n f: >= -1\nbin\ngen\nsemi\nend",
    "Minimize\n obj: bin\nSubject To\n max: bin + 1 > 3\n bin >= 1\nBounds\n bin free\nEnd",
    "Minimize\n __proto__\nSubject To\n 1: 9 >= __proto__ >= 2\n 1: __proto__ >= 0\nEnd",
    "Minimize:\n x + 7\nST:\n c: x <= 1\nBounds:\n x >= -5\nEnd",
    "Minimize\n obj: 2\nBounds\n x = 1\nEnd",
  ];
  for (const text of texts) assertClose(readLp(text).solve().objective, 2, 1e-5);
});

Deno.test("a verdict names the file's rows and columns", () => {
  const { conflict, message } = readLp(
    lp(" low: x + y >= 5\n other: z >= 1\n high: x <= 1\nBounds\n y <= 2"),
  ).solve();
  assert.deepEqual(conflict, ["low", "high", "y <= 2"]);
  assert.match(message, /low, high and y <= 2 cannot hold/);
  const { objective, runaway } = readLp("Maximize\n up\nSubject To\n up >= 1\nEnd").solve();
  assert.deepEqual([objective, runaway], [Infinity, ["up"]]);
});

Deno.test("each cone of CBF has its closed form, and its multipliers are the slopes", () => {
  const forms: [string, (a: number, b: number) => number, string?][] = [
    ["Q", Math.hypot],
    ["QR", (a, b) => b * b / (2 * a)],
    ["EXP", (a, b) => a * Math.exp(b / a)],
    ["EXP*", (a, b) => -b * Math.exp(a / b - 1)],
    ["@0:POW", (a, b) => b ** 4 / a ** 3, powerCones("POWCONES")],
    ["@0:POW*", (a, b) => 0.25 * b ** 4 / (a / 0.75) ** 3, powerCones("POW*CONES")],
  ];
  for (const [cone, least, before] of forms) {
    const { objective, constraints } = readCbf(overCone(cone, 2, -1.5, before)).solve();
    assertClose(objective, least(2, -1.5), 1e-5);
    const h = 1e-6;
    const slopes = [least(2 + h, -1.5), least(2, -1.5 + h)].map((f) => (f - least(2, -1.5)) / h);
    assertAllClose(constraints[0].dual, [1, -slopes[0], -slopes[1]]);
    assertAllClose(constraints.slice(1).map(({ dual }) => dual), slopes.map((slope) => -slope));
    assert.equal(constraints[0].binding, 1);
  }
});

Deno.test("matrices in CBF and SDPA", () => {
  const cbf = readCbf(CBF_MATRICES).solve();
  assertAllClose([cbf.objective, cbf.values.x, cbf.values.X0], [1, 3, 0.5, 0.5, 0.5, 0.5]);
  assertAllClose([cbf.duals["row 1"], cbf.duals["matrix 0"]], [3, 0.5, 0.5, 0.5, 0.5]);
  const sdpa = readSdpa(SDPA).solve();
  assertAllClose([sdpa.objective, sdpa.values.x], [4, 2, 0.5]);
  assertAllClose([sdpa.duals["block 1"], sdpa.duals["block 2"]], [1, -2, -2, 4, 0, 0]);
  assert.deepEqual(sdpa.constraints.map(({ binding }) => binding), [1, 0, 0]);
});

Deno.test("a file reads the same however it was saved", () => {
  for (const [read, text] of SAMPLES) {
    const variants = [
      text.replaceAll("\n", "\r\n") + "\x1a",
      text.replaceAll("\n", "\r"),
      text.replaceAll("\n", "  \n\n"),
      text.trimEnd(),
      text.toLowerCase(),
      text.toUpperCase(),
      `\ufeff${text}`,
      Buffer.from(`\ufeff${text}`, "utf16le"),
      Buffer.from(text.replace("A comment", "Café"), "latin1"),
      ...text === FIXED_MPS ? [] : [text.replaceAll(" ", "\t"), text.replace(/^ +/gm, "")],
      text.replace(/ 0\.5$/m, text === LP ? " 5E-1" : " 5D-1"),
    ];
    for (const variant of variants) assert.deepEqual(read(variant).problem, read(text).problem);
  }
});

Deno.test("a file that is cut off anywhere is refused, where its format can show it", () => {
  for (const [read, text] of SAMPLES) {
    for (let length = 0; length < text.trimEnd().length; length++) {
      // SDPA has no count of its entries, and CBF need not have DCOORD.
      const canPass = (text === SDPA && length > text.indexOf("2 1 2 2")) ||
        (text === CBF_MATRICES && Math.abs(length - text.indexOf("DCOORD")) <= 1);
      if (!canPass) {
        assert.throws(() => read(text.slice(0, length)), SyntaxError, `${length} of ${text}`);
      }
    }
  }
  assert.match(readSdpa(SDPA.trimEnd()).warnings[0], /not cut off/);
  assert.match(readCbf(CBF_MATRICES.split("DCOORD")[0]).warnings[0], /not cut off/);
});

Deno.test("a fault, or a part that cannot be honoured, has its line and its cause", () => {
  const q = overCone("Q", 1, 1);
  const faults: [typeof readMps, string, RegExp][] = [
    [readMps, mps("", " m 'MARKER' 'INTORG'\n k c 1"), /line 7: "k" is integer/],
    [readMps, mps("BOUNDS\n BV b x"), /line 8: "x" is integer/],
    [readMps, mps("BOUNDS\n SC b x 4"), /line 8: "x" is semi-continuous/],
    [readMps, mps("BOUNDS\n XX b x 4"), /"XX" is not a type/],
    [readMps, mps("BOUNDS\n LO b x inf"), /line 8: .* infinity/],
    [readMps, mps("SOS\n S1 a"), /line 7: SOS holds/],
    [readMps, mps("QCMATRIX r\n x x 1"), /line 4: the quadratic constraint "r" is not convex/],
    [readMps, mps("QSECTION s\n x x 1"), /line 7: "s" is not in ROWS/],
    [readMps, mps("GROUPS"), /line 7: "GROUPS" is not a section/],
    [readMps, mps("QUADOBJ\n x x -1"), /line 8: .* not convex/],
    [readMps, mps("RHS\n a r 1\n b c 2"), /line 9: RHS has the set "b"/],
    [readMps, mps("RHS\n a s 1"), /line 8: "s" is not in ROWS/],
    [readMps, mps("", " x c 1,5"), /line 6: expected a number but found "1,5"/],
    [readMps, mps("", " x c 1 c 2"), /second entry/],
    [readMps, mps("") + "QUADOBJ", /more follows ENDATA/],
    [readMps, FREE_MPS.replace("QUADOBJ", "QMATRIX"), /not symmetric/],
    [readMps, FREE_MPS.replace("QUADOBJ", "QUADOBJ\n y x -3"), /not symmetric/],
    [readMps, FIXED_MPS.replace("-1.5", "oops"), /line 25: expected a number/],
    [readLp, lp(" x >= 1\nGenerals\n x"), /line 6: "x" is integer/],
    [readLp, lp(" x >= 1\nBinaries x"), /line 5: "x" is integer/],
    [readLp, lp(" x >= 1\nSemi-continuous\n x"), /line 6: "x" is in the semi-continuous/],
    [readLp, lp(" x >= 1\nSOS\n s: S1:: x:1"), /"s" is in the SOS/],
    [readLp, lp(" ball: [ x^2 ] >= 1"), /line 4: the quadratic constraint "ball" is not convex/],
    [readLp, lp(" ball: [ x^2 ] = 1"), /"ball" is quadratic and held on both sides/],
    [readLp, lp(" c: [ x^2 - t^2 ] <= 0\nBounds\n t free"), /"c" is not convex/],
    [readLp, lp(" c: [ x^2 - t^2 ] <= 1"), /"c" is not convex/],
    [readLp, lp(" on: b = 1 -> x >= 1"), /"on" is an indicator/],
    [readLp, lp(" c: x <= 2 y\n + z >= 1"), /line 4: the right side of "c" must be one number/],
    [readLp, lp("").replace("x", "bin"), /line 2: this word opens a section/],
    [readLp, lp("").replace("x", "st"), /line 2: this word opens a section/],
    [readLp, lp(" c: x + inf >= 3"), /line 4: a term of a sum is infinite/],
    [readLp, lp(" 1 <= x\n - x + y <= 3"), /line 4: this could be one range or two/],
    [readLp, lp(" x y >= 1"), /line 4: expected a sign/],
    [readLp, lp(" 1 <= x >= 0"), /two relations/],
    [readCbf, q.replace("CON\n", "INT\n1\n2\nCON\n"), /line 13: x\[2\] is integer/],
    [readCbf, q.replace("Q 3", "SVECPSD 3"), /line 9: the cone "SVECPSD"/],
    [readCbf, overCone("@0:POW", 1, 1, "POWCONES\n1 3\n3\n1\n1\n1\n"), /2 weights and 3 entries/],
    [readCbf, q.replace("1 2 1\n", "1 3 1\n"), /index of the variable is 3/],
    [readCbf, q.replace("3 1\nQ", "4 1\nQ"), /hold 3 variables but 4/],
    [readCbf, `${q}CHANGE\n`, /found "CHANGE"/],
    [readCbf, q.replace("3 1\nQ 3", "40000000 1\nF 40000000"), /line 8: it declares 40000000/],
    [readCbf, q.replace("VAR", "PSDVAR\n1\n4000\nVAR"), /declares 16000000 entries/],
    [readSdpa, "1\n1\n4000\n1\n1 1 1 1 1\n", /line 3: it declares/],
    [readSdpa, "2000000000\n1\n1\n", /line 1: it declares/],
    [readSdpa, `${SDPA}0 1 2 1 -1\n`, /line 14: .* twice/],
    [readSdpa, `${SDPA}1 2 1 2 1\n`, /block 2 is diagonal/],
    [readSdpa, `${SDPA}*INTEGER\n*1\n`, /line 14: .*integer/],
  ];
  for (const [read, text, message] of faults) {
    assert.throws(() => read(text), { name: "SyntaxError", message }, `${message}`);
  }
  assert.throws(() => readMps(Uint8Array.of(0x1f, 0x8b)), /gzip/);
  assert.throws(() => readLp(undefined as never), /must be a string/);
});

Deno.test("in an LP file, d after a number is a variable, and a doubtful e gets a warning", () => {
  const maximum = (sum: string) =>
    readLp(`Maximize\n ${sum}\nSubject To\n a+b+c+d+e+f <= 10\nEnd\n`);
  assert.equal(maximum("3a+2b+4c+2d+5e").solve().objective, 50);
  assert.equal(maximum("2d-1a+1e").solve().objective, 20);
  assert.match(maximum("3a+2e+5f").warnings[0], /line 2: 2e\+5 is read as one number/);
  assert.deepEqual(readLp(lp(" 1e+2 x >= 1")).warnings, []);
});

Deno.test("a bound on a name that is used nowhere else gets a warning", () => {
  const { warnings } = readLp(lp(" x + cost >= 1\nBounds\n Cost <= 4\n x <= 3"));
  assert.equal(warnings.length, 1);
  assert.match(warnings[0], /line 6: "Cost" has a bound, but .* did you mean "cost"/);
});

Deno.test("the constant of an objective has GLPK's sign in a file that GLPK wrote", () => {
  const text = mps("RHS\n b c 100 r 3");
  const fromGlpk = readMps(`* Problem:    p\n* Format:     Free MPS\n*\n${text}`);
  assert.deepEqual([readMps(text), fromGlpk].map((file) => file.solve().objective), [-97, 103]);
  assert.match(fromGlpk.warnings[0], /GLPK/);
});

Deno.test("a convex quadratic constraint is honoured, with its dual as written", () => {
  // Over x^2 + y^2 <= r the greatest x + y is sqrt(2 r), whose slope at r = 8 is 1/4.
  const inLp = (rows: string) => readLp(`Maximize\n x + y\nSubject To\n ${rows}\nEnd\n`);
  const inMps = (section: string) =>
    readMps(
      `NAME\nOBJSENSE\n MAX\nROWS\n N c\n L q\nCOLUMNS\n x c 1\n y c 1\nRHS\n b q 8\n${section}\nENDATA\n`,
    );
  const files = [
    inLp("q: [ x^2 + y^2 ] <= 8"),
    inLp("q: [ -x^2 - y * y ] >= -8"),
    inLp("q: -t + [ x^2 + y^2 ] <= 0\n t <= 8"),
    inLp("q: [ x^2 + y^2 - 2 t^2 ] <= 0\n t <= 2"),
    inLp("q: [ x^2 + y^2 - u * v ] <= 0\n u <= 2\n v <= 4"),
    inMps("QCMATRIX q\n x x 1\n y y 1"),
    inMps("QSECTION q\n x x 2\n y y 2"),
  ];
  for (const [k, file] of files.entries()) {
    const { objective, duals } = file.solve();
    assertClose([objective, duals.q], [4, 0.25], 1e-4, `file ${k}`);
  }
  // (x + y)^2 <= 8
  assertClose(
    inMps("QCMATRIX q\n x x 1\n x y 1\n y x 1\n y y 1").solve().objective,
    Math.sqrt(8),
    1e-5,
  );
});

Deno.test("a whole CBF file may have no constants", () => {
  const file = readCbf(
    "VER\n3\nOBJSENSE\nMIN\nVAR\n2 1\nL+ 2\nCON\n1 1\nL+ 1\nOBJACOORD\n1\n0 1\nACOORD\n2\n0 0 1\n0 1 -1\n",
  );
  assert.equal(file.solve().objective, 0);
  assert.match(file.warnings[0], /no BCOORD/);
});
