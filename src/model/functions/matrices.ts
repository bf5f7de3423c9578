// The quadratic form and the logarithm of the determinant.

import { dense } from "../../linalg/mod.ts";
import { potrf, potrs } from "../../linalg/public.ts";
import { type LinearForm, ZERO_FORM } from "../algebra/linear_form.ts";
import { describeShape, isSameShape, scalar } from "../algebra/tensor.ts";
import { WORK } from "../costs.ts";
import { AFFINE, ANY_SIGN } from "../lowering/convex/symbols.ts";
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

  // With X = L L', the value is 2 times the sum of log L_ii, and the gradient is the inverse of X.
  evaluate(entries, slopes) {
    const n = Math.sqrt(entries.length);
    const L = dense(n, n, entries);
    try {
      potrf(L);
    } catch {
      return NaN;
    }

    let value = 0;
    const inverse = dense(n, n);
    for (let k = 0; k < entries.length; k += n + 1) {
      value += 2 * Math.log(L.data[k]);
      inverse.data[k] = 1;
    }
    potrs(L, inverse);
    for (let k = 0; k < entries.length; k++) slopes[k] = inverse.data[k];
    return value;
  },

  // logdet(X) is the largest sum of log Z_ii over lower triangular Z with [X, Z; Z', diag(Z)] >> 0.
  convex(args, site, rules) {
    const { node } = site;
    const X = symmetricMatrix(rules, args, node);
    const n = Math.sqrt(X.length);

    const Z: LinearForm[] = [];
    for (let i = 0; i < n; i++) {
      for (let j = 0; j < n; j++) {
        Z.push(j <= i ? rules.symbols.addAuxiliary(AFFINE, ANY_SIGN, node) : ZERO_FORM);
      }
    }
    const entry = bordered(n, n, (k) => X[k], Z, (k) => k % (n + 1) === 0 ? Z[k] : ZERO_FORM);
    const entries = Array.from({ length: 4 * n * n }, (_, k) => entry(k));
    rules.program.addRow("semidefinite", entries, rules.domainRowName(node));

    const logs = Array.from({ length: n }, (_, i) => LOG.convex([Z[i * n + i]], site, rules));
    for (const log of logs) rules.sum.add(log, 1);
    return rules.sum.take();
  },
};
