import { compile, type Params } from "../mod.ts";
import { checkAgreement } from "./peers/cvxopt.ts";
import { printTable, warmMedians } from "./timing.ts";
import { CLASSES } from "./workloads/mod.ts";

/** Times the edge and sparse workloads as compiled models, beside their hand-written form. */
export function compareModels(): void {
  const classes = CLASSES.filter(({ name }) => name === "edge" || name === "sparse");
  const workloads = classes.flatMap((each) => each.workloads());
  const rows = workloads.map(({ name, solve, model }) => {
    const { source, params, geometric } = model!;
    const compiled = compile(source);
    const solveModel = (): number => compiled.solve(params as Params).objective;
    checkAgreement(
      name,
      geometric ? Math.log(solveModel()) : solveModel(),
      solve().primalObjective,
    );
    const [byHand, asModel] = warmMedians([solve, solveModel]);
    return [name, byHand, asModel, asModel / byHand];
  });
  printTable(["models", "by hand ms", "as a model ms", "ratio"], rows);
}
