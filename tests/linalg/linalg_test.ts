import {
  applyScaling,
  axpy,
  dense,
  diagonal,
  dot,
  gemm,
  gemv,
  ger,
  ldl,
  ldls,
  nrm2,
  potrf,
  potrs,
  scal,
  sparse,
  syev,
  symv,
  syrk,
  trsm,
} from "../../src/linalg/public.ts";
import { assert, assertClose } from "../support/assert.ts";
import {
  fill,
  inner,
  norm,
  orthogonal,
  plus,
  product,
  randomRows,
  range,
  type Rows,
  times,
  toDense,
  toRows,
  toSparse,
  transpose,
} from "../support/naive.ts";
import { fc, forAll, Random } from "../support/property.ts";

// Around the tile (4 by 3), the unblocked cut-offs (12, 16, 48) and the panel height (120).
const SIZE = fc.constantFrom(0, 1, 2, 3, 4, 5, 7, 12, 13, 17, 25, 49, 61, 123);
const TRANS = fc.constantFrom("N" as const, "T" as const);
const WEIGHT = fc.constantFrom(0, 1, -1, 0.3);
const mix = (A: Rows, alpha: number, B: Rows, beta: number) =>
  A.map((row, i) => plus(row.map((value) => alpha * value), B[i], beta));
const stored = (A: Rows, n: number, trans: "N" | "T") =>
  trans === "N" ? toDense(A, n) : toDense(transpose(A, n), A.length);
const withUpper = (A: Rows, upper: (i: number, j: number) => number) =>
  fill(A.length, A.length, (i, j) => j > i ? upper(i, j) : A[i][j]);
const triangle = (random: Random, n: number) =>
  fill(n, n, (i, j) => j > i ? 0 : i === j ? random.uniform(1, 2) : random.normal() / n);

Deno.test("level 1 agrees with plain loops", () => {
  forAll(SIZE, 30, (n, random) => {
    const u = random.normals(n);
    const v = random.normals(n);
    const sum = plus(v, u, 3);
    assertClose([dot(u, v), nrm2([...u])], [inner(u, v), norm(u)], 1e-13);
    axpy(u, v, 3);
    scal(-2, v);
    assertClose(v, sum.map((value) => -2 * value), 1e-14);
  });
});

Deno.test("nrm2 neither overflows nor underflows", () => {
  assertClose([nrm2([3e200, 4e200]) / 1e200, nrm2([3e-200, 4e-200]) / 1e-200, nrm2([0, 0])], [
    5,
    5,
    0,
  ], 1e-15);
});

Deno.test("gemv, symv and ger agree with plain loops", () => {
  forAll(fc.tuple(SIZE, SIZE, TRANS, WEIGHT, WEIGHT), 60, ([m, n, trans, alpha, beta], random) => {
    const A = randomRows(random, m, n, 0.5);
    const u = random.normals(n);
    const v = random.normals(m);
    const asStored = stored(A, n, trans);
    for (const matrix of [asStored, toSparse(toRows(asStored), asStored.cols)]) {
      const result = beta === 0 ? v.map(() => NaN) : v.slice();
      gemv(matrix, u, result, alpha, beta, trans);
      assertClose([result], mix([times(A, u)], alpha, [[...v]], beta), 1e-12);
    }
    const L = randomRows(random, n, n);
    const image = u.slice();
    const updated = toDense(A, n);
    symv(toDense(withUpper(L, () => NaN)), u, image, alpha, beta);
    assertClose(
      [image],
      mix([times(withUpper(L, (i, j) => L[j][i]), u)], alpha, [[...u]], beta),
      1e-12,
    );
    ger(v, u, updated, alpha);
    assertClose(toRows(updated), fill(m, n, (i, j) => A[i][j] + alpha * v[i] * u[j]), 1e-13);
  });
});

Deno.test("gemm and syrk agree with the triple loop", () => {
  function check(
    [m, n, k, transA, transB, alpha, beta]: readonly [
      number,
      number,
      number,
      "N" | "T",
      "N" | "T",
      number,
      number,
    ],
    random: Random,
  ) {
    const A = randomRows(random, m, k);
    const B = randomRows(random, k, n);
    const C = randomRows(random, m, n);
    const result = toDense(C, n);
    gemm(stored(A, k, transA), stored(B, n, transB), result, alpha, beta, transA, transB);
    assertClose(toRows(result), mix(product(A, B, n), alpha, C, beta), 1e-11);
    const S = randomRows(random, m, m);
    const lower = toDense(S);
    syrk(stored(A, k, transA), lower, alpha, beta, transA);
    assertClose(
      toRows(lower),
      withUpper(mix(product(A, transpose(A, k), m), alpha, S, beta), (i, j) => S[i][j]),
      1e-11,
    );
  }
  forAll(fc.tuple(SIZE, SIZE, SIZE, TRANS, TRANS, WEIGHT, WEIGHT), 50, check);
  // Past the depth and the width of a packed panel.
  check([5, 509, 259, "N", "T", 1, 1], new Random(1));
  check([509, 2, 3, "T", "N", 1, 1], new Random(2));
});

Deno.test("trsm undoes a triangular product on either side", () => {
  forAll(
    fc.tuple(SIZE, SIZE, TRANS, fc.constantFrom("L" as const, "R" as const)),
    50,
    ([n, k, trans, side], random) => {
      const L = triangle(random, n);
      const factor = trans === "N" ? L : transpose(L);
      const X = side === "L" ? randomRows(random, n, k) : randomRows(random, k, n);
      const B = side === "L"
        ? toDense(product(factor, X, k), k)
        : toDense(product(X, factor, n), n);
      trsm(toDense(withUpper(L, () => NaN)), B, 2, trans, side);
      assertClose(toRows(B), mix(X, 2, X, 0), 1e-11);
    },
  );
});

Deno.test("potrf and ldl recover planted factors, and their solves invert them", () => {
  forAll(SIZE, 30, (n, random) => {
    const L = triangle(random, n);
    const x = random.normals(n);
    const S = product(L, transpose(L));
    const factor = toDense(withUpper(S, () => 7));
    const b = Float64Array.from(times(S, x));
    const many = toDense(S);
    potrf(factor);
    potrs(factor, b);
    potrs(factor, many);
    assertClose([toRows(factor), b, toRows(many)], [
      withUpper(L, () => 7),
      x,
      fill(n, n, (i, j) => +(i === j)),
    ], 1e-10);

    const unit = L.map((row, i) => row.map((value) => value / row[i]));
    const d = range(n).map((i) => i % 3 === 2 ? -2 : 1.5);
    const K = product(unit.map((row) => row.map((value, j) => value * d[j])), transpose(unit));
    const F = toDense(K);
    const c = Float64Array.from(times(K, x));
    ldl(F);
    ldls(F, c);
    assertClose([toRows(F), c], [
      fill(n, n, (i, j) => j > i ? K[i][j] : i === j ? d[i] : unit[i][j]),
      x,
    ], 1e-10);
  });
});

Deno.test("syev recovers planted eigenvalues, repeated ones included", () => {
  forAll(
    fc.tuple(SIZE.filter((n) => n < 100), fc.constantFrom(1e-170, 1, 1e170)),
    30,
    ([n, scale], random) => {
      const Q = orthogonal(random, n);
      const spectrum = range(n).map(() => random.below(7) - 3).sort((a, b) => a - b);
      const vectors = dense(n, n);
      const S = product(transpose(Q), Q.map((row, k) => row.map((value) => value * spectrum[k])));
      assertClose(
        syev(toDense(withUpper(mix(S, scale, S, 0), () => NaN)), vectors).map((value) =>
          value / scale
        ),
        spectrum,
        1e-10,
      );
      const V = toRows(vectors);
      assertClose(
        product(transpose(V), product(S, V)),
        fill(n, n, (i, j) => i === j ? spectrum[i] : 0),
        1e-10,
      );
    },
  );
});

Deno.test("applyScaling is W as the contract defines it, in all four forms", () => {
  const r = [[2, 1], [0.5, 3]];
  const rti = [[3, -0.5], [-1, 2]].map((row) => row.map((value) => value / 5.5));
  const v = [1.25, 0.75];
  const [dnl, d] = [Float64Array.of(2), Float64Array.of(4)];
  const invert = (u: Float64Array) => u.map((value) => 1 / value);
  const W = {
    dnl,
    dnli: invert(dnl),
    d,
    di: invert(d),
    beta: [3],
    v: [Float64Array.from(v)],
    r: [toDense(r)],
    rti: [toDense(rti)],
  };
  const u = [1, 2, 3, 4, 5, 6, 6, 7];
  const U = [[5, 6], [6, 7]];
  const cone = times(fill(2, 2, (i, j) => 3 * (2 * v[i] * v[j] - (i !== j ? 0 : 1 - 2 * i))), [
    3,
    4,
  ]);
  for (const [trans, R] of [["N", transpose(r)], ["T", r]] as const) {
    const scaled = Float64Array.from(u).fill(NaN, 6, 7);
    applyScaling(W, scaled, trans);
    assertClose(scaled, [2, 8, ...cone, ...product(product(R, U), transpose(R)).flat()], 1e-13);
    applyScaling(W, scaled, trans, true);
    assertClose(scaled, u, 1e-13);
  }
});

Deno.test("sparse sorts triplets and sums duplicates, and diagonal copies", () => {
  const { rowStart, columns, values } = sparse(3, 3, [2, 0, 2, 2], [1, 2, 0, 1], [1, 2, 3, 4]);
  const d = [1, 2];
  const D = diagonal(d);
  d[0] = 9;
  assert.deepEqual([[...rowStart], [...columns], [...values], [...D.values]], [
    [0, 1, 1, 3],
    [2, 0, 1],
    [2, 3, 5],
    [1, 2],
  ]);
});

Deno.test("the routines name what is wrong with their operands", () => {
  const v = new Float64Array(2);
  assert.throws(() => gemv(dense(2, 3), v, v), /gemv: "u" has length 2 but needs length 3/);
  assert.throws(
    () => gemm(dense(2, 3), dense(2, 2), dense(2, 2)),
    /"B" is 2 by 2 but must be 3 by 2/,
  );
  assert.throws(() => axpy(v, [1, 2] as never), /"v" .* must be a Float64Array/);
  assert.throws(() => potrf(dense(2, 2, [1, 2, 2, 1])), {
    name: "RangeError",
    message: /pivot 1 .* not positive definite/,
  });
  assert.throws(() => ldl(dense(2, 2, [0, 1, 1, 0])), /pivot 0/);
  assert.throws(() => dense(2, 2, [1, 2, 3]), /"data" has 3 entries but 2 by 2 needs 4/);
  assert.throws(
    () => sparse(2, 2, [0], [2], [1]),
    /"j\[0\]" is 2 but must be a zero-based index below 2/,
  );
});
