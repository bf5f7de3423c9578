import type { ModelData, Params } from "../../mod.ts";

export const model = (source: string, params?: Params): ModelData => ({
  kind: "model",
  source,
  params,
});

/** It takes many seconds, in iterations of a fraction of one. */
export const SLOW = model(`symmetric X[250]
maximize sum(X[i, j]*(i*j - 17*i) for i in 0:250 for j in 0:250)/1e4
diag(X) == 1
X >> 0`);
