// Stands in for @cvxedge/solver/linalg, which the bundle exports as one object.

import { linalg } from "@cvxedge/solver";

export const { axpy, dot, gemv, ger, potrf, potrs, syrk } = linalg;
