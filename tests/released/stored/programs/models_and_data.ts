// compile and solve, with the types that go in and come out.

import {
  compile,
  type ConeData,
  type ConeProblem,
  type ConstraintReport,
  dense,
  diagonal,
  type Envelope,
  type GpData,
  type Model,
  type ModelData,
  type ModelResult,
  type ModelSummary,
  type ParamInfo,
  type Params,
  type ProblemData,
  type Result,
  solve,
  sparse,
  type Value,
} from "@cvxedge/solver";

const CENTRE = `param A[m, n], b[m], weight = 1
variable x[n]
minimize -weight*sum(log(x))
subject to
  balance: A @ x == b`;

function total(value: Value): number {
  return typeof value === "number" ? value : value.map(total).reduce((a, b) => a + b, 0);
}

export function run() {
  const model: Model = compile(CENTRE);
  const declared: readonly ParamInfo[] = model.params;
  const params: Params = { A: [[1, 2]], b: [4] };
  const summary: ModelSummary = model.check(params);
  const result: ModelResult = model.solve(params);
  const balance: ConstraintReport = result.constraints[0];

  const envelope: Envelope = { version: 1, options: { maxiters: 1 } };
  // minimize u^2 - 4 u + 7 subject to u <= 1.
  const parabola: ConeProblem = { P: diagonal([2]), c: [-4], offset: 7, G: [[1]], h: [1] };
  const coneData: ConeData = { kind: "cone", ...parabola };
  // minimize u + 4 / u.
  const gpData: GpData = { kind: "gp", K: [2], F: [[1], [-1]], g: [0, Math.log(4)] };
  const modelData: ModelData = { kind: "model", source: CENTRE, params };
  const all: ProblemData[] = [coneData, gpData, modelData];
  const cone: Result = solve(coneData);
  const asData: ModelResult = solve(modelData);

  return {
    declared,
    summary,
    result,
    balance,
    isPlainArray: Array.isArray(result.values.x),
    total: total(result.values.x),
    matrixForms: [
      dense(1, 2, [1, 2]),
      sparse(1, 2, [0, 0], [0, 1], [1, 2]),
      { rows: 1, cols: 2, i: [0, 0], j: [0, 1], v: [1, 2] },
      [Float64Array.of(1, 2)],
    ].map((A) => model.solve({ A, b: Float64Array.of(4) }).values),
    otherSizes: model.solve({ A: [[1, 1, 1]], b: [6], weight: 2 }, { reltol: 1e-8 }),
    keepsNothing: model.solve(params).objective === result.objective,
    halted: model.solve(params, { onIteration: () => false }),
    cone,
    geometric: solve(gpData),
    asData,
    statuses: all.map((problem) => solve(problem).status),
    storedOptions: solve({ ...modelData, ...envelope }).status,
    overriddenOptions: solve({ ...modelData, ...envelope }, { maxiters: 100 }).status,
  };
}

const centre = {
  objective: -Math.LN2,
  values: { x: [2, 1] },
  sensitivities: { weight: -Math.LN2 },
};
export const known = {
  summary: { variables: 2, constraints: 1, scalars: { weight: 1 } },
  result: centre,
  balance: { name: "balance", line: 5, count: 1, dual: [0.5] },
  total: 3,
  matrixForms: Array(4).fill({ x: [2, 1] }),
  otherSizes: { objective: -6 * Math.LN2, values: { x: [2, 2, 2] }, duals: { balance: [1] } },
  keepsNothing: true,
  cone: { primalObjective: 4, x: [1], zl: [2] },
  geometric: { primalObjective: Math.log(4), x: [Math.LN2] },
  asData: centre,
  storedOptions: "unknown",
  overriddenOptions: "optimal",
};
