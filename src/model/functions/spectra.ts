// The functions of a matrix's eigenvalues or singular values. Each is convex or concave in affine
// entries, and becomes a matrix inequality.

import { copyOf, EigenSolver, maxAbs, zeros } from "../../linalg/mod.ts";
import { formOf, type FormOrConstant, type LinearForm } from "../algebra/linear_form.ts";
import type { Site } from "../algebra/site.ts";
import type { Constant } from "../algebra/tape.ts";
import { describeShape, scalar, tabulate, type Tensor } from "../algebra/tensor.ts";
import { WORK } from "../costs.ts";
import type { ConvexRules } from "../lowering/convex/rules.ts";
import {
  AFFINE,
  ANY_SIGN,
  CONVEX,
  NONNEGATIVE,
  type Range,
} from "../lowering/convex/symbol_info.ts";
import { bordered, symmetricMatrix } from "../lowering/convex/symmetric_matrix.ts";
import { fail } from "../model_error.ts";
import { diagonalOf } from "./arrays.ts";
import {
  type Atom,
  type Call,
  type LanguageFunction,
  ONE_ARGUMENT,
  TWO_ARGUMENTS,
} from "./definition.ts";

/** An eigenvalue or a component below this share of the largest is a zero that a solve has left. */
const NULL_SHARE = 1e-9;

export const LAMBDA_MAX: LanguageFunction = {
  name: "lambda_max",
  arity: ONE_ARGUMENT,
  expand: (call) => scalar(call.apply(largestEigenvalue(ANY_SIGN), squareArgument(call, 0).items)),
};

export const LAMBDA_MIN: LanguageFunction = {
  name: "lambda_min",
  arity: ONE_ARGUMENT,
  expand(call) {
    const negated = squareArgument(call, 0).items.map((item) => call.times(item, -1));
    return scalar(call.times(call.apply(largestEigenvalue(ANY_SIGN), negated), -1));
  },
};

/** The sum of the singular values. */
export const NUCLEAR: LanguageFunction = {
  name: "nuclear",
  arity: ONE_ARGUMENT,
  expand(call) {
    const { shape, items } = call.argument(0);
    if (shape.length !== 2) {
      fail(call.node, `nuclear needs a matrix but has ${describeShape(shape)}`);
    }
    return scalar(call.apply(nuclearNorm(shape[0], shape[1]), items));
  },
};

/** x'P^-1 x, or for a matrix X the trace of X'P^-1 X, on positive definite P. */
export const MATRIX_FRAC: LanguageFunction = {
  name: "matrix_frac",
  arity: TWO_ARGUMENTS,
  expand(call) {
    const X = call.argument(0);
    const P = squareArgument(call, 1);
    if (X.shape.length > 2 || X.shape[0] !== P.shape[0]) {
      fail(
        call.node,
        `matrix_frac cannot take ${describeShape(X.shape)} with ${describeShape(P.shape)}`,
      );
    }
    return scalar(call.apply(matrixFraction(P.shape[0], X.shape[1] ?? 1), P.items.concat(X.items)));
  },
};

/** The trace of P^-1. */
export const TR_INV: LanguageFunction = {
  name: "tr_inv",
  arity: ONE_ARGUMENT,
  expand(call) {
    const { shape: [n], items } = squareArgument(call, 0);
    const identity = items.map((_, k) => k % (n + 1) === 0 ? 1 : 0);
    return scalar(call.apply(matrixFraction(n, n), items.concat(identity)));
  },
};

/** The largest singular value of X, which is the largest eigenvalue of [0, X; X', 0]. */
export function spectralNorm<S>(call: Call<S>, { shape: [m, n], items }: Tensor<S>): Tensor<S> {
  const dilation = tabulate<S>(
    [m + n, m + n],
    call.budget,
    bordered<S | Constant>(m, n, () => 0, items, () => 0),
  );
  return scalar(call.apply(largestEigenvalue(NONNEGATIVE), dilation.items));
}

function squareArgument<S>(call: Call<S>, k: number): Tensor<S> {
  const X = call.argument(k);
  // This fails unless X is square.
  diagonalOf(call, X);
  return X;
}

/** The least t with t I - X >> 0. */
function largestEigenvalue(range: Range): Atom {
  return {
    name: "lambda_max",
    extraWork: (entries) => WORK.eigenvectors * entries ** 1.5,

    evaluate(entries, slopes) {
      const n = Math.sqrt(entries.length);
      const { value, vector } = eigenpairs(n, (k) => entries[k]).reduce((a, b) =>
        b.value > a.value ? b : a
      );
      for (let k = 0; k < entries.length; k++) {
        slopes[k] = vector[Math.floor(k / n)] * vector[k % n];
      }
      return value;
    },

    convex(entries, site, rules) {
      const X = symmetricMatrix(rules, entries, site.node);
      const n = Math.sqrt(X.length);
      const t = rules.symbols.addAuxiliary(CONVEX, range, site.node);
      const slack = X.map((entry, k) =>
        k % (n + 1) === 0 ? rules.difference(t, entry) : rules.scale(entry, -1)
      );
      rules.program.addCone("semidefinite", slack);
      return t;
    },
  };
}

/** The least (trace U + trace V) / 2 with [U, X; X', V] >> 0. */
function nuclearNorm(m: number, n: number): Atom {
  return {
    name: "nuclear",
    extraWork: () => WORK.eigenvectors * (m + n) ** 3,

    // The eigenvalues of [0, X; X', 0] are the singular values with both signs.
    evaluate(entries, slopes) {
      const pairs = eigenpairs(m + n, bordered(m, n, () => 0, entries, () => 0));
      for (let k = 0; k < entries.length; k++) {
        slopes[k] = pairs.reduce(
          (sum, { value, vector }) =>
            sum + Math.sign(value) * vector[Math.floor(k / n)] * vector[m + k % n],
          0,
        );
      }
      return pairs.reduce((sum, { value }) => sum + Math.abs(value), 0) / 2;
    },

    convex(entries, site, rules) {
      const [U, V] = [m, n].map((order) => boundingMatrix(rules, order, site));
      addBordered(rules, U.entries, entries, V.entries, site, false);
      return rules.sum.add(U.trace, 1 / 2).add(V.trace, 1 / 2).take();
    },
  };
}

/** Of the entries of P, then of an m by n X: the least trace of T with [P, X; X', T] >> 0. */
function matrixFraction(m: number, n: number): Atom {
  return {
    name: "matrix_frac",
    extraWork: () => WORK.eigenvectors * m * m * (m + n),

    // With Y = P^-1 X, the gradient is -Y Y' in P and 2 Y in X.
    evaluate(args, slopes) {
      const X = args.slice(m * m);
      const Y = zeros(m * n);
      const pairs = eigenpairs(m, (k) => args[k]);
      const leastValue = NULL_SHARE * maxAbs(copyOf(pairs.map(({ value }) => value)));
      const leastComponent = Math.sqrt(NULL_SHARE) * maxAbs(copyOf(X));
      for (const { value, vector } of pairs) {
        for (let j = 0; j < n; j++) {
          const component = vector.reduce((sum, q, i) => sum + q * X[i * n + j], 0);
          if (value <= 0 && (value < -leastValue || Math.abs(component) > leastComponent)) {
            return NaN;
          }
          for (let i = 0; i < m && value > 0; i++) Y[i * n + j] += vector[i] * component / value;
        }
      }

      const rowOfY = (i: number): Float64Array => Y.subarray(i * n, (i + 1) * n);
      for (let k = 0; k < m * m; k++) {
        slopes[k] = -rowOfY(k % m).reduce((sum, y, j) => sum + y * Y[Math.floor(k / m) * n + j], 0);
      }
      for (let k = 0; k < Y.length; k++) slopes[m * m + k] = 2 * Y[k];
      return Y.reduce((sum, y, k) => sum + y * X[k], 0);
    },

    convex(args, site, rules) {
      const P = symmetricMatrix(rules, args.slice(0, m * m), site.node);
      const X = args.slice(m * m);
      const T = boundingMatrix(rules, n, site);
      addBordered(rules, P, X, T.entries, site, true);
      return T.trace;
    },
  };
}

/** Of the symmetric part of the matrix of order n with these entries. */
function eigenpairs(
  n: number,
  entry: (k: number) => number,
): { value: number; vector: Float64Array }[] {
  const solver = new EigenSolver(n);
  const vectors = zeros(n * n);
  solver.solve(
    zeros(n * n).map((_, k) => (entry(k) + entry(k % n * n + Math.floor(k / n))) / 2),
    vectors,
  );
  return Array.from(
    solver.values,
    (value, c) => ({ value, vector: vectors.subarray(c * n, (c + 1) * n) }),
  );
}

/** A symmetric matrix of new variables, whose trace bounds a convex function. */
function boundingMatrix(
  rules: ConvexRules,
  n: number,
  { node }: Site,
): { entries: LinearForm[]; trace: FormOrConstant } {
  const entries: LinearForm[] = [];
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < i; j++) entries.push(entries[j * n + i]);
    entries.push(rules.symbols.addAuxiliary(CONVEX, NONNEGATIVE, node));
    for (let j = i + 1; j < n; j++) {
      entries.push(rules.symbols.addAuxiliary(AFFINE, ANY_SIGN, node));
    }
  }
  for (let i = 0; i < n; i++) rules.sum.add(entries[i * (n + 1)], 1);
  return { entries, trace: rules.sum.take() };
}

/** Adds [U, X; X', V] >> 0. */
function addBordered(
  rules: ConvexRules,
  U: readonly LinearForm[],
  X: readonly FormOrConstant[],
  V: readonly LinearForm[],
  { node }: Site,
  holdsDomain: boolean,
): void {
  const [m, n] = [Math.sqrt(U.length), Math.sqrt(V.length)];
  const border = X.map((entry) => rules.affineArgument(formOf(entry), AFFINE, node));
  const entry = bordered(m, n, (k) => U[k], border, (k) => V[k]);
  const entries = Array.from({ length: (m + n) ** 2 }, (_, k) => entry(k));
  const name = holdsDomain ? rules.domainRowName(node) : undefined;
  rules.program.addCone("semidefinite", entries, name);
}
