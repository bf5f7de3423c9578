// Where the solve of a convex program starts. It must be inside the domain of every term.

import { zeros } from "../../../linalg/mod.ts";
import { valueOf } from "../../algebra/tape.ts";
import { Curve } from "./curves.ts";
import { termValue } from "./symbol_values.ts";
import type { SymbolInfo } from "./symbol_info.ts";
import type { Symbols } from "./symbols.ts";
import type { TermList } from "./term_list.ts";

/** Newton's method takes about one step for each unit by which an exponent is too large. */
const LARGEST_EXPONENT = 10;
/** Lowering one exponent may raise another. */
const MOST_SWEEPS = 4;
/** A variable goes at most this fraction of the way to the end of its range. */
const MOST_OF_RANGE = 1 - 1e-6;

/** Every symbol gets a value in order, as each depends only on those before it. */
export function startingPoint(symbols: Symbols, columnOf: Int32Array, count: number): Float64Array {
  const values = zeros(columnOf.length);
  const x = zeros(count);
  for (let id = 0; id < values.length; id++) {
    const info = symbols.all[id];
    values[id] = info.curve === undefined
      ? startOfVariable(info, info.guess?.(symbols.operandValues(id, values)) ?? 0)
      : termValue(symbols, id, values);
    if (columnOf[id] >= 0) x[columnOf[id]] = values[id];
  }
  return x;
}

/**
 * Moves x so that no exp has a large argument. A start of 1 means nothing to the user, and
 * exp(730 x) overflows there. The method needs no feasible start, so only ranges and domains hold x
 * back.
 */
export function lowerExponents(
  x: Float64Array,
  terms: TermList,
  variables: readonly SymbolInfo[],
): void {
  const { F: { rowStart, columns, values }, g, curve } = terms;
  for (let sweep = 0, hasMoved = true; sweep < MOST_SWEEPS && hasMoved; sweep++) {
    hasMoved = false;
    for (let k = 0; k < g.length; k++) {
      if (curve[k] !== Curve.Exp) continue;
      let u = g[k];
      for (let p = rowStart[k]; p < rowStart[k + 1]; p++) u += values[p] * x[columns[p]];
      if (!(u > LARGEST_EXPONENT)) continue;

      // Each variable takes the same fraction of what it can, and none need do more than all of it.
      const falls = values.slice(rowStart[k], rowStart[k + 1]).map((weight, p) => {
        const j = columns[rowStart[k] + p];
        const room = weight && Math.abs(weight * (x[j] - endOfRange(variables[j], weight < 0)));
        return Math.min(u, MOST_OF_RANGE * room);
      });
      const fraction = Math.min(1, (u - 1) / falls.reduce((sum, fall) => sum + fall, 0));
      falls.forEach((fall, p) => {
        if (fall > 0) x[columns[rowStart[k] + p]] -= fraction * fall / values[rowStart[k] + p];
      });
      hasMoved = true;
    }
  }
}

function endOfRange({ low, high, domainLow, domainHigh }: SymbolInfo, isUpper: boolean): number {
  const floor = Math.max(valueOf(low), domainLow);
  const ceiling = Math.min(valueOf(high), domainHigh);
  if (floor < ceiling) return isUpper ? ceiling : floor;
  return isUpper ? domainHigh : domainLow;
}

/** Inside the variable's domain and, where the two overlap, inside its range. */
function startOfVariable({ low, high, domainLow, domainHigh }: SymbolInfo, guess: number): number {
  const floor = Math.max(valueOf(low), domainLow);
  const ceiling = Math.min(valueOf(high), domainHigh);
  if (floor < ceiling) return moveInside(guess, floor, ceiling);
  return moveInside(guess, domainLow, domainHigh);
}

/** The guess if low < guess < high, and otherwise a point inside, by the end that it missed. */
function moveInside(guess: number, low: number, high: number): number {
  if (guess > low && guess < high) return guess;

  const isTooHigh = guess >= high;
  if (low > -Infinity && !isTooHigh) return low + marginAt(low, high - low);
  if (high < Infinity) return high - marginAt(high, high - low);
  return 0;
}

/** The size of the end itself, or 1 at zero, but no farther than the middle of the interval. */
function marginAt(end: number, width: number): number {
  return Math.min(width / 2, Math.abs(end) || 1);
}
