// The same problem in worse variables, x = M (y - shift), and worse units. Every number here is a
// whole one or a power of two, so that the disguised data are exact and have the same answer.

import { fill, product, range, type Rows, times } from "./naive.ts";
import { fc, type Random } from "./property.ts";
import { identity } from "./terms.ts";

/** Powers of ten: of the shift, of the condition number of M, and of the objective's factor. */
export const SEVERITIES = fc.record({
  shift: fc.constantFrom(0, 0, 3, 6, 8, 9),
  condition: fc.constantFrom(0, 0, 2, 4, 6, 8),
  scale: fc.constantFrom(0, 0, -20, -12, -6, 6, 12, 20),
}, { noNullPrototype: true });

export interface Variables {
  M: Rows;
  shift: number[];
  scale: number;
}

export function worseVariables(
  n: number,
  severity: { shift: number; condition: number; scale: number },
  random: Random,
): Variables {
  // The block [[k, k + 1], [k - 1, k]] has determinant 1 and a condition number of about 4 k^2.
  const k = Math.round(10 ** (severity.condition / 2) / 2);
  const first = random.below(n - 1);
  const mixing = identity(n);
  if (severity.condition > 0) {
    mixing[first].splice(first, 2, k, k + 1);
    mixing[first + 1].splice(first, 2, k - 1, k);
  }
  const shear = fill(n, n, (i, j) => i === j ? 1 : i > j ? random.below(3) - 1 : 0);
  return {
    M: severity.condition > 0 ? product(shear, mixing, n) : mixing,
    shift: range(n).map(() => severity.shift && Math.round(10 ** severity.shift * random.normal())),
    scale: 2 ** Math.round(severity.scale * Math.log2(10)),
  };
}

export function originalVariables({ M, shift }: Variables, y: ArrayLike<number>) {
  return times(M, shift.map((value, j) => y[j] - value));
}
