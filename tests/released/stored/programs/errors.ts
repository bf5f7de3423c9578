// The class of what each kind of mistake throws.

import { compile, cp, cpl, dense, gp, ModelError, solve, sparse } from "@cvxedge/solver";
import { createHandler } from "@cvxedge/solver/http";
import { dot, ldl, potrf } from "@cvxedge/solver/linalg";

function thrownBy(mistake: () => unknown): unknown {
  try {
    mistake();
  } catch (error) {
    return error;
  }
}

function classOf(mistake: () => unknown): string {
  const error = thrownBy(mistake);
  const classes = Object.entries({ ModelError, TypeError, RangeError, SyntaxError });
  return classes.find(([, each]) => error instanceof each)?.[0] ?? "nothing";
}

function fieldsOf(error: unknown) {
  if (!(error instanceof ModelError)) return null;
  const { name, line, column, reason, message } = error;
  return { name, line, column, reason, message, isSyntaxError: error instanceof SyntaxError };
}

const LP = { c: [1], G: [[-1]], h: [0] };
const OWN = new Error("The caller's own");

function throwOwn(): never {
  throw OWN;
}

export function run() {
  const model = compile("param a[2]; variable x[2]; minimize sumsq(x - a)");
  return {
    sizesDisagree: classOf(() => cpl({ ...LP, h: [0, 0] })),
    dimsDisagree: classOf(() => cpl({ ...LP, dims: { q: [3] } })),
    termsDisagree: classOf(() => gp({ K: [2], F: [[1]], g: [0] })),
    notFinite: classOf(() => cpl({ ...LP, c: [NaN] })),
    unknownField: classOf(() => cpl({ ...LP, ...JSON.parse('{"nonsense": 1}') })),
    unknownOption: classOf(() => cpl(LP, JSON.parse('{"maxiter": 5}'))),
    optionOfWrongType: classOf(() => cpl(LP, JSON.parse('{"showProgress": "yes"}'))),
    optionOutOfRange: classOf(() => cpl(LP, { maxiters: -1 })),
    startOutsideDomain: classOf(() => cp({ x0: [0], F: () => null })),
    operatorWithoutSolver: classOf(() => cpl({ ...LP, G: () => {} })),
    denseOfWrongLength: classOf(() => dense(2, 2, [1, 2, 3])),
    tripletOutOfRange: classOf(() => sparse(1, 1, [1], [0], [1])),
    unknownKind: classOf(() => solve(JSON.parse('{"kind": "nonsense"}'))),
    tooLarge: classOf(() => compile("variable x[2e9]; minimize sum(x)").solve()),
    badLimit: classOf(() => createHandler({ maxSize: -1 })),
    lengthsDisagree: classOf(() => dot([1], [1, 2])),
    notDefinite: classOf(() => potrf(dense(1, 1, [-1]))),
    zeroPivot: classOf(() => ldl(dense(1, 1))),
    missingParam: classOf(() => model.solve()),
    unknownParam: classOf(() => model.solve({ a: [1, 2], nonsense: 1 })),
    paramOfWrongShape: classOf(() => model.solve({ a: [1, 2, 3] })),
    badSyntax: classOf(() => compile("variable x\nminimize (x")),
    notConvex: classOf(() => compile("variable x\nmaximize exp(x) + x").solve()),
    shapesDisagree: classOf(() => compile("variable x[2], y[3]\nx <= y").check()),
    undeclared: fieldsOf(thrownBy(() => compile("variable x\nminimize y"))),
    constructed: fieldsOf(new ModelError("a reason", "one\ntwo", 5)),
    passesThrough: [
      () => cp({ x0: [0], F: throwOwn }),
      () => cpl({ ...LP, kktsolver: throwOwn }),
      () => cpl(LP, { onIteration: throwOwn }),
    ].map((mistake) => thrownBy(mistake) === OWN),
  };
}

export const known = {
  undeclared: { name: "ModelError", line: 2, column: 10, isSyntaxError: true },
  constructed: { line: 2, column: 2 },
  passesThrough: [true, true, true],
};
