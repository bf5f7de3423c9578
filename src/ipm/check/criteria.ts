import type { StartingNorms } from "../points/figures.ts";
import type { Settings } from "../points/outcome.ts";

/**
 * What a candidate is measured against. All of it is fixed when the solve starts, so that no
 * movement of x can earn an allowance.
 */
export interface Criteria {
  readonly settings: Settings;
  readonly norms: StartingNorms;
  /** The size of the objective and the gap at the start, up to 1. */
  readonly startingSize: number;
  /** The sizes that the data make natural for the objective and for each variable. */
  readonly objectiveUnit: number;
  readonly X: Float64Array;
  /** Whether the rows have lost their constants to a shift of x, but have kept their units. */
  readonly isShifted?: boolean;
}
