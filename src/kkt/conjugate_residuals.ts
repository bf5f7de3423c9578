// Generalised conjugate residuals (Eisenstat, Elman and Schultz), preconditioned by the regularised
// factors. Each raised pivot is an error of rank one, which this removes in about one step where
// plain refinement would crawl.

import { assign, axpy, dot } from "../linalg/mod.ts";
import type { Budget } from "../support/mod.ts";
import type { Stacked } from "./stacked.ts";

const MOST_STEPS = 12;
/**
 * A step that leaves more than this fraction of the error is slow, and two of those end the search.
 */
const SLOW = 0.9;
const MOST_SLOW_STEPS = 2;
/**
 * An image below this fraction of the error belongs to a null direction, where K u = b has no u.
 */
const NULL_IMAGE = 1e-5;
/** A correction that removes less than this fraction of the error is not worth its risk. */
const LEAST_GAIN = 0.01;

/** A matrix K with approximate factors. */
export interface FactoredSystem {
  readonly kkt: { solve(b: Stacked): void };
  /** v -= K u */
  subtractProduct(u: Stacked, v: Stacked): void;
}

export class ConjugateResiduals {
  /** Corrections, and their weighted images under K, which are orthonormal. */
  private readonly corrections: Stacked[] = [];
  private readonly images: Stacked[] = [];

  constructor(
    private readonly system: FactoredSystem,
    private readonly weights: Float64Array,
    private readonly budget: Budget,
  ) {}

  /** Updates u and its error b - K u until the weighted norm of that is `enough`, or stalls. */
  improve(u: Stacked, error: Stacked, enough: number): void {
    const { weights } = this;
    let norm = weightedNorm(error.all, weights);
    let slowSteps = 0;
    for (let k = 0; norm > enough && k < MOST_STEPS && slowSteps < MOST_SLOW_STEPS; k++) {
      if (!this.extendBasis(k, error, NULL_IMAGE * norm)) return;
      const image = this.images[k].all;
      let step = 0;
      for (let i = 0; i < image.length; i++) step += image[i] * weights[i] * error.all[i];
      if (Math.abs(step) < LEAST_GAIN * norm) return;

      axpy(this.corrections[k].all, u.all, step);
      for (let i = 0; i < image.length; i++) error.all[i] -= step * image[i] / weights[i];
      const before = norm;
      norm = weightedNorm(error.all, weights);
      if (norm > SLOW * before) slowSteps++;
    }
  }

  /** Makes correction k from the error. False if what is new in its image is below `least`. */
  private extendBasis(k: number, error: Stacked, least: number): boolean {
    const { system, weights, corrections, images } = this;
    if (k === images.length) {
      this.budget.reserve(16 * weights.length, "its iterates");
      corrections.push(error.blank());
      images.push(error.blank());
    }
    const correction = corrections[k].all;
    const image = images[k].all;
    correction.set(error.all);
    system.kkt.solve(corrections[k]);
    image.fill(0);
    system.subtractProduct(corrections[k], images[k]);
    for (let i = 0; i < image.length; i++) image[i] *= -weights[i];

    for (let j = 0; j < k; j++) {
      const overlap = dot(images[j].all, image);
      axpy(images[j].all, image, -overlap);
      axpy(corrections[j].all, correction, -overlap);
    }
    const length = Math.sqrt(dot(image, image));
    if (!(length > least && length < Infinity)) return false;
    assign(image, image, 1 / length);
    assign(correction, correction, 1 / length);
    return true;
  }
}

/** |weights .* u|, in two partial sums that do not wait for each other. */
export function weightedNorm(u: Float64Array, weights: Float64Array): number {
  const n = u.length;
  let even = n % 2 === 1 ? (u[n - 1] * weights[n - 1]) ** 2 : 0;
  let odd = 0;
  for (let i = 0; i + 1 < n; i += 2) {
    const first = u[i] * weights[i];
    const second = u[i + 1] * weights[i + 1];
    even += first * first;
    odd += second * second;
  }
  return Math.sqrt(even + odd);
}
