// The Hessian of a weighted sum of smooth terms. Term k adds c_k F_k' F_k, where c_k is its
// weighted second derivative. The total is kept as S + B'B: a term on a few variables is a dense
// block of the sparse matrix S, and a longer one is the row sqrt(c_k) F_k of B.

import { Hessian } from "../../../kkt/mod.ts";
import {
  BlockSum,
  entryCount,
  integers,
  integersOf,
  RowBuilder,
  rowRange,
  supportOf,
  zeros,
} from "../../../linalg/mod.ts";
import type { Budget } from "../../../support/mod.ts";
import { WORK } from "../../costs.ts";
import { Curve } from "./curves.ts";
import { LogDeterminantCurvature, triangleSize } from "./log_determinant.ts";
import type { TermList } from "./term_list.ts";
import type { TermLinearization } from "./term_minorant.ts";

/** A term on more variables than this is a row of B, as its block would fill S. */
const LARGEST_BLOCK = 12;

/** Where the terms go in S and B. */
interface Pattern {
  /** Block b is on the columns members[start[b]..start[b + 1]). */
  readonly start: number[];
  readonly members: number[];
  /** The block of each term that has one. */
  readonly blockOf: Int32Array;
  /** The rows of F that are rows of B. */
  readonly longRows: RowBuilder;
}

export class TermHessian {
  readonly hessian: Hessian;
  private readonly blocks: BlockSum;
  private readonly pattern: Pattern;
  /** Scratch space for the direction of a relative entropy's Hessian, by place in its block. */
  private direction = zeros(2);

  constructor(private readonly terms: TermList, private readonly budget: Budget) {
    const n = terms.F.cols;
    this.pattern = patternOf(terms);
    const { start, members, longRows } = this.pattern;
    this.blocks = new BlockSum(n, integersOf(start), integersOf(members), budget);
    this.hessian = new Hessian(n, this.blocks.matrix, longRows.build(n));
    this.hessian.version = 0;
  }

  update({ u, slopes, curvatures }: TermLinearization): void {
    const { blocks } = this;
    const { blockOf } = this.pattern;
    const { F, curve, parameter, scale } = this.terms;
    const { rowStart, values } = F;
    const valuesOfB = this.hessian.B.values;
    this.budget.spend(WORK.hessianCoefficient * values.length);

    this.hessian.version++;
    blocks.matrix.values.fill(0);
    let filled = 0;
    for (let k = 0; k < curve.length; k++) {
      if (!hasHessian(curve[k])) continue;
      const first = rowStart[k];
      const end = rowStart[k + 1];

      if (curve[k] === Curve.RelativeEntropy) {
        this.addRelativeEntropy(k, u, curvatures[k]);
      } else if (curve[k] === Curve.LogDeterminant) {
        const entries = rowRange(F, k, k + triangleSize(parameter[k]));
        const order = this.pattern.start[blockOf[k] + 1] - this.pattern.start[blockOf[k]];
        this.budget.spend(WORK.multiplyAdd * (entries.rows + order) * entryCount(entries));
        new LogDeterminantCurvature(parameter[k], slopes.subarray(k, k + entries.rows), scale[k])
          .addTo(blocks, blockOf[k], entries, curvatures[k]);
      } else if (end - first <= LARGEST_BLOCK) {
        blocks.addOuterProduct(blockOf[k], values, first, end, curvatures[k]);
      } else {
        const root = Math.sqrt(curvatures[k]);
        for (let p = first; p < end; p++) valuesOfB[filled++] = root * values[p];
      }
    }
  }

  /** The Hessian of u log(u / v) in (u, v) is d d' / u, with d = (1, -u / v). */
  private addRelativeEntropy(k: number, u: Float64Array, c: number): void {
    const { rowStart, columns, values } = this.terms.F;
    const { start, members, blockOf } = this.pattern;
    const first = start[blockOf[k]];
    const size = start[blockOf[k] + 1] - first;
    if (size > this.direction.length) this.direction = zeros(size);

    const { direction } = this;
    let own = rowStart[k];
    let partner = rowStart[k + 1];
    for (let place = 0; place < size; place++) {
      const column = members[first + place];
      direction[place] = own < rowStart[k + 1] && columns[own] === column ? values[own++] : 0;
      if (partner < rowStart[k + 2] && columns[partner] === column) {
        direction[place] -= values[partner++] * u[k] / u[k + 1];
      }
    }
    this.blocks.addOuterProduct(blockOf[k], direction, 0, size, c);
  }
}

/** The share of a partner or an entry is added with the term that it belongs to. */
function hasHessian(curve: number): boolean {
  return curve !== Curve.Linear && curve !== Curve.Partner && curve !== Curve.MatrixEntry;
}

function patternOf({ F, curve, parameter }: TermList): Pattern {
  const { rowStart, columns } = F;
  const start = [0];
  const members: number[] = [];
  const blockOf = integers(curve.length);
  let longEntries = 0;
  for (let k = 0; k < curve.length; k++) {
    const length = rowStart[k + 1] - rowStart[k];
    if (length > LARGEST_BLOCK && hasHessian(curve[k])) longEntries += length;
  }
  const longRows = new RowBuilder(longEntries);

  /** Whether columns[first..end) are those of the last block, as in the rows of a dense matrix. */
  function repeatsLastBlock(first: number, end: number): boolean {
    const last = start.at(-2);
    if (last === undefined || members.length - last !== end - first) return false;
    for (let p = first; p < end; p++) {
      if (members[last + p - first] !== columns[p]) return false;
    }
    return true;
  }

  for (let k = 0; k < curve.length; k++) {
    if (!hasHessian(curve[k])) continue;
    const first = rowStart[k];
    const end = rowStart[k + 1];

    if (curve[k] === Curve.RelativeEntropy) {
      members.push(...supportOf(F, k, k + 2));
    } else if (curve[k] === Curve.LogDeterminant) {
      for (const j of supportOf(F, k, k + triangleSize(parameter[k]))) members.push(j);
    } else if (end - first > LARGEST_BLOCK) {
      longRows.addRow(F, k);
      longRows.endRow();
    } else if (!repeatsLastBlock(first, end)) {
      for (let p = first; p < end; p++) members.push(columns[p]);
    }

    const hasNewBlock = members.length > start.at(-1)!;
    if (hasNewBlock) start.push(members.length);
    blockOf[k] = start.length - 2;
  }
  return { start, members, blockOf, longRows };
}
