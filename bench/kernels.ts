// The dense kernels beside a plain unit-stride triple loop.

import { dense, type DenseMatrix, gemm, potrf, syrk, trsm } from "../src/linalg/public.ts";
import { Random } from "./random.ts";
import { printTable, warmMedians } from "./timing.ts";

export interface Kernel {
  readonly name: string;
  readonly flops: number;
  run(): void;
}

/** C += A B, with the innermost loop running down a column. */
function tripleLoop(n: number, A: Float64Array, B: Float64Array, C: Float64Array): void {
  for (let j = 0; j < n; j++) {
    for (let k = 0; k < n; k++) {
      const factor = B[k + j * n];
      const from = k * n;
      const to = j * n;
      for (let i = 0; i < n; i++) C[to + i] += factor * A[from + i];
    }
  }
}

/** The triple loop comes first. */
export function kernels(n: number): Kernel[] {
  const random = new Random(n);
  const A = dense(n, n, random.normals(n * n));
  const B = dense(n, n, random.normals(n * n));
  const C = dense(n, n);
  const S = dense(n, n);
  const L = dense(n, n);
  syrk(A, S);
  for (let i = 0; i < n; i++) S.data[i * (n + 1)] += n;
  L.data.set(S.data);
  potrf(L);
  /** A fresh copy for a routine that works in place. */
  function copyOf(M: DenseMatrix): DenseMatrix {
    C.data.set(M.data);
    return C;
  }
  return [
    {
      name: "triple loop",
      flops: 2 * n ** 3,
      run: () => tripleLoop(n, A.data, B.data, C.data.fill(0)),
    },
    { name: "gemm", flops: 2 * n ** 3, run: () => gemm(A, B, C) },
    { name: "syrk", flops: n * n * (n + 1), run: () => syrk(A, C) },
    { name: "trsm", flops: n ** 3, run: () => trsm(L, copyOf(B)) },
    { name: "potrf", flops: n ** 3 / 3, run: () => potrf(copyOf(S)) },
  ];
}

export function compareKernels(): void {
  const all = kernels(500);
  const rates = warmMedians(all.map(({ run }) => run), 500).map((time, k) =>
    all[k].flops / time / 1e6
  );
  printTable(
    ["order 500", "GFLOP/s", "over the triple loop"],
    all.map(({ name }, k) => [name, rates[k], rates[k] / rates[0]]),
  );
}
