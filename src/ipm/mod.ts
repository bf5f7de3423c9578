export { canPolish } from "./candidates/polishing.ts";
export { optimize } from "./driver/optimize.ts";
export { Resolver } from "./driver/warm_start.ts";
export { clip, plainBounds } from "./points/bounds.ts";
export { isInterrupted } from "./points/outcome.ts";
export type {
  Change,
  Conflict,
  Ending,
  Figures,
  Hint,
  IterationInfo,
  Outcome,
  Settings,
  Stop,
  StopReason,
} from "./points/outcome.ts";
