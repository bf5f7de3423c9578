// Sizes given as names, params of three sizes, expressions and gradients.

import {
  compile,
  type ModelOptions,
  type ModelResult,
  type ParamValue,
  type SizeNames,
  solve,
} from "@cvxedge/solver";

const SHARES = `param gain[assets], risk = 1
variable share[assets]
let income = gain*share
let ratio = share[1]/share[0]
maximize sum(income) - risk*sumsq(share)`;

const BOXED = `param least[assets]
variable share[assets]
low: share[i] >= least[i] for i in 0:assets
high: share[i] <= 1 for i in 0:assets`;

const LAYERS = `param A[k, n, n]
variable x[n]
minimize sum(x' @ A[i] @ x for i in 0:k) - 8*sum(x)`;

export function run() {
  const params = { gain: [2, 6], assets: ["tin", "oil"] };
  const options: ModelOptions = { gradients: ["gain"] };
  const named: ModelResult = compile(SHARES).solve(params, options);
  const axes: SizeNames = named.sizes.share;
  const A: ParamValue = [[[1, 0], [0, 1]], [[1, 0], [0, 3]]];
  return {
    named,
    axes,
    asData: solve({ kind: "model", source: SHARES, params, options }),
    conflict: compile(BOXED).solve({ least: [0, 2], assets: params.assets }).conflict,
    layers: compile(LAYERS).solve({ A }),
  };
}

const shares = {
  objective: 10,
  values: { share: [1, 3] },
  expressions: { income: [2, 18], ratio: 3 },
  labels: { assets: ["tin", "oil"] },
  sensitivities: { risk: -10 },
  gradients: { gain: [1, 3] },
};
export const known = {
  named: shares,
  axes: ["assets"],
  asData: shares,
  conflict: ["low[oil]", "high[oil]"],
  layers: { objective: -12, values: { x: [2, 1] } },
};
