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
} from "./standard_form/outcome.ts";
export type { Functions, Program, Recession } from "./standard_form/program.ts";
export { QuadraticObjective } from "./standard_form/quadratic.ts";
