// The cones of a CBF file's VAR and CON, and the exponents that its power cones refer to.

import { quote } from "../../support/mod.ts";
import {
  DUAL_EXPONENTIAL,
  dualPower,
  EXPONENTIAL,
  type FileCone,
  NONNEGATIVE,
  NONPOSITIVE,
  power,
  rotated,
  secondOrder,
  ZERO,
} from "../cones.ts";
import type { Lines } from "../lines.ts";

/** The weights of each power cone, under "POW" and "POW*". */
export type PowerWeights = Map<string, number[][]>;

/** The cones that hold entry by entry, each with its relation to 0. "F" holds nothing. */
export const SCALAR_CONES = new Map<string, readonly [FileCone, string] | undefined>([
  ["F", undefined],
  ["L+", [NONNEGATIVE, ">="]],
  ["L-", [NONPOSITIVE, "<="]],
  ["L=", [ZERO, "=="]],
]);

/** Any other cone, by its name in capitals. */
export function curvedCone(
  name: string,
  size: number,
  weights: PowerWeights,
  lines: Lines,
): FileCone {
  if (name === "Q") return secondOrder(size);
  if (name === "QR") return size >= 2 ? rotated(size) : lines.fail("a QR cone needs two entries");
  if (name === "EXP" || name === "EXP*") {
    if (size !== 3) lines.fail(`an ${name} cone has 3 entries but this has ${size}`);
    return name === "EXP" ? EXPONENTIAL : DUAL_EXPONENTIAL;
  }

  const [, index, kind] = /^@(\d+):(POW\*?)$/.exec(name) ??
    lines.fail(`the cone ${quote(name)} is not supported`);
  const own = weights.get(kind)?.[Number(index)] ??
    lines.fail(`${quote(name)} is not among the ${kind}CONES above`);
  if (own.length === 1) return secondOrder(size);
  if (own.length !== 2 || size !== 3) {
    lines.fail(`${quote(name)} is not supported: a power cone must have 2 weights and 3 entries`);
  }
  const exponent = own[0] / (own[0] + own[1]);
  return kind === "POW" ? power(exponent) : dualPower(exponent);
}
