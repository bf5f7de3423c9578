/**
 * What keeps an iterate from being optimal, and so what the next step is for:
 *
 * - "gap": the ordinary step, which reduces the gap and the residuals together;
 * - "residuals": the gap is small enough, so hold it and remove the residuals;
 * - "stationarity": only the dual residual is left, so remove that alone.
 */
export type StepGoal = "gap" | "residuals" | "stationarity";

/** What the predictor tells the corrector. */
export interface Centring {
  /** The corrector aims at the point of the central path where s o z = target e. */
  readonly target: number;
  /** The fraction of the predictor's second-order term ds o dz that the corrector takes in. */
  readonly secondOrder: number;
  /** The fraction of the residuals that a full step along the corrector removes. */
  readonly removed: number;
}

/** A plain Newton step, for problems with no inequalities. */
export const NO_CENTRING: Centring = { target: 0, secondOrder: 0, removed: 1 };

/** The three parts of one iteration, all on the same factors. */
export interface StepRule {
  /** Solves for the affine-scaling direction, and chooses the centring from how far that can go. */
  predict(goal: StepGoal): Centring;
  /** Solves for the direction that the step will take. */
  correct(centring: Centring): void;
  /** Moves the iterate, and returns the step length, or 0 when no step can be taken. */
  step(): number;
}
