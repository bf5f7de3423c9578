// The standard form that every problem is brought to, and what round-off means for its data.

export { type Minorant, VANISHING } from "./minorant.ts";
export {
  type Curvature,
  type Evaluation,
  evaluationAt,
  type Functions,
  hasExactModel,
  type Program,
  type Recession,
} from "./program.ts";
export { QuadraticObjective } from "./quadratic.ts";
export * from "./roundoff.ts";
export { sizeTermsByDerivatives, TangentMinorant } from "./tangent_minorant.ts";
