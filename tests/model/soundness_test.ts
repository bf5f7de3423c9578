// Whatever the language accepts is convex, means what it says, and has the slopes that it reports.

import { compile, type Model, ModelError } from "../../mod.ts";
import { assert, assertClose } from "../support/assert.ts";
import { type Expression, type Point, randomExpression } from "../support/expressions.ts";
import { fc, forAll, type Random } from "../support/property.ts";

const PARAMS = { p: 0.8, w: [0.6, 1.3] };
const SHAPE = fc.record({ depth: fc.integer({ min: 1, max: 3 }), sense: fc.constantFrom(1, -1) });

/** The tilt moves the optimum about, and the box keeps it off the edges of a and b. */
const tilt = ({ x, y, a, b }: Point) => 0.3 * x - 0.2 * y + 0.25 * a - 0.35 * b;

function modelOf({ text }: Expression, sense: number): Model | undefined {
  try {
    return compile(`param p = 0.8, w[2] = [0.6, 1.3]; variable x, y; nonnegative a, b
      let e = ${text}
      ${sense > 0 ? "minimize" : "maximize"} e + 0.3*x - 0.2*y + 0.25*a - 0.35*b
      -2 <= [x, y] <= 2; 0.1 <= [a, b] <= 2`);
  } catch (error) {
    if (!(error instanceof ModelError)) throw error;
  }
}

function randomPoint(random: Random): Point {
  const [x, y] = random.uniforms(2, -2, 2);
  const [a, b] = random.uniforms(2, 0.1, 2);
  return { x, y, a, b, ...PARAMS };
}

/** Checks each random expression that is accepted, and returns how many the check counted. */
function forAccepted(
  runs: number,
  check: (e: Expression, sense: number, model: Model, random: Random) => boolean,
) {
  let counted = 0;
  forAll(SHAPE, runs, ({ depth, sense }, random) => {
    const e = randomExpression(random, depth);
    const model = modelOf(e, sense);
    if (model && check(e, sense, model, random)) counted++;
  });
  return counted;
}

Deno.test("what is accepted as convex or concave passes the midpoint test on its domain", () => {
  const accepted = forAccepted(6000, (e, sense, _, random) => {
    for (let trial = 0; trial < 40; trial++) {
      const [s, t] = [randomPoint(random), randomPoint(random)];
      const chord = (e.at(s) + e.at(t)) / 2;
      if (!Number.isFinite(chord)) continue;
      const middle = { ...s };
      for (const name of ["x", "y", "a", "b"] as const) middle[name] = (s[name] + t[name]) / 2;
      assert.ok(sense * (e.at(middle) - chord) <= 1e-9 * (1 + Math.abs(chord)), e.text);
    }
    return true;
  });
  assert.ok(accepted > 1200, `${accepted}`);
});

Deno.test("the objective is the expression at the solution, and no point does better", () => {
  const solved = forAccepted(1500, (e, sense, model, random) => {
    const { status, objective, values, expressions } = model.solve();
    const samples = Array.from({ length: 60 }, () => randomPoint(random)).map((point) =>
      e.at(point) + tilt(point)
    ).filter(Number.isFinite);
    assert.ok(status !== "infeasible" || samples.length === 0, e.text);
    if (status !== "optimal") return false;
    assert.ok(
      samples.every((value) => sense * (value - objective) > -1e-6 * (1 + Math.abs(objective))),
      e.text,
    );

    // An optimum on the edge of a domain may be missed by the tolerance.
    const solution = { ...values, ...PARAMS } as Point;
    if (!Number.isFinite(e.at(solution))) return false;
    assertClose(
      [objective, expressions.e ?? e.at(solution)],
      [e.at(solution) + tilt(solution), e.at(solution)],
      1e-5,
      e.text,
    );
    return true;
  });
  assert.ok(solved > 300, `${solved}`);
});

Deno.test("sensitivities and gradients agree with finite differences", () => {
  const step = 1e-4;
  const compared = forAccepted(900, (e, _, model) => {
    if (!/\b[pw]\b/.test(e.text)) return false;
    const { status, objective, sensitivities, gradients } = model.solve({}, { gradients: ["w"] });
    if (status !== "optimal") return false;

    [sensitivities.p, ...gradients.w as number[]].forEach((slope, k) => {
      const sides = [-step, step].map((change) => {
        const [p, ...w] = [PARAMS.p, ...PARAMS.w].map((value, j) =>
          j === k ? value + change : value
        );
        return (model.solve({ p, w }).objective - objective) / change;
      });
      // At a kink, any slope between those of the two sides is right.
      const margin = 2e-3 * (1 + Math.abs(slope) + Math.abs(objective));
      assert.ok(
        slope >= Math.min(...sides) - margin && slope <= Math.max(...sides) + margin,
        `${e.text}: ${slope}, not ${sides}`,
      );
    });
    return true;
  });
  assert.ok(compared > 120, `${compared}`);
});
