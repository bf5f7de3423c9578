export { balanceCone, type Balancing } from "./balancing.ts";
export {
  type Cone,
  coneLength,
  type ConeSizes,
  curvedSizes,
  orthantOf,
  Scale,
  type Side,
} from "./cone.ts";
export { NonsymmetricCone } from "./nonsymmetric/nonsymmetric_cone.ts";
export { ProductCone } from "./product.ts";
export { SecondOrderCone } from "./second_order.ts";
export { SemidefiniteCone } from "./semidefinite.ts";
export type { Orthant } from "./orthant.ts";
