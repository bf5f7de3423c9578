export { optimize } from "./driver/optimize.ts";
export { type Minorant, VANISHING } from "./program/minorant.ts";
export type {
  Conflict,
  Ending,
  Figures,
  Hint,
  IterationInfo,
  Outcome,
  Settings,
  Stop,
  StopReason,
} from "./program/outcome.ts";
export {
  type Curvature,
  type Evaluation,
  evaluationAt,
  type Functions,
  hasExactModel,
  type Program,
  type Recession,
} from "./program/program.ts";
export { QuadraticObjective } from "./program/quadratic.ts";
export { sizeTermsByDerivatives, TangentMinorant } from "./program/tangent_minorant.ts";
