export { type Cone, type ConeSizes, Scale } from "./cone.ts";
export { coneLength, ProductCone } from "./product.ts";
export { SecondOrderCone } from "./second_order.ts";
export { SemidefiniteCone } from "./semidefinite.ts";
