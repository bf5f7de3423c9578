// The first slacks and multipliers. Everything is measured in the problem's own units.

import { Scale } from "../../cones/mod.ts";
import { assign, axpy, dot, zeros } from "../../linalg/mod.ts";
import type { Hint } from "../points/outcome.ts";
import type { Iterate } from "./iterate.ts";
import type { NewtonSystem } from "./newton_system.ts";

/**
 * A least-squares point is moved into the cone by `overshoot` times as far as it is outside. Each
 * side then goes on until it has raised the gap by the share `evening`, which evens out its terms.
 * Curved cones are harder to follow from near their boundary.
 */
const IN_ORTHANT = { overshoot: 1.1, evening: 0.2 };
const IN_CURVED_CONES = { overshoot: 1.5, evening: 0.5 };
/** The first move is of at least this many units. */
const LEAST_SHIFT = 0.01;
/** A slack below this fraction of its row's unit counts as none. */
const THIN_SLACK = 1e-3;

/**
 * Mehrotra's start, for linear and quadratic programs: the least-squares slacks and multipliers,
 * moved into the cone by as much as they miss it.
 */
export function startByLeastSquares(at: Iterate, newton: NewtonSystem): void {
  const { point, s, cone, units, evaluation } = at;
  const { h, b } = at.program;
  const { identity, lambda } = cone;
  if (cone.degree === 0) return;
  for (let i = 0; i < s.length; i++) {
    s[i] = identity[i] * units.of.z[i];
    point.z[i] = identity[i] * units.objective / units.of.z[i];
  }
  cone.updateScaling(s, point.z);
  at.measureSizes();
  newton.factor();

  const [primal, dual, { z: rates }] = at.scratch;
  primal.x.fill(0);
  primal.y.set(b);
  primal.z.set(h);
  newton.kkt.solve(primal);
  if (!evaluation.evaluate(primal.x) || !evaluation.differentiate()) {
    at.evaluate();
    return;
  }
  dual.all.fill(0);
  assign(evaluation.gradient, dual.x, -1);
  newton.kkt.solve(dual);
  point.x.set(primal.x);
  point.y.set(dual.y);

  // Both are scaled, so lambda is the unit for each.
  const slacks = primal.z;
  const multipliers = dual.z;
  const { overshoot, evening } = cone.curved.length > 0 ? IN_CURVED_CONES : IN_ORTHANT;
  assign(slacks, slacks, -1);
  for (const [u, side] of [[slacks, "primal"], [multipliers, "dual"]] as const) {
    axpy(lambda, u, Math.max(LEAST_SHIFT, overshoot / cone.stepToBoundary(u, side, rates)));
  }
  const gap = dot(slacks, multipliers);
  const slackSum = dot(lambda, slacks);
  axpy(lambda, slacks, evening * gap / dot(lambda, multipliers));
  axpy(lambda, multipliers, evening * gap / slackSum);
  cone.scale(slacks, s, Scale.Transpose);
  cone.scale(multipliers, point.z, Scale.Inverse);
}

/** A central start, s o z = mu e, that keeps x, which may be the only known point of the domain. */
export function startAtPoint(at: Iterate): void {
  const { point, s, cone } = at;
  if (cone.degree === 0) return;
  // With s = 0, the residual is minus the slack that x leaves.
  at.measure();
  const distances = distancesFromApex(at);
  const mu = startingMu(at);
  for (let i = 0; i < s.length; i++) {
    const slack = startingSlack(at, i, distances[i]);
    s[i] = cone.identity[i] * slack;
    point.z[i] = cone.identity[i] * mu / slack;
  }
}

/**
 * An earlier optimum, drawn into the cone by this fraction of its units (Skajaa, Andersen and Ye).
 * With no multipliers, the rows that x leaves next to no room get one of unit size.
 */
export function drawIn(at: Iterate, { y, z, s }: Hint, fraction: number): void {
  const { point, cone, units: { of: { z: unit }, objective } } = at;
  if (y && z && s) {
    point.y.set(y);
    point.z.set(z);
    at.s.set(s);
  } else {
    point.all.fill(0, point.x.length);
    at.takeSlacksOfRows();
    at.s.fill(0, cone.orthant.size);
    for (let i = 0; i < cone.size; i++) {
      if (at.s[i] > fraction * unit[i]) continue;
      point.z[i] = cone.identity[i] * objective / unit[i];
      if (i >= cone.orthant.size) at.s[i] = cone.identity[i] * unit[i];
    }
  }
  for (let i = 0; i < cone.size; i++) {
    at.s[i] += fraction * cone.identity[i] * unit[i];
    point.z[i] += fraction * cone.identity[i] * objective / unit[i];
  }
}

/** For each row, the norm of the residual of its cone. */
function distancesFromApex({ residual, cone }: Iterate): Float64Array {
  const distances = zeros(cone.size);
  for (let i = 0; i < cone.orthant.size; i++) distances[i] = Math.abs(residual.z[i]);
  for (const { at, size } of cone.curved) {
    const block = residual.z.subarray(at, at + size);
    distances.fill(Math.sqrt(dot(block, block)), at, at + size);
  }
  return distances;
}

/** What one variable, moved by its own size, typically adds to the objective. */
function startingMu({ program, evaluation: { gradient }, size, units }: Iterate): number {
  const { kind } = program.functions;
  if (kind === "logarithmic") return 1;
  let sum = 0;
  let terms = 0;
  for (let j = 0; j < gradient.length; j++) {
    if (gradient[j] === 0) continue;
    sum += Math.abs(gradient[j]) * size.x[j];
    terms++;
  }
  return Math.max(units.objective, sum / terms || 0);
}

function startingSlack(at: Iterate, row: number, distance: number): number {
  const { kind, constraints } = at.program.functions;
  const unit = at.units.of.z[row];
  const room = -at.residual.z[row];
  if (kind === "logarithmic") return Math.max(room, unit);
  const ample = Math.max(distance, unit);
  // A large slack would hide how far a violated function has to fall, and slow that down.
  if (row < constraints && room < 0) return THIN_SLACK * ample;
  // A bound that holds may be what keeps x inside the domain, so it starts with no residual.
  if (row < at.cone.orthant.size && room > THIN_SLACK * unit) return room;
  return ample;
}
