import { accumulate } from "../sparse/matrix.ts";
import { integers, integersOf } from "../workspace.ts";

/** The neighbours of node i are adjacent[start[i]..start[i + 1]). */
export interface Graph {
  readonly order: number;
  readonly start: Int32Array;
  readonly adjacent: Int32Array;
}

/** The graph of the symmetric pattern with entries (i[k], j[k]), without loops or repeats. */
export function graphOf(order: number, i: Int32Array, j: Int32Array): Graph {
  const start = integers(order + 1);
  for (let k = 0; k < i.length; k++) {
    start[i[k] + 1]++;
    start[j[k] + 1]++;
  }
  accumulate(start);

  // List each entry at both of its ends.
  const adjacent = integers(2 * i.length);
  const next = integersOf(start);
  for (let k = 0; k < i.length; k++) {
    adjacent[next[i[k]]++] = j[k];
    adjacent[next[j[k]]++] = i[k];
  }

  // Drop the loops and the repeats, in place. The storage of `next` is free to hold the marks.
  const seenFrom = next.fill(-1);
  let kept = 0;
  for (let node = 0, k = 0; node < order; node++) {
    seenFrom[node] = node;
    for (; k < start[node + 1]; k++) {
      const other = adjacent[k];
      if (seenFrom[other] !== node) adjacent[kept++] = other;
      seenFrom[other] = node;
    }
    start[node + 1] = kept;
  }
  return { order, start, adjacent };
}
