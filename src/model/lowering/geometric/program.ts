// A geometric program while it is being collected:
//
//     minimize a posynomial   subject to   posynomials <= 1,   monomials <= 1,   monomials = 1

import type { Budget } from "../../../support/mod.ts";
import { over, times } from "../../algebra/constants.ts";
import { symbolForm } from "../../algebra/linear_form.ts";
import type { Constant } from "../../algebra/tape.ts";
import { BYTES } from "../../costs.ts";
import type { Link } from "../../evaluation/instance.ts";
import type { Row, RowName } from "../lowered.ts";
import { isConstantTerm, type Monomial, type Signomial, valueOfSignomial } from "./signomial.ts";

/** A row, with the negative term of the constraint, whose size the others were divided by. */
export interface RatioRow extends Row {
  readonly divisor: Monomial;
}

/** The expression to minimize is sign posynomial^sign + offset, where the sign is 1 or -1. */
export interface Objective {
  readonly posynomial: Signomial;
  readonly sign: number;
  readonly offset: Constant;
  /** Whether it is log(posynomial) + offset instead. */
  readonly isLogarithm?: boolean;
}

export class GeometricProgram {
  objective: Objective = { posynomial: [], sign: 1, offset: 0 };
  /**
   * The left side of each row, by its group and its index. Only a nonlinear row has several terms.
   */
  readonly leftSides: Readonly<Record<Row["group"], Signomial[]>> = {
    nonlinear: [],
    inequalities: [],
    equalities: [],
  };
  readonly rows: RatioRow[] = [];
  /** The row of each entry of a link, unless that always holds. */
  readonly rowsOf = new Map<Link, (RatioRow | undefined)[]>();

  /** By variable, the numbers that it is compared with, which a logarithm would round. */
  readonly plainBounds = new Map<number, Constant[]>();

  /**
   * For each variable: 1 if it only bounds something from above, -1 from below, and otherwise 0.
   */
  private readonly boundSides: number[] = [];
  /** By such a variable, what it bounds. */
  private readonly bounded = new Map<number, readonly Signomial[]>();

  constructor(readonly budget: Budget) {}

  get variableCount(): number {
    return this.boundSides.length;
  }

  addVariable(): Signomial {
    const id = this.variableCount;
    this.boundSides.push(0);
    return [{ coefficient: 1, exponents: symbolForm(id) }];
  }

  /**
   * Records that a variable from `addVariable`, whose defining rows are now written, is an upper
   * (side 1) or a lower (side -1) bound. It equals what it bounds only if all else pushes it there.
   */
  markAsBound(variable: Signomial, side: number, of: readonly Signomial[]): void {
    this.budget.reserve(BYTES.symbol, "its expressions");
    const id = variable[0].exponents.ids[0];
    this.boundSides[id] = side;
    this.bounded.set(id, of);
  }

  /** The logarithms of the variables at x, with each bound equal to what it bounds. */
  valuesAsWritten(x: Float64Array): number[] {
    const logs = Array.from(x);
    for (const [id, of] of this.bounded) {
      const side = this.boundSides[id];
      const extreme = of.reduce(
        (best, u) => Math.max(best, side * valueOfSignomial(u, logs)),
        -Infinity,
      );
      logs[id] = Math.log(side * extreme);
    }
    return logs;
  }

  /** Whether making the term smaller pushes every bound in it towards what it bounds. */
  mayBeMinimized(term: Monomial): boolean {
    return this.tightensBounds(term, 1);
  }

  /** Whether making the term larger pushes every bound in it towards what it bounds. */
  mayBeMaximized(term: Monomial): boolean {
    return this.tightensBounds(term, -1);
  }

  /** Takes note of a constraint whose sides differ by `excess`, if that is a x - b. */
  noteBound(excess: Signomial): void {
    const constant = excess.find(isConstantTerm);
    const term = excess.find((each) => !isConstantTerm(each));
    if (excess.length !== 2 || !constant || !term) return;
    const { ids, weights } = term.exponents;
    if (ids.length !== 1 || weights[0] !== 1) return;
    const earlier = this.plainBounds.get(ids[0]) ?? [];
    earlier.push(over(times(constant.coefficient, -1), term.coefficient));
    this.plainBounds.set(ids[0], earlier);
  }

  addRow(group: Row["group"], leftSide: Signomial, divisor: Monomial, name?: RowName): RatioRow {
    const row = { group, index: this.leftSides[group].length, name, divisor };
    this.leftSides[group].push(leftSide);
    this.rows.push(row);
    return row;
  }

  private tightensBounds({ exponents }: Monomial, sense: number): boolean {
    const { ids, weights } = exponents;
    for (let k = 0; k < ids.length; k++) {
      if (sense * weights[k] * this.boundSides[ids[k]] < 0) return false;
    }
    return true;
  }
}
