// The quadratic form and the logarithm of the determinant.

import { cholesky, copyOf, nrm2, zeros } from "../../linalg/mod.ts";
import { formOf, type FormOrConstant, type LinearForm, ZERO_FORM } from "../algebra/linear_form.ts";
import type { Site } from "../algebra/site.ts";
import { describeShape, isSameShape, scalar } from "../algebra/tensor.ts";
import { WORK } from "../costs.ts";
import { logDeterminantTerm } from "../lowering/convex/curves.ts";
import { logDeterminant } from "../lowering/convex/log_determinant.ts";
import type { ConvexRules } from "../lowering/convex/rules.ts";
import { AFFINE, ANY_SIGN, CONCAVE } from "../lowering/convex/symbol_info.ts";
import { bordered, symmetricMatrix } from "../lowering/convex/symmetric_matrix.ts";
import { fail } from "../model_error.ts";
import { diagonalOf } from "./arrays.ts";
import {
  type AtomicFunction,
  type LanguageFunction,
  ONE_ARGUMENT,
  TWO_ARGUMENTS,
} from "./definition.ts";
import { LOG } from "./logarithms.ts";

/** Below this order a block of twice the order costs little, and its cone needs no line search. */
const LEAST_SMOOTH_ORDER = 5;
/** A start is clear of the domain's edge if its diagonal can lose this fraction. */
const CLEARLY_DEFINITE = 1e-6;

/** x'P x. A convex program takes it whole, in lowering/convex/quadratic_form.ts. */
export const QUADFORM: LanguageFunction = {
  name: "quadform",
  arity: TWO_ARGUMENTS,
  expand(call) {
    const [x, P] = call.arguments();
    if (x.shape.length !== 1 || !isSameShape(P.shape, [x.size, x.size])) {
      const found = `${describeShape(x.shape)} and ${describeShape(P.shape)}`;
      fail(call.node, `quadform needs a vector and a square matrix of its size but has ${found}`);
    }
    return call.quadraticForm(x, P);
  },
};

/** Concave on positive definite matrices. As an atom, its arguments are the n^2 entries. */
export const LOGDET: AtomicFunction = {
  name: "logdet",
  arity: ONE_ARGUMENT,
  expand(call) {
    const X = call.argument(0);
    // This fails unless X is square.
    diagonalOf(call, X);
    return scalar(call.apply(LOGDET, X.items));
  },

  extraWork: (entries) => WORK.inverse * entries ** 1.5,

  evaluate(entries, slopes) {
    const n = Math.sqrt(entries.length);
    const mirrored = entries.map((_, k) => entries[k % n * n + Math.floor(k / n)]);
    const lower = copyOf(lowerTriangle(mirrored, n));
    const gradient = zeros(lower.length);
    const value = logDeterminant(n, lower, gradient);
    for (let i = 0, k = 0; i < n; i++) {
      for (let j = 0; j <= i; j++) {
        slopes[i * n + j] = gradient[k++] / (i === j ? 1 : 2);
        slopes[j * n + i] = slopes[i * n + j];
      }
    }
    return value;
  },

  convex(args, site, rules) {
    const X = symmetricMatrix(rules, args, site.node);
    const n = Math.sqrt(X.length);
    const isSmooth = rules.preferredForm === "smooth" && n >= LEAST_SMOOTH_ORDER;
    return (isSmooth ? asSmoothTerm : byCones)(X, n, site, rules);
  },
};

/**
 * The term is of X + t I, with a row t = 0, so that t can start where that is positive definite.
 */
function asSmoothTerm(X: LinearForm[], n: number, { node }: Site, rules: ConvexRules): LinearForm {
  const { symbols, program, sum } = rules;
  const name = rules.domainRowName(node);
  const t = symbols.addAuxiliary(AFFINE, ANY_SIGN, node, (values) => shiftOf(copyOf(values), n), X);
  program.addEquality(t, name);
  const shifted = X.map((x, k) => k % (n + 1) === 0 ? formOf(sum.add(x, 1).add(t, 1).take()) : x);
  const entries = lowerTriangle(shifted, n);
  const term = symbols.addTerm(logDeterminantTerm(entries, n), CONCAVE, ANY_SIGN, node);
  program.deferredEdges.set(term.ids[0], () => program.addCone("semidefinite", X, name));
  return term;
}

function lowerTriangle<T>(entries: readonly T[], n: number): T[] {
  return entries.filter((_, k) => k % n <= k / n);
}

/** 0 for a matrix that is clearly positive definite, and otherwise enough to make it so. */
function shiftOf(X: Float64Array, n: number): number {
  const size = nrm2(X);
  for (let k = 0; k < X.length; k += n + 1) X[k] *= 1 - CLEARLY_DEFINITE;
  return cholesky(X, n) < 0 ? 0 : 2 * size || 1;
}

/**
 * logdet(X) is the largest sum of log Z_ii over lower triangular Z with [X, Z; Z', diag(Z)] >> 0.
 */
function byCones(X: LinearForm[], n: number, site: Site, rules: ConvexRules): FormOrConstant {
  const { node } = site;
  const Z = X.map((_, k) =>
    k % n <= k / n ? rules.symbols.addAuxiliary(AFFINE, ANY_SIGN, node) : ZERO_FORM
  );
  const entry = bordered(n, n, (k) => X[k], Z, (k) => k % (n + 1) === 0 ? Z[k] : ZERO_FORM);
  const entries = Array.from({ length: 4 * n * n }, (_, k) => entry(k));
  rules.program.addCone("semidefinite", entries, rules.domainRowName(node));

  const logs = Array.from({ length: n }, (_, i) => LOG.convex([Z[i * n + i]], site, rules));
  for (const log of logs) rules.sum.add(log, 1);
  return rules.sum.take();
}
