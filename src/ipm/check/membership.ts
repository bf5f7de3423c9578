// Whether a vector lies in the curved cones, to rounding.

import type { Cone, ProductCone, Side } from "../../cones/mod.ts";
import { maxAbs, zeros } from "../../linalg/mod.ts";
import { CLEARLY, ROUNDOFF } from "../../program/mod.ts";

/** Puts an entry that has no terms, and so is exactly zero, inside its cone. */
const NUDGE = 1e-150;

/**
 * A violation of size e at a curved boundary lets a vector stray sideways by sqrt(e). Anything
 * below this fraction, a hundred times sqrt(ROUNDOFF), may be such a stray.
 */
export const STRAY = 1e-5;

/**
 * Whether u is in the curved cones, or their duals, after a move towards the centre by the fraction
 * `shift` of its terms. A negative fraction asks for room to spare.
 */
export function isInCones(
  cone: ProductCone,
  side: Side,
  u: Float64Array,
  terms: Float64Array,
  shift: number,
): boolean {
  return conesWithout(cone, side, u, terms, shift).length === 0;
}

/** The curved cones in which that fails. */
export function conesWithout(
  cone: ProductCone,
  side: Side,
  u: Float64Array,
  terms: Float64Array,
  shift: number,
): Cone[] {
  if (cone.curved.length === 0) return [];
  const moved = towardsCentre(cone, side, u, terms, shift);
  // A move by entries need not lead inwards in a cone that is not symmetric, so u is tried too.
  return cone.curved.filter((part) =>
    shift > 0
      ? !part.isInterior(u, side) && !part.isInterior(moved, side)
      : !part.isInterior(moved, side) || !part.isInterior(u, side)
  );
}

/**
 * Where a certificate lies with respect to the curved cones. On a boundary it proves something only
 * if no part of it can be a stray, so one with such small entries counts as outside.
 */
export function placeInCones(
  cone: ProductCone,
  side: Side,
  u: Float64Array,
  terms: Float64Array,
): "inside" | "touching" | "outside" {
  const tightened = towardsCentre(cone, side, u, terms, -CLEARLY);
  const touched = cone.curved.filter((part) => !part.isInterior(tightened, side));
  if (touched.length === 0) return "inside";
  const loosened = towardsCentre(cone, side, u, terms, ROUNDOFF);
  const isClearCut = touched.every((part) => {
    const block = u.subarray(part.at, part.at + part.size);
    const least = STRAY * maxAbs(block);
    return part.isInterior(loosened, side) &&
      block.every((value) => value === 0 || Math.abs(value) >= least);
  });
  return isClearCut ? "touching" : "outside";
}

function towardsCentre(
  { identity, orthant, nonsymmetric, size }: ProductCone,
  side: Side,
  u: Float64Array,
  terms: Float64Array,
  shift: number,
): Float64Array {
  const moved = zeros(size);
  for (let i = orthant.size; i < size; i++) {
    moved[i] = u[i] + identity[i] * shift * terms[i];
  }
  const outside = nonsymmetric.filter((part) => part.missesFace(moved, side));
  for (let i = orthant.size; i < size; i++) moved[i] += identity[i] * NUDGE;
  for (const { at, size } of outside) moved.fill(NaN, at, at + size);
  return moved;
}
