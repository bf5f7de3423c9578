import { assert } from "../support/assert.ts";
import { assertKeeps, type Json, promisedPart } from "./compare.ts";

const OPTIMAL = {
  status: "optimal",
  message: "Found an optimum",
  objective: 2,
  values: { x: [1, 0] },
  relativeGap: null,
  iterations: 7,
};
const INFEASIBLE = { status: "infeasible", objective: "NaN", x: [1], conflict: ["low", "high"] };

function compare(released: Record<string, Json>, changes: Record<string, Json>) {
  assertKeeps({ ...released, ...changes }, promisedPart(released), "result");
}

Deno.test("a later result may differ in its wording, its path, its last digits and new fields", () => {
  compare(OPTIMAL, { message: "Solved", iterations: 3, relativeGap: 1e-9, labels: {} });
  compare(OPTIMAL, { objective: 2.000002, values: { x: [1.0005, 1e-5] } });
  compare(INFEASIBLE, { x: [-40], conflict: ["high", "low"] });
});

Deno.test("it may not differ in a status, a name, a shape or a number", () => {
  const breaches: [Record<string, Json>, Record<string, Json>][] = [
    [OPTIMAL, { status: "unknown" }],
    [OPTIMAL, { objective: 2.0001 }],
    [OPTIMAL, { objective: "2" }],
    [OPTIMAL, { values: { x: [1.01, 0] } }],
    [OPTIMAL, { values: { x: [[1], [0]] } }],
    [OPTIMAL, { values: { x: [1, 0, 0] } }],
    [OPTIMAL, { values: { y: [1, 0] } }],
    [OPTIMAL, { values: { x: [1, 0], y: 1 } }],
    [OPTIMAL, { message: "" }],
    [OPTIMAL, { iterations: null }],
    [INFEASIBLE, { objective: 0 }],
    [INFEASIBLE, { x: [] }],
    [INFEASIBLE, { conflict: ["low"] }],
  ];
  for (const [released, changes] of breaches) {
    assert.throws(() => compare(released, changes), assert.AssertionError, JSON.stringify(changes));
  }
});
