export { cp, cpl, gp, checkDerivatives } from "./src/problem/mod.ts";
export type * from "./src/problem/types.ts";
export type * from "./src/linalg/types.ts";
export { dense, sparse, diagonal } from "./src/linalg/mod.ts";
import { readOptions, solveCone, solveGeometric } from "./src/problem/mod.ts";
import { Budget } from "./src/support/mod.ts";
export function solve({ kind, version, ...p }: any, o?: any) { return (kind === "gp" ? solveGeometric : solveCone)(p, readOptions(o), new Budget()); }
export function compile(){}
