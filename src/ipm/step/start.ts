// The first slacks and multipliers. Everything is measured in the problem's own units.

import { Scale } from "../../cones/mod.ts";
import { assign, axpy, dot, zeros } from "../../linalg/mod.ts";
import type { Iterate } from "../iterate/iterate.ts";
import type { NewtonSystem } from "./newton_system.ts";

/**
 * Mehrotra's start, for linear and quadratic programs: the least-squares slacks and multipliers,
 * moved into the cone by as much as they miss it.
 */
export function startByLeastSquares(at: Iterate, newton: NewtonSystem): void {
  const { point, s, cone, units, program: { functions, h, b } } = at;
  const { identity, lambda } = cone;
  if (cone.degree === 0) return;
  for (let i = 0; i < s.length; i++) {
    s[i] = identity[i] * units.of.z[i];
    point.z[i] = identity[i] * units.objective / units.of.z[i];
  }
  cone.updateScaling(s, point.z);
  at.measureSizes();
  newton.factor();

  const primal = point.blank();
  const dual = point.blank();
  primal.y.set(b);
  primal.z.set(h);
  newton.kkt.solve(primal);
  if (!functions.evaluate(primal.x) || !functions.differentiate()) return void at.evaluate();
  assign(functions.gradient, dual.x, -1);
  newton.kkt.solve(dual);
  point.x.set(primal.x);
  point.y.set(dual.y);

  // Both are scaled, so lambda is the unit for each.
  const slacks = primal.z;
  const multipliers = dual.z;
  const rates = zeros(s.length);
  assign(slacks, slacks, -1);
  for (const u of [slacks, multipliers]) {
    axpy(lambda, u, Math.max(0.01, 1.5 / cone.stepToBoundary(u, rates)));
  }
  const gap = dot(slacks, multipliers);
  const slackSum = dot(lambda, slacks);
  axpy(lambda, slacks, 0.5 * gap / dot(lambda, multipliers));
  axpy(lambda, multipliers, 0.5 * gap / slackSum);
  cone.scale(slacks, s, Scale.Transpose);
  cone.scale(multipliers, point.z, Scale.Inverse);
}

/** A central start that keeps x, which may be the only known point of the domain. */
export function startAtPoint(at: Iterate): void {
  const { point: { x, z }, s, cone, units, residual, program: { functions } } = at;
  const { identity } = cone;
  if (cone.degree === 0) return;
  // With s = 0, the residual is minus the slack that x leaves.
  at.measure();
  const violation = residual.z;
  const needed = violation.map(Math.abs);
  for (const parts of [cone.secondOrder, cone.semidefinite]) {
    for (const { at: first, size } of parts) {
      const block = violation.subarray(first, first + size);
      needed.fill(Math.sqrt(dot(block, block)), first, first + size);
    }
  }
  let slope = 0;
  let terms = 0;
  for (let j = 0; j < x.length; j++) {
    if (functions.gradient[j] !== 0) {
      slope += Math.abs(functions.gradient[j]) * at.size.x[j];
      terms++;
    }
  }
  const logarithmic = functions.kind === "logarithmic";
  const mu = logarithmic ? 1 : Math.max(units.objective, slope / terms || 0);
  for (let i = 0; i < s.length; i++) {
    const unit = units.of.z[i];
    let slack = Math.max(needed[i], unit);
    if (logarithmic) slack = Math.max(-violation[i], unit);
    // A large slack would hide how far a violated function has to fall, and slow that down.
    else if (i < functions.values.length && violation[i] > 0) slack *= 1e-3;
    // A bound that holds may be what keeps x inside the domain, so it starts with no residual.
    else if (i < cone.orthant.size && -violation[i] > 1e-3 * unit) slack = needed[i];
    s[i] = identity[i] * slack;
    z[i] = identity[i] * mu / slack;
  }
}
