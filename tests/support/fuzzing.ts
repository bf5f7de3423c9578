// Seeded inputs for the readers: samples with random damage, and random well-formed models.

import {
  type Reader,
  translateCbf,
  translateLp,
  translateMps,
  translateSdpa,
} from "../../src/formats/readers.ts";
import type { Result } from "../../src/problem/mod.ts";
import { CBF_FILES, LP, MPS_FILES, SDPA } from "./problem_files.ts";
import { readJson, readTable } from "../../src/data_files/mod.ts";
import { type ProblemData, solveWithin } from "../../src/solve.ts";
import { Budget, isInputError } from "../../src/support/mod.ts";
import { Random } from "./property.ts";

const LIMITS = { maxDepth: 64, maxSize: 1e4, maxMemoryBytes: 2e7, maxWork: 2e8 };

const MODELS = [
  "positive h, w\nparam a = 9\nmaximize h*w\nsubject to\n  c: 2*(h + w) <= a\n  0.5 <= max(h, 1)/w <= 2",
  "param A[m, n] = [[1, 2], [3, 4]], b[m] = [1, 2]\nvariable x[n]\nlet r = A' @ x - b\nminimize norm(r, 1) - sum(log(x[0:2]))\nquadform(x, eye(n)) <= 4",
  "symmetric X[2, 2]\nvariable t\nmaximize logdet(X) - t^2\nX << t*eye(2) + diag([1, 2]) # note",
  "param A[k, n, n] = [eye(2), ones(2, 2)], to[n] = [1, 0]\nlet m = n + 1\nnonnegative x[m]\nminimize lambda_max(sum(x[i]*A[i] for i in 0:k)) + sum(x*log(x))\nc: x[to[i]] >= x[j]/3 for i in 0:n for j in i:m if i != j and j < 3",
  "variable X[2, 3], t\nminimize sum(norm(X, 3, axis=1)) + sum(huber(diff(cumsum(reshape(X, -1))), M=2))\nblock([[eye(2), X[:, 0]], [X[:, 0]', t]]) >> 0\nhstack(t, X[0]) <= kron([1, 2], [3, 4])",
];
const PROBLEMS = [
  '{"version":1,"kind":"gp","K":[1,2],"F":{"rows":3,"cols":2,"i":[0,1,2],"j":[0,0,1],"v":[-1,1,1]},"g":[0,0,0],"G":[[0,-1]],"h":[2]}',
  '{"kind":"cone","c":[1,1],"P":[[1,0],[0,1]],"offset":1,"G":[[1,0],[0,0],[0,1],[1,0],[0,1],[0,1],[1,1]],"h":[1,2,0,1,0,0,1],"dims":{"l":1,"q":[2],"s":[2]},"A":[[1,1]],"b":[0],"options":{"maxiters":30}}',
  '{"kind":"model","source":"param p[n], q; variable x[n]; minimize sumsq(x - p)*q","params":{"p":[1,2],"q":3}}',
];
const TABLES = [
  'Title\nname,a,"b, c"\nx,1.5,-2\ny,"3,000.5",4%\n,,\n',
  "sep=;\n1,5;2\r\n3.000;4e−2\r\n",
  '"a" "b"\n"1" (1.5) CHF2\n"3" ¥4 5\n',
  "d,p\n1-Jan-20,1\n# 2;x,3\n",
  " 1 2\t\n3  4\n",
];
const PIECES = [
  ..."()[]{},:;'\"\\\n\t -+*/@^=<>.#0129eE−≤²α\0\ufffd\ud800",
  "[]",
  "{}",
  "null",
  "true",
  "1e308",
  "1e-320",
  "-1",
  "0.5",
  "2e9",
  "inf",
  "__proto__",
  '"__proto__":',
  "x",
  "==",
  "<<",
  "sum(",
  " for i in 0:",
  " if ",
  "axis=",
  "param ",
  "variable ",
];

const pick = <T>(random: Random, items: readonly T[]) => items[random.below(items.length)];

function damage(random: Random, samples: readonly string[]) {
  const tokens = pick(random, samples).match(/\w+|[^]/g)!;
  for (let edits = 1 + random.below(3); edits > 0; edits--) {
    const at = random.below(tokens.length);
    const isNumber = /^\d+$/.test(tokens[at] ?? "") && random.uniform() < 0.8;
    if (isNumber) {
      tokens[at] = pick(random, ["0", "1", "3", "1e308", "1e-320", "2e9", "null", "[]", "{}"]);
    } else {tokens.splice(
        at,
        random.below(3),
        pick(random, [pick(random, PIECES), pick(random, tokens), ""]),
      );}
  }
  return tokens.join("");
}

export function randomExpression(random: Random, depth: number): string {
  if (depth === 0) {
    return pick(random, [
      "x",
      "y",
      "v[0]",
      "v[1]",
      "x",
      "y",
      "p",
      "2",
      "0.5",
      "0",
      "v",
      "[1, 3]",
      "v[0:0]",
    ]);
  }
  const forms = [
    "(? + ?)",
    "(? + ?)",
    "(? - ?)",
    "-?",
    "?*?",
    "?/?",
    "2*?",
    "(?)^2",
    "(?)^-1",
    "(?)^1.5",
    "(?)^3",
    "2^(?)",
    "sum(?)",
    "exp(?)",
    "log(?)",
    "sqrt(?)",
    "abs(?)",
    "max(?, ?)",
    "min(?, ?)",
    "max(?)",
    "hypot(?, ?)",
    "norm(?)",
    "norm(?, inf)",
    "sumsq(?)",
    "entropy(?)",
    "relentropy(?, ?)",
    "softplus(?)",
    "logsumexp([?, ?])",
    "prod(?)",
    "invpos(?)",
    "logdet([[?, 1], [1, ?]])",
    "quadform([?, ?], [[2, 1], [1, 1]])",
    "?*?*?",
    "(?)^0.3",
    "x*log(?)",
    "y*exp(?/y)",
    "sum(? for i in 0:2)",
    "max(i*? for i in 0:3 if i != 1)",
    "[? for i in [1, 0]]",
    "(?)[[1, 0]]",
    "mean(?, axis=0)",
    "cumsum(?)",
    "diff(?)",
    "hstack(?, ?)",
    "sum(vstack(?, ?), axis=1)",
    "reshape(?, -1)",
    "kron(?, ?)",
    "pos(?)",
    "neg(?)",
    "huber(?, ?)",
    "norm(?, 3)",
    "geo_mean(?)",
    "quad_over_lin(?, ?)",
    "kl_div(?, ?)",
    "sum_largest(?, 1.5)",
    "lambda_min(block([[?, 0], [0, ?]]))",
    "nuclear(vstack(?))",
    "norm(vstack(?, ?), 2)",
    "matrix_frac([?, 1], diag([?, ?]))",
    "tr_inv(diag(hstack(?)))",
  ];
  return pick(random, forms).replace(/\?/g, () => randomExpression(random, random.below(depth)));
}

function randomModel(random: Random) {
  const constraint = () =>
    `${randomExpression(random, 2)} ${pick(random, ["<=", "<=", ">=", "=="])} ${
      randomExpression(random, random.below(2))
    }`;
  return `param p = 2\n${pick(random, ["variable", "positive"])} x, y, v[2]\n${
    pick(random, ["minimize", "maximize"])
  } ${randomExpression(random, 3)}\n${constraint()}`;
}

const solveModel = (source: string) =>
  solveWithin({ kind: "model", source }, undefined, new Budget(LIMITS));

function solveJson(text: string) {
  const budget = new Budget(LIMITS);
  return solveWithin(readJson(text, budget) as ProblemData, undefined, budget);
}

const solveFile = (reader: Reader) => (text: string) => {
  const budget = new Budget(LIMITS);
  const { problem, report } = reader(text, budget);
  return report(solveWithin(problem, undefined, budget) as Result);
};

function readNumbers(text: string) {
  const table = readTable(text).rows;
  if (
    !table.every((row) =>
      row.length === table[0].length && row.length > 0 && row.every(Number.isFinite)
    )
  ) throw new Error("The table is not all numbers");
}

export const TARGETS: Record<
  string,
  [make: (random: Random) => string, use: (input: string) => unknown]
> = {
  "damaged models": [(random) => damage(random, MODELS), solveModel],
  "random models": [randomModel, solveModel],
  "damaged JSON": [(random) => damage(random, PROBLEMS), solveJson],
  "damaged tables": [(random) => damage(random, TABLES), readNumbers],
  "damaged MPS files": [(random) => damage(random, MPS_FILES), solveFile(translateMps)],
  "damaged LP files": [(random) => damage(random, [LP]), solveFile(translateLp)],
  "damaged CBF files": [(random) => damage(random, CBF_FILES), solveFile(translateCbf)],
  "damaged SDPA files": [(random) => damage(random, [SDPA]), solveFile(translateSdpa)],
};

/**
 * Throws on an input that gives neither a result nor one of our own errors. Returns how many gave a
 * result.
 */
export function fuzz(target: string, firstSeed: number, count: number) {
  const [make, use] = TARGETS[target];
  let accepted = 0;
  for (let seed = firstSeed; seed < firstSeed + count; seed++) {
    const input = make(new Random(seed));
    try {
      use(input);
      accepted++;
    } catch (cause) {
      if (!isInputError(cause)) {
        throw new Error(`Seed ${seed} of ${target} crashed on ${JSON.stringify(input)}`, { cause });
      }
    }
  }
  return accepted;
}
