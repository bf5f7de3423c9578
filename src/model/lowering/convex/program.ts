// A convex program while it is being collected: an objective and rows, as linear forms in symbols.

import type { Budget } from "../../../support/mod.ts";
import { type LinearForm, ZERO_FORM } from "../../algebra/linear_form.ts";
import { BYTES } from "../../costs.ts";
import type { Link } from "../../evaluation/instance.ts";
import type { Row, RowName } from "../lowered.ts";
import type { Symbols } from "./symbols.ts";

/** A form that is at most zero or zero, or the entries of a vector in a cone. */
export interface FormRow extends Row {
  readonly forms: readonly LinearForm[];
}

export type RowKind =
  | "nonlinear"
  | "orthant"
  | "secondOrder"
  | "semidefinite"
  | "exponential"
  | "power"
  | "equalities";

const GROUP_OF_KIND: Readonly<Record<RowKind, Row["group"]>> = {
  nonlinear: "nonlinear",
  orthant: "inequalities",
  secondOrder: "inequalities",
  semidefinite: "inequalities",
  exponential: "inequalities",
  power: "inequalities",
  equalities: "equalities",
};

export class ConvexProgram {
  objective = ZERO_FORM;
  readonly rows: Readonly<Record<RowKind, FormRow[]>> = {
    nonlinear: [],
    orthant: [],
    secondOrder: [],
    semidefinite: [],
    exponential: [],
    power: [],
    equalities: [],
  };
  /** The row of each entry of a link, unless that always holds. A matrix inequality has one row. */
  readonly rowsOf = new Map<Link, (FormRow | undefined)[]>();
  /** Of each power cone. */
  readonly exponents: number[] = [];
  /** The column of each symbol, which is set with the standard form. */
  columnOf: readonly number[] = [];
  /** By a term's argument: adds the row for its domain, should the term end up with no weight. */
  readonly deferredEdges = new Map<LinearForm, () => void>();

  constructor(readonly symbols: Symbols, readonly budget: Budget) {}

  addRow(kind: RowKind, forms: readonly LinearForm[], name?: RowName): FormRow {
    this.budget.reserve(BYTES.constraint, "its constraints");
    const row: FormRow = { group: GROUP_OF_KIND[kind], index: 0, name, forms };
    this.rows[kind].push(row);
    return row;
  }

  /** form <= 0 */
  addInequality(form: LinearForm, name?: RowName): FormRow {
    return this.addRow(this.symbols.hasTerms(form) ? "nonlinear" : "orthant", [form], name);
  }

  /** form = 0 */
  addEquality(form: LinearForm, name?: RowName): FormRow {
    return this.addRow("equalities", [form], name);
  }

  /** u^exponent v^(1 - exponent) >= |w| */
  addPowerCone(exponent: number, u: LinearForm, v: LinearForm, w: LinearForm): FormRow {
    this.exponents.push(exponent);
    return this.addRow("power", [u, v, w]);
  }

  /** The objective, then the left side of each nonlinear inequality. */
  smoothFunctions(): LinearForm[] {
    return [this.objective].concat(this.rows.nonlinear.map(({ forms }) => forms[0]));
  }
}
