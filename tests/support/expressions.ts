// Random expressions of the whole grammar, each with its value computed here from the definitions.

import type { Random } from "./property.ts";

/** x and y are free, a and b are nonnegative, and p and w are params. */
export type Point = Record<"x" | "y" | "a" | "b" | "p", number> & { w: number[] };

export interface Expression {
  readonly text: string;
  /** Not finite outside the domain. */
  at(point: Point): number;
}

const { abs, exp, hypot, log, max, min, sqrt } = Math;
const positive = (u: number) => u > 0 ? u : NaN;
const xLog = (u: number, v: number) => u < 0 || v < 0 ? NaN : u === 0 ? 0 : u * log(u / v);
/** Half the distance between the eigenvalues of [[u, v], [v, t]]. */
const radius = (u: number, v: number, t: number) => hypot((u - t) / 2, v);
const determinant = (u: number, t: number) => u > 0 ? positive(u * t - 0.25) : NaN;

/** Each of U, V and T stands for an expression, which may appear more than once. */
const FORMS: [string, (u: number, v: number, t: number) => number][] = [
  ["U + V", (u, v) => u + v],
  ["U + V + T", (u, v, t) => u + v + t],
  ["U - V", (u, v) => u - v],
  ["-U", (u) => -u],
  ["3*U + 1", (u) => 3 * u + 1],
  ["U*V", (u, v) => u * v],
  ["U*U", (u) => u * u],
  ["U/V", (u, v) => u / v],
  ["U*V/T", (u, v, t) => u * v / t],
  ["U^2", (u) => u * u],
  ["U^3", (u) => u ** 3],
  ["U^1.5", (u) => u ** 1.5],
  ["U^-0.5", (u) => u ** -0.5],
  ["U^-2", (u) => u ** -2],
  ["2^U", (u) => 2 ** u],
  ["sqrt(U)", sqrt],
  ["exp(U)", exp],
  ["log(U)", log],
  ["abs(U)", abs],
  ["pos(U)", (u) => max(u, 0)],
  ["neg(U)", (u) => max(-u, 0)],
  ["inv_pos(U)", (u) => 1 / positive(u)],
  ["logistic(U)", (u) => log(1 + exp(u))],
  ["entr(U)", (u) => -xLog(u, 1)],
  ["huber(U, 0.5)", (u) => abs(u) <= 0.5 ? u * u : abs(u) - 0.25],
  ["maximum(U, V)", (u, v) => max(u, v)],
  ["min([U, V, T])", min],
  ["max(i*U + V for i in 0:4 if i != 2)", (u, v) => max(v, u + v, 3 * u + v)],
  ["sum(U/i for i in 1:3)", (u) => 1.5 * u],
  ["mean(cumsum([U, V, T]))", (u, v, t) => u + 2 * v / 3 + t / 3],
  ["sum(max([[U, V], [T, 0]], axis=0))", (u, v, t) => max(u, t) + max(v, 0)],
  ["norm(diff(hstack(U, [V, T])), 1)", (u, v, t) => abs(v - u) + abs(t - v)],
  ["norm([U, V, T], 3)", (u, v, t) => (abs(u) ** 3 + abs(v) ** 3 + abs(t) ** 3) ** (1 / 3)],
  ["hypot(U, V)", (u, v) => hypot(u, v)],
  ["log_sum_exp([U, V])", (u, v) => log(exp(u) + exp(v))],
  ["sum_largest([U, V, T], 2)", (u, v, t) => u + v + t - min(u, v, t)],
  ["sum_smallest([U, V, T], 2)", (u, v, t) => u + v + t - max(u, v, t)],
  ["norm1([U, V]) + norm_inf([V, T])", (u, v, t) => abs(u) + abs(v) + max(abs(v), abs(t))],
  ["dot([U, V], [2, T])", (u, v, t) => 2 * u + v * t],
  [
    "sum(max([[U, V], [T, 0]] - [V, 1], 0))",
    (u, v, t) => max(u - v, 0) + max(v - 1, 0) + max(t - v, 0),
  ],
  ["geo_mean([U, V, T])", (u, v, t) => u ** (1 / 3) * v ** (1 / 3) * t ** (1 / 3)],
  ["quad_over_lin([U, V], T)", (u, v, t) => (u * u + v * v) / positive(t)],
  ["rel_entr(U, V)", xLog],
  ["kl_div(U, V)", (u, v) => xLog(u, v) - u + v],
  ["lambda_max([[U, V], [V, T]])", (u, v, t) => (u + t) / 2 + radius(u, v, t)],
  ["lambda_min([[U, V], [V, T]])", (u, v, t) => (u + t) / 2 - radius(u, v, t)],
  ["norm([[U, V], [0, T]], 2)", (u, v, t) => (hypot(u + t, v) + hypot(u - t, v)) / 2],
  ["nuclear([[U, V], [0, T]])", (u, v, t) => max(hypot(u + t, v), hypot(u - t, v))],
  ["log_det([[U, 0.5], [0.5, V]])", (u, v) => log(determinant(u, v))],
  ["tr_inv([[U, 0.5], [0.5, V]])", (u, v) => (u + v) / determinant(u, v)],
  [
    "matrix_frac([T, 1], [[U, 0.5], [0.5, V]])",
    (u, v, t) => (v * t * t - t + u) / determinant(u, v),
  ],
  ["[U, V]' @ [[2, 1], [1, 1]] @ [U, V]", (u, v) => 2 * u * u + 2 * u * v + v * v],
  ["U^2 + U*V + V*V", (u, v) => u * u + u * v + v * v],
  ["U^2 + 2.1*U*V + V^2", (u, v) => u * u + 2.1 * u * v + v * v],
  ["sqrt(U^2 + 2*V^2)", (u, v) => sqrt(u * u + 2 * v * v)],
  ["sqrt(U*U - U*V + V^2 + 1)", (u, v) => sqrt(u * u - u * v + v * v + 1)],
  ["U*log(U)", (u) => xLog(u, 1)],
  ["U*log(2*U/V)", (u, v) => xLog(u, v / 2)],
  ["U*(log(V) - log(U))", (u, v) => -xLog(u, v)],
  ["U*log(V)", (u, v) => u * log(v)],
  ["log(1 + exp(U))", (u) => log(1 + exp(u))],
  ["log(2*exp(U) + exp(V) + 3)", (u, v) => log(2 * exp(u) + exp(v) + 3)],
  ["U^0.3*V^0.5", (u, v) => u ** 0.3 * v ** 0.5],
  ["U^0.6*V^0.5", (u, v) => u ** 0.6 * v ** 0.5],
  ["sqrt(U*V)", (u, v) => sqrt(u * v)],
  ["U^3/V^2", (u, v) => u ** 3 / v ** 2],
  ["U^2/V^2", (u, v) => u ** 2 / v ** 2],
  ["U/(2 + U)", (u) => u / (2 + u)],
  ["sqrt((abs(V) + 1)*U)", (u, v) => sqrt((abs(v) + 1) * u)],
  ["sqrt((V + 3)*U)", (u, v) => sqrt((v + 3) * u)],
  ["[U*log(U/V), T][1]", (u, v, t) => t + 0 * xLog(u, v)],
  ["U/(3 - U)", (u) => u / (3 - u)],
  ["U*(U + 1)^1.5", (u) => u * (u + 1) ** 1.5],
  ["1/(U*V)", (u, v) => 1 / (u * v)],
  ["sumsq([U, V])/T", (u, v, t) => (u * u + v * v) / t],
  ["U*exp(V/U)", (u, v) => u * exp(v / u)],
  ["U*(2^(V/U) - 1)", (u, v) => u * (2 ** (v / u) - 1)],
  ["U*log(1 + V/U)", (u, v) => u * log(1 + v / u)],
];

const LEAVES: Expression[] = [
  ...(["x", "y", "a", "b", "a", "b", "p"] as const).map((text) => ({
    text,
    at: (point: Point) => point[text],
  })),
  { text: "0.7", at: () => 0.7 },
  { text: "x - p", at: ({ x, p }) => x - p },
  { text: "a + p*b", at: ({ a, b, p }) => a + p * b },
  { text: "w @ [x, a]", at: ({ w, x, a }) => w[0] * x + w[1] * a },
  { text: "w[1] + b", at: ({ w, b }) => w[1] + b },
];

export function randomExpression(random: Random, depth: number): Expression {
  if (depth === 0) return LEAVES[random.below(LEAVES.length)];
  const [template, value] = FORMS[random.below(FORMS.length)];
  const [u, v, t] = [..."UVT"].map((name) =>
    randomExpression(random, template.includes(name) ? random.below(depth) : 0)
  );
  return {
    text: template.replace(/[UVT]/g, (name) => `(${{ U: u, V: v, T: t }[name]!.text})`),
    at(point) {
      const args = [u, v, t].map((each) => each.at(point));
      return args.every(Number.isFinite) ? value(args[0], args[1], args[2]) : NaN;
    },
  };
}
