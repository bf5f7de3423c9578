// A picture of each example, drawn from its solves.

import { type ModelResult, type Params, solve } from "@cvxedge/solver";
import { readDataFile } from "../../src/data_files/mod.ts";
import { CompiledModel } from "../../src/model/mod.ts";
import { Budget } from "../../src/support/mod.ts";
import { drawFloorPlans, type Layout } from "../floor_plan_svg.ts";
import { type ExampleName, EXAMPLES, loadExample } from "../catalogue.ts";
import { bars, lines, type Series } from "./charts.ts";

/** Solves the example with these params changed. */
type Solver = (changes?: Params) => ModelResult;

const SWEEP_POINTS = 25;

const list = ({ values, expressions }: ModelResult, name: string): number[] =>
  (values[name] ?? expressions[name]) as number[];

const inOrder = (name: string, values: readonly number[]): Series => ({
  name,
  points: values.map((value, k) => [k, value]),
});

function entries(name: string, title: string): (solver: Solver) => string {
  return (solver) => {
    const result = solver();
    const values = list(result, name);
    const labels = result.labels[result.sizes[name]?.[0] ?? ""];
    return bars(title, labels ?? values.map((_, k) => `${name}[${k}]`), values);
  };
}

function sweep(solver: Solver, param: string, from: number, to: number): [number, ModelResult][] {
  return Array.from({ length: SWEEP_POINTS }, (_, k) => {
    const value = from + (to - from) * k / (SWEEP_POINTS - 1);
    return [value, solver({ [param]: value })];
  });
}

function tradeOff(
  name: string,
  param: string,
  from: number,
  to: number,
): (solver: Solver) => string {
  return (solver) =>
    lines(param, [{
      name,
      points: sweep(solver, param, from, to).map(([value, { objective }]) => [value, objective]),
    }]);
}

const DRAW: Readonly<Record<ExampleName, (solver: Solver) => string>> = {
  box: tradeOff("volume", "floor", 10, 100),
  diet: entries("servings", "servings"),
  wing: tradeOff("drag, N", "stall_speed", 16, 34),
  floor_planning: (solver) => drawFloorPlans([solver().values as unknown as Layout]),
  portfolio: tradeOff("mean monthly return", "max_risk", 0.01, 0.04),
  battery(solver): string {
    const result = solver();
    return lines(
      "hour",
      ["level", "bought"].map((name) => inOrder(`${name}, kWh`, list(result, name))),
    );
  },
  network_flow: entries("flow", "flow on each edge"),
  mpc(solver): string {
    const { x, u } = solver().values as Record<string, number[][]>;
    return lines("step", [
      inOrder("position", x.map(([position]) => position)),
      inOrder("speed", x.map(([, speed]) => speed)),
      inOrder("force", u.flat()),
    ]);
  },
  power_control: entries("power", "watts"),
  logistic_regression(solver): string {
    const path = sweep(solver, "penalty", 0.01, 0.35);
    return lines(
      "penalty",
      [0, 1, 2].map((j) => ({
        name: `weight[${j}]`,
        points: path.map(([penalty, result]) => [penalty, list(result, "weight")[j]]),
      })),
    );
  },
  robust_least_squares(solver): string {
    const b = [1.1, 2.9, 5.2, 30, 9.1, 10.8];
    const [level, slope] = list(solver({ A: b.map((_, t) => [1, t]), b }), "x");
    return lines("t", [inOrder("fit", b.map((_, t) => level + slope * t)), {
      ...inOrder("data", b),
      dots: true,
    }]);
  },
  analytic_centering: entries("x", "the centre"),
  centering_with_cones: entries("x", "the centre"),
  least_squares_in_a_box: entries("x", "the fit"),
};

/** The SVG of each example, by its name. */
export function drawPictures(): Map<string, string> {
  return new Map(
    (Object.keys(EXAMPLES) as ExampleName[]).map((name) => [name, DRAW[name](solverFor(name))]),
  );
}

function solverFor(name: ExampleName): Solver {
  const { source, table } = loadExample(name);
  const model = new CompiledModel(source, new Budget());
  const given = table ? readDataFile(table, model, new Set()).values : [];
  const { params } = model.lineUp(Object.fromEntries(given) as Params, new Budget());
  return (changes) => {
    const result = solve({ kind: "model", source, params: { ...params, ...changes } });
    if (result.status !== "optimal") throw new Error(`${name}: ${result.message}`);
    return result;
  };
}
