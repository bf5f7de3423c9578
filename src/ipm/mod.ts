export { optimize } from "./optimize.ts";
export type {
  Conflict,
  Ending,
  Figures,
  IterationInfo,
  Outcome,
  Settings,
  Stop,
  StopReason,
  Suspicion,
} from "./standard_form/outcome.ts";
export type { Functions, Program, Recession } from "./standard_form/program.ts";
export { QuadraticObjective } from "./standard_form/quadratic.ts";
export { type Minorant, VANISHING } from "./standard_form/minorant.ts";
export type { Substitution } from "./standard_form/substitution.ts";
export { sizeTermsByDerivatives, TangentMinorant } from "./standard_form/tangent_minorant.ts";
export { hasExactModel } from "./standard_form/program.ts";
