// The scalar functions of the language, on plain numbers. Each returns its value and writes its
// partial derivatives to `slopes`.

import { copyOf, dense, nrm2 } from "../../linalg/mod.ts";
import { potrf, potrs } from "../../linalg/public.ts";

type Atom = (args: readonly number[], slopes: number[]) => number;

function unary(value: (u: number) => number, slope: (u: number, value: number) => number): Atom {
  return ([u], slopes) => {
    const result = value(u);
    slopes[0] = slope(u, result);
    return result;
  };
}

function extreme(sign: number): Atom {
  return (args, slopes) => {
    const best = args.reduce((best, u, k) => sign * u > sign * args[best] ? k : best, 0);
    args.forEach((_, k) => slopes[k] = k === best ? 1 : 0);
    return args[best];
  };
}

function softplus(u: number): number {
  return Math.max(u, 0) + Math.log1p(Math.exp(-Math.abs(u)));
}

export const ATOMS = {
  times: ([a, b], slopes) => (slopes[0] = b) * (slopes[1] = a),
  power([base, exponent], slopes) {
    const value = base ** exponent;
    slopes[0] = exponent && exponent * base ** (exponent - 1);
    slopes[1] = value && value * Math.log(base);
    return value;
  },
  invpos: /* @__PURE__ */ unary((u) => u > 0 ? 1 / u : NaN, (_, value) => -value * value),
  exp: /* @__PURE__ */ unary((u) => Math.exp(u), (_, value) => value),
  log: /* @__PURE__ */ unary((u) => Math.log(u), (u) => 1 / u),
  abs: /* @__PURE__ */ unary((u) => Math.abs(u), (u) => Math.sign(u)),
  entropy: /* @__PURE__ */ unary((u) => u && -u * Math.log(u), (u) => -Math.log(u) - 1),
  softplus: /* @__PURE__ */ unary(softplus, (u, value) => Math.exp(u - value)),
  relentropy([x, y], slopes) {
    slopes[0] = Math.log(x / y) + 1;
    slopes[1] = -x / y;
    return x < 0 || y < 0 ? NaN : x && x * Math.log(x / y);
  },
  max: /* @__PURE__ */ extreme(1),
  min: /* @__PURE__ */ extreme(-1),
  hypot(args, slopes) {
    let norm = Math.sqrt(args.reduce((sum, u) => sum + u * u, 0));
    if (!(norm > 1e-140 && norm < Infinity)) norm = nrm2(copyOf(args));
    for (let k = 0; k < args.length; k++) slopes[k] = args[k] && args[k] / norm;
    return norm;
  },
  logsumexp(args, slopes) {
    const top = args.reduce((a, b) => Math.max(a, b));
    const value = top + Math.log(args.reduce((sum, u) => sum + Math.exp(u - top), 0));
    args.forEach((u, k) => slopes[k] = Math.exp(u - value));
    return value;
  },
  logdet(args, slopes) {
    const n = Math.sqrt(args.length);
    const L = dense(n, n, args);
    const inverse = dense(n, n);
    try {
      potrf(L);
    } catch {
      return NaN;
    }
    let value = 0;
    for (let k = 0; k < args.length; k += n + 1) {
      value += 2 * Math.log(L.data[k]);
      inverse.data[k] = 1;
    }
    potrs(L, inverse);
    inverse.data.forEach((slope, k) => slopes[k] = slope);
    return value;
  },
} satisfies Record<string, Atom>;

export type AtomName = keyof typeof ATOMS;
