"""Times CVXOPT on one workload, read as JSON from standard input, and prints one line of JSON.

Callbacks are vectorised with numpy. Where a matrix could be dense or sparse, both forms are timed
and the faster one counts.
"""

import json
import statistics
import sys
import time

import numpy as np
import scipy.linalg
from cvxopt import matrix, solvers, spdiag, spmatrix

solvers.options["show_progress"] = False


def array_of(dense):
    return np.array(dense["data"], float).reshape(dense["cols"], dense["rows"]).T


def sparse_of(rows):
    return spmatrix([float(v) for v in rows["v"]], rows["i"], rows["j"], (rows["rows"], rows["cols"]))


def column(values):
    return matrix(np.array(values, float))


def flat(x):
    return np.asarray(x).ravel()


def objective(x0, evaluate):
    """A cp callback from evaluate(x) -> (value, gradient, hessian()), or None outside the domain."""

    def F(x=None, z=None):
        if x is None:
            return 0, matrix(x0)
        at = evaluate(flat(x))
        if at is None:
            return None
        f, Df = float(at[0]), matrix(at[1], (1, len(x0)))
        return (f, Df) if z is None else (f, Df, at[2](z[0]))

    return F


def diagonal(values):
    return lambda weight: spdiag(matrix(weight * values()))


def gram(A, weights):
    def hessian(weight):
        scaled = A * np.sqrt(weight * weights())[:, None]
        return matrix(scaled.T @ scaled)

    return hessian


def geometric(K, F, G):
    g, h = column(F["rhs"]), column(G["rhs"])
    forms = [(sparse_of(F), sparse_of(G)), (matrix(sparse_of(F)), matrix(sparse_of(G)))]
    return [lambda form=form: solvers.gp(K, form[0], g, form[1], h) for form in forms]


def floor_planning(area, G, asArrays):
    area, n = np.array(area), G["cols"]
    k = np.arange(len(area))
    w, h = n - 2 * len(area) + k, n - len(area) + k
    c, rhs, x0 = column([1, 1] + [0] * (n - 2)), column(G["rhs"]), column(np.arange(n) >= h[0])
    rows, columns, heights = matrix(np.r_[k, k]), matrix(np.r_[w, h]), matrix(h)

    def callback(form):
        def F(x=None, z=None):
            if x is None:
                return len(area), x0
            x = flat(x)
            if x[h].min() <= 0:
                return None
            width = area / x[h]
            f = matrix(width - x[w])
            Df = form(spmatrix(matrix(np.r_[-np.ones(len(area)), -width / x[h]]), rows, columns, (len(area), n)))
            if z is None:
                return f, Df
            return f, Df, form(spmatrix(matrix(2 * flat(z) * width / x[h] ** 2), heights, heights, (n, n)))

        return F

    forms = [matrix] if asArrays else [matrix, lambda M: M]
    return [lambda form=form, M=form(sparse_of(G)): solvers.cpl(c, callback(form), M, rhs) for form in forms]


def analytic_centering(A, b):
    A, b = matrix(array_of(A)), column(b)

    def evaluate(x):
        return None if x.min() <= 0 else (-np.log(x).sum(), -1 / x, diagonal(lambda: x**-2))

    return [lambda: solvers.cp(objective(np.ones(A.size[1]), evaluate), A=A, b=b)]


def box_barrier(x):
    room = 1 - x * x
    return None if room.min() <= 0 else (-np.log(room).sum(), 2 * x / room, diagonal(lambda: box_curvature(x)))


def box_curvature(x):
    return 2 * (1 + x * x) / (1 - x * x) ** 2


def centering_with_cones(G, h, dims):
    G, h = matrix(array_of(G)), column(h)
    return [lambda: solvers.cp(objective(np.zeros(G.size[1]), box_barrier), G, h, dims)]


def entropy_flow(A):
    b, A = column(A["rhs"]), sparse_of(A)

    def evaluate(x):
        if x.min() <= 0:
            return None
        log = np.log(x)
        return x @ log, log + 1, diagonal(lambda: 1 / x)

    return [lambda: solvers.cp(objective(np.ones(A.size[1]), evaluate), A=A, b=b)]


def robust_least_squares(A, b, rho):
    A, b = array_of(A), np.array(b)

    def evaluate(x):
        residual = A @ x - b
        root = np.sqrt(rho + residual**2)
        return root.sum(), A.T @ (residual / root), gram(A, lambda: rho / root**3)

    return [lambda: solvers.cp(objective(np.zeros(A.shape[1]), evaluate))]


def logistic_regression(A):
    A = array_of(A)

    def evaluate(x):
        u = A @ x
        p = 1 / (1 + np.exp(-u))
        return np.logaddexp(0, u).sum(), A.T @ p, gram(A, lambda: p * (1 - p))

    return [lambda: solvers.cp(objective(np.zeros(A.shape[1]), evaluate))]


def least_squares_in_a_box(A, b):
    A, b = array_of(A), np.array(b)

    def evaluate(x):
        barrier = box_barrier(x)
        if barrier is None:
            return None
        residual = A @ x - b

        def hessian(weight):
            D = box_curvature(x)

            def H(u, v, alpha=1.0, beta=0.0):
                u = flat(u)
                flat(v)[:] = beta * flat(v) + alpha * weight * (A.T @ (A @ u) + D * u)

            return H

        return residual @ residual / 2 + barrier[0], A.T @ residual + barrier[1], hessian

    def kktsolver(x, z, W):
        root = box_curvature(flat(x)) ** -0.5
        B = A * root
        factor = scipy.linalg.cho_factor(np.eye(len(b)) + B @ B.T, check_finite=False)

        def solve(bx, by, bz):
            u = root * flat(bx)
            flat(bx)[:] = root * (u - B.T @ scipy.linalg.cho_solve(factor, B @ u, check_finite=False)) / z[0]

        return solve

    return [lambda: solvers.cp(objective(np.zeros(A.shape[1]), evaluate), kktsolver=kktsolver)]


def measure(solve):
    result, times, end = solve(), [], time.perf_counter() + 1
    while len(times) < 3 or time.perf_counter() < end:
        start = time.perf_counter()
        solve()
        times.append(1000 * (time.perf_counter() - start))
    return {"milliseconds": statistics.median(times), "status": result["status"], "objective": result["primal objective"]}


request = json.load(sys.stdin)
measured = [measure(solve) for solve in globals()[request["builder"]](**request["data"])]
print(json.dumps(min(measured, key=lambda each: (each["status"] != "optimal", each["milliseconds"]))))
