// Rows that are multiples of each other bound one linear form. Only the tightest on each side is
// kept, and two sides that meet become an equality, since they leave no interior.

import { integers, zeros } from "../../../linalg/mod.ts";
import { LAST_DIGITS } from "../../../program/mod.ts";
import { Fate, type LinearRows } from "./linear_rows.ts";

/** A row, with its first coefficient. Divided by that, it bounds the form by `level`. */
interface Multiple {
  readonly r: number;
  readonly scale: number;
  readonly level: number;
}

/** The rows that are kept for one form. */
interface Form {
  readonly first: Multiple;
  lower?: Multiple;
  upper?: Multiple;
  equal?: Multiple;
}

/** An inequality that is kept as an equality, and its opposite, which is `ratio` times it. */
export interface Pair {
  readonly row: number;
  readonly opposite: number;
  readonly ratio: number;
}

/** An odd number whose multiples scatter well, for hashing. */
const SCATTER = 0x9e3779b1;
const single = /* @__PURE__ */ new Float32Array(1);
const singleBits = /* @__PURE__ */ new Int32Array(single.buffer);

/** Drops the repeated rows, and returns the pairs. Fixed variables do not count. */
export function mergeRepeatedRows(rows: LinearRows, isFixed: Int32Array): Pair[] {
  const forms = new Map<number, Form>();
  const pairs: Pair[] = [];
  const scales = zeros(rows.count);
  const multipleOf = (r: number): Multiple => ({
    r,
    scale: scales[r],
    level: rows.rest[r] / scales[r],
  });
  function add(form: Form, row: Multiple): void {
    if (form.equal) dropIfHolds(rows, row, form.equal.level);
    else if (rows.isEquality(row.r)) addEquality(rows, form, row);
    else addInequality(rows, form, row, pairs);
  }

  // An open table of one more than the first row with each hash.
  const bits = 33 - Math.clz32(rows.count);
  const table = integers(2 ** bits);
  const hashes = integers(rows.count);
  for (let r = 0; r < rows.count; r++) {
    if (rows.fate[r] !== Fate.Kept) continue;
    hashes[r] = hashRow(rows, r, isFixed, scales);
    if (scales[r] === 0) continue;
    let at = hashes[r] >>> (32 - bits);
    while (table[at] && hashes[table[at] - 1] !== hashes[r]) at = (at + 1) % table.length;
    table[at] ||= r + 1;
    const first = table[at] - 1;
    if (first === r) continue;

    const row = multipleOf(r);
    const form = forms.get(first) ?? { first: multipleOf(first) };
    if (!areParallel(rows, isFixed, form.first, row)) continue;
    if (!forms.has(first)) add(form, form.first);
    forms.set(first, form);
    add(form, row);
  }
  return pairs;
}

/** A hash that the multiples of a row share. Sets scales[r] to its first coefficient. */
function hashRow(rows: LinearRows, r: number, isFixed: Int32Array, scales: Float64Array): number {
  const { columns, values } = rows.matrixOf(r);
  let hash = 0;
  for (let k = rows.start(r), end = rows.end(r); k < end; k++) {
    if (isFixed[columns[k]] || values[k] === 0) continue;
    scales[r] ||= values[k];
    // Single precision hides the round-off of the quotients.
    single[0] = values[k] / scales[r];
    hash = Math.imul(Math.imul(hash ^ singleBits[0], SCATTER) + columns[k], SCATTER);
    hash ^= hash >>> 15;
  }
  return hash;
}

function addEquality(rows: LinearRows, form: Form, row: Multiple): void {
  form.equal = row;
  if (form.lower) dropIfHolds(rows, form.lower, row.level);
  if (form.upper) dropIfHolds(rows, form.upper, row.level);
}

function addInequality(rows: LinearRows, form: Form, row: Multiple, pairs: Pair[]): void {
  const side = row.scale > 0 ? "upper" : "lower";
  const rival = form[side];
  const isTighter = !rival || Math.sign(row.scale) * (row.level - rival.level) < 0;
  if (rival) rows.drop(isTighter ? rival.r : row.r);
  if (isTighter) form[side] = row;

  const { lower, upper } = form;
  if (!lower || !upper || upper.level - lower.level > LAST_DIGITS * Math.abs(upper.level)) return;
  if (!dropIfHolds(rows, lower, upper.level)) return;
  rows.fate[upper.r] = Fate.Paired;
  form.equal = upper;
  pairs.push({ row: upper.r, opposite: lower.r, ratio: lower.scale / upper.scale });
}

/** Drops a row that holds when its form has this value, and says whether it did. */
function dropIfHolds(rows: LinearRows, { r, scale, level }: Multiple, value: number): boolean {
  const miss = scale * (value - level);
  const terms = Math.abs(scale) * (Math.abs(value) + Math.abs(level));
  const holds = rows.excuse(r, rows.isEquality(r) ? Math.abs(miss) : miss, terms);
  if (holds) rows.drop(r);
  return holds;
}

function areParallel(rows: LinearRows, isFixed: Int32Array, a: Multiple, b: Multiple): boolean {
  const M = rows.matrixOf(a.r);
  const N = rows.matrixOf(b.r);
  const endOfA = rows.end(a.r);
  const endOfB = rows.end(b.r);
  for (let p = rows.start(a.r), q = rows.start(b.r);; p++) {
    while (p < endOfA && (isFixed[M.columns[p]] || M.values[p] === 0)) p++;
    while (q < endOfB && (isFixed[N.columns[q]] || N.values[q] === 0)) q++;
    if (p === endOfA || q === endOfB) return p === endOfA && q === endOfB;
    const entry = M.values[p] / a.scale;
    const difference = Math.abs(entry - N.values[q] / b.scale);
    if (M.columns[p] !== N.columns[q] || difference > LAST_DIGITS * Math.abs(entry)) return false;
    q++;
  }
}
