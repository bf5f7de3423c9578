// A geometric program whose objective is a weighted sum of logarithms. That is the logarithm of a
// product, and so a linear form in the logarithms of the variables.

import type { Budget } from "../../../support/mod.ts";
import type { Weighted } from "../../algebra/combination.ts";
import { isConstant, logOf } from "../../algebra/constants.ts";
import {
  constantOf,
  holdForm,
  type LinearForm,
  valueAt,
  withConstant,
} from "../../algebra/linear_form.ts";
import type { Site } from "../../algebra/site.ts";
import type { Constant } from "../../algebra/tape.ts";
import type { Tensor } from "../../algebra/tensor.ts";
import type { Builder } from "../../evaluation/builder.ts";
import type { Link } from "../../evaluation/instance.ts";
import type { Atom } from "../../functions/definition.ts";
import { LOG } from "../../functions/logarithms.ts";
import { refuse, WHOLE_MODEL } from "../../model_error.ts";
import type { Node } from "../../syntax/tree.ts";
import type { GeometricBuilder } from "./builder.ts";
import { requirePosynomial } from "./rules.ts";
import type { Signomial } from "./signomial.ts";

/** A signomial, or a logarithm. */
type Scalar = Signomial | LinearForm;

export class LogarithmicBuilder implements Builder<Scalar> {
  readonly budget: Budget;

  constructor(private readonly inner: GeometricBuilder) {
    this.budget = inner.budget;
  }

  combine(sum: Weighted<Scalar>, constant: Constant): Scalar {
    const items = sum.items.slice(0, sum.count);
    if (items.every(isLogarithm)) {
      return this.inner.rules.adder.combine(sum as Weighted<LinearForm>, constant);
    }
    refuseLogarithms(items);
    return this.inner.combine(sum as Weighted<Signomial>, constant);
  }

  valueAt(x: Scalar, logs: readonly number[]): number {
    return isLogarithm(x) ? valueAt(x, logs) : this.inner.valueAt(x, logs);
  }

  apply(atom: Atom, args: readonly (Scalar | Constant)[], site: Site): Scalar {
    refuseLogarithms(args);
    if (atom !== LOG) return this.inner.apply(atom, args as (Signomial | Constant)[], site);
    requirePosynomial(args[0] as Signomial, site.node);
    const { coefficient, exponents } = this.inner.rules.asMonomial(args[0] as Signomial, site.node);
    return withConstant(exponents, logOf(coefficient));
  }

  unknown(): Scalar {
    return this.inner.unknown();
  }

  constrain(link: Link, excess: Tensor<Scalar>): void {
    refuseLogarithms(excess.items);
    this.inner.constrain(link, excess as Tensor<Signomial>);
  }

  minimize(objective: Scalar | Constant, node: Node | undefined): void {
    if (!isLogarithm(objective)) return this.inner.minimize(objective, node);
    const { program } = this.inner.rules;
    // The weights are exponents of the program, and decide which way its bounds are pressed.
    const exponents = withConstant(objective, 0);
    holdForm(exponents);
    const product = { coefficient: 1, exponents };
    if (!program.mayBeMinimized(product)) refuse(node!, "it would maximize a posynomial");
    program.objective = {
      posynomial: [product],
      sign: 1,
      offset: constantOf(objective),
      isLogarithm: true,
    };
  }
}

function isLogarithm(item: Scalar | Constant): item is LinearForm {
  return !isConstant(item) && !Array.isArray(item);
}

function refuseLogarithms(items: readonly (Scalar | Constant)[]): void {
  if (items.some(isLogarithm)) {
    refuse(WHOLE_MODEL, "logarithms can only be added up in its objective");
  }
}
