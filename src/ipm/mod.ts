export { optimize } from "./optimize.ts";
export type {
  Conflict,
  Ending,
  Figures,
  IterationInfo,
  Outcome,
  Settings,
  StopReason,
  Suspicion,
} from "./outcome.ts";
export type { Functions, Program, Recession } from "./program.ts";
export { QuadraticObjective } from "./quadratic.ts";
