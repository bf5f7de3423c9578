// Builds a geometric program. A scalar is a sum of signed monomials; a sum under a power, a maximum
// or a minimum is replaced by a new variable that bounds it from the side on which it is pushed.

import type { Outcome } from "../../../ipm/mod.ts";
import { copyOf, integersOf, RowBuilder, zeros } from "../../../linalg/mod.ts";
import { LogSumExps } from "../../../problem/mod.ts";
import type { Budget } from "../../../support/mod.ts";
import { Combination, type Site, siteKey } from "../../algebra/combination.ts";
import type { AtomName } from "../../functions/atoms.ts";
import type { Builder, Link } from "../../evaluation/instantiate.ts";
import { addFormRow, FormAdder, type LinearForm, symbolForm } from "../../algebra/linear_form.ts";
import { extremePin, type Lowered, multiplierOf, type Pin, type Row, slackOf } from "../lowered.ts";
import { fail, refuse } from "../../model_error.ts";
import { linkName } from "../../reporting/result.ts";
import type { Node, Syntax } from "../../syntax/tree.ts";

/** coefficient times the exponential of a form in the logarithms of the variables. */
interface Monomial {
  readonly coefficient: number;
  readonly exponents: LinearForm;
}

type Signomial = readonly Monomial[];

/** A row, with the negative term that the others were divided by. */
interface Ratio extends Row {
  readonly divisor: Monomial;
}

const CONSTANT: LinearForm = { constant: 0, ids: [], weights: [] };
/** A product of sums is multiplied out up to this many terms. */
const LONGEST_EXPANSION = 64;

export class GeometricBuilder implements Builder<Signomial> {
  private readonly adder: FormAdder;
  private readonly sum = new Combination<Signomial>(this);
  /**
   * For each variable: 1 if it only bounds something from above, -1 from below, and 0 if it is the
   * user's.
   */
  private readonly bounding: number[] = [];
  private objective: Signomial = [];
  private objectiveSign = 1;
  private offset = 0;
  private readonly posynomials: Signomial[] = [];
  private readonly monomials = { inequalities: [] as Monomial[], equalities: [] as Monomial[] };
  private readonly rows: Ratio[] = [];
  private readonly rowsOf = new Map<Link, (Ratio | undefined)[]>();
  private readonly pins = new Map<string, Pin>();

  constructor(private readonly syntax: Syntax, readonly budget: Budget) {
    this.adder = new FormAdder(budget);
  }

  unknown(): Signomial {
    return this.variable();
  }

  combine(
    items: readonly Signomial[],
    weights: readonly number[],
    count: number,
    constant: number,
  ): Signomial {
    const terms: Monomial[] = [];
    for (let k = 0; k < count; k++) {
      this.budget.reserve(100 + 60 * items[k].length, "its expressions");
      for (const term of items[k]) {
        terms.push(
          weights[k] === 1
            ? term
            : { coefficient: weights[k] * term.coefficient, exponents: term.exponents },
        );
      }
    }
    if (constant !== 0) terms.push({ coefficient: constant, exponents: CONSTANT });
    return terms;
  }

  apply(name: AtomName, args: readonly (Signomial | number)[], site: Site): Signomial {
    const { node } = site;
    const [x, y] = args.map(termsOf);
    if (name === "times") return this.times(x, y, node);
    if (name === "power" && typeof args[1] === "number") return this.power(x, args[1], node);
    if (name === "invpos" || name === "abs") {
      return this.power(this.positive(x, node), name === "abs" ? 1 : -1, node);
    }
    if (name === "hypot") {
      return this.power(
        args.flatMap((arg) => arg === 0 ? [] : this.power(termsOf(arg), 2, node)),
        0.5,
        node,
      );
    }
    if (name !== "max" && name !== "min") {
      refuse(
        node,
        `${name === "power" ? "a variable exponent" : name} has no place in a geometric program`,
      );
    }
    const side = name === "max" ? 1 : -1;
    const bound = this.variable();
    // The bound is positive, so a maximum needs an argument that is sure to be.
    if (
      side > 0 &&
      !args.some((arg) => arg !== 0 && termsOf(arg).every((term) => term.coefficient > 0))
    ) this.positive(x, node);
    if (side < 0) args.forEach((arg) => this.positive(termsOf(arg), node));
    this.pins.set(
      siteKey(name, site),
      extremePin(
        args.map((arg) =>
          this.row(termsOf(this.sum.add(arg, side).add(bound, -side).take()), node)
        ),
      ),
    );
    return this.markBound(bound, side);
  }

  constrain(link: Link, excess: readonly (Signomial | number)[]): void {
    const node = link.constraint.sides[link.position];
    if (link.kind === "matrix") {
      refuse(node, "a matrix inequality has no place in a geometric program");
    }
    this.rowsOf.set(
      link,
      excess.map((each, k) =>
        this.row(
          termsOf(each),
          node,
          () => linkName(this.syntax, link, k),
          link.kind === "equality",
        )
      ),
    );
  }

  minimize(objective: Signomial | number, node: Node | undefined): void {
    const all = termsOf(objective);
    const varying = all.filter((term) => term.exponents.ids.length > 0);
    const constant = all.reduce(
      (total, term) => total + (term.exponents.ids.length > 0 ? 0 : term.coefficient),
      0,
    );
    // Maximizing a monomial is minimizing its reciprocal.
    this.objectiveSign = varying.length === 1 ? Math.sign(varying[0].coefficient) : 1;
    const kept = varying.length === 0 ? 1 : this.objectiveSign > 0 ? Math.max(0, constant) : 0;
    this.offset = constant - kept;
    this.objective = this.objectiveSign > 0
      ? varying.concat(termsOf(kept))
      : [this.quotient(termsOf(-1)[0], varying[0])];
    if (!this.objective.every((term) => term.coefficient > 0 && this.isPushed(term, 1))) {
      refuse(node!, "a geometric program minimizes a posynomial or maximizes a monomial");
    }
  }

  finish(): Lowered {
    const { bounding: { length: n }, rows, pins, rowsOf, objectiveSign, offset, budget } = this;
    const firstTerm = [0];
    function stack(
      terms: readonly Monomial[],
      sign: number,
    ): [ReturnType<RowBuilder["build"]>, Float64Array] {
      const matrix = new RowBuilder();
      const logs = copyOf(terms.map((term) => sign * Math.log(term.coefficient)));
      if (!logs.every(Number.isFinite)) {
        fail({ at: 0 }, "a coefficient is beyond the range of numbers");
      }
      for (const { exponents } of terms) {
        budget.reserve(30 * exponents.ids.length, "its matrices");
        addFormRow(matrix, exponents, 1);
      }
      return [matrix.build(n), logs];
    }
    const blocks = [this.objective].concat(this.posynomials);
    const terms: Monomial[] = [];
    for (const block of blocks) {
      for (const term of block) terms.push(term);
      firstTerm.push(terms.length);
    }
    const [F, g] = stack(terms, 1);
    const [G, h] = stack(this.monomials.inequalities, -1);
    const [A, b] = stack(this.monomials.equalities, -1);
    const functions = new LogSumExps(F, g, integersOf(firstTerm), budget);
    const size = (outcome: Outcome): number =>
      Math.exp(objectiveSign * outcome.figures.primalObjective);
    return {
      program: {
        x0: zeros(n),
        functions,
        G,
        h,
        dims: { l: h.length, q: [], s: [] },
        A,
        b,
        kktsolver: undefined,
      },
      rows,
      pins,
      objective: (outcome) => objectiveSign * size(outcome) + offset,
      unknown: (k, { point }) => Math.exp(point.x[k]),
      // The solver's multiplier prices a relative change of the constraint in relative changes of
      // the objective.
      multiplier(link, entry, outcome): number {
        const row = rowsOf.get(link)![entry];
        if (!row) return 0;
        const { coefficient, exponents: { ids, weights } } = row.divisor;
        const divisor = -coefficient *
          Math.exp(ids.reduce((log, id, k) => log + weights[k] * outcome.point.x[id], 0));
        return multiplierOf(row, outcome) * size(outcome) / divisor;
      },
      binds(link, entry, outcome): boolean {
        const row = rowsOf.get(link)![entry];
        return !!row && slackOf(row, outcome) < 1e-4;
      },
      domainName: () => undefined,
    };
  }

  private variable(): Signomial {
    return [{ coefficient: 1, exponents: symbolForm(this.bounding.push(0) - 1) }];
  }

  /** Once its defining rows are written, a bound may be pushed only against them. */
  private markBound(bound: Signomial, side: number): Signomial {
    this.budget.reserve(600, "its expressions");
    this.bounding[bound[0].exponents.ids[0]] = side;
    return bound;
  }

  /**
   * Whether making the term smaller (side 1) or larger (-1) presses every bound in it against what
   * it bounds.
   */
  private isPushed({ exponents: { ids, weights } }: Monomial, side: number): boolean {
    for (let k = 0; k < ids.length; k++) {
      if (side * weights[k] * this.bounding[ids[k]] < 0) return false;
    }
    return true;
  }

  private positive(x: Signomial, node: Node): Signomial {
    return x.length > 0 && x.every((term) => term.coefficient > 0)
      ? x
      : refuse(node, "a geometric program has no differences inside functions");
  }

  /** One monomial that stands for a posynomial. */
  private single(x: Signomial, node: Node): Monomial {
    if (x.length === 1) return x[0];
    const bound = this.variable();
    this.row(
      this.positive(x, node).concat({ coefficient: -1, exponents: bound[0].exponents }),
      node,
    );
    return this.markBound(bound, 1)[0];
  }

  private times(x: Signomial, y: Signomial, node: Node): Signomial {
    if (x.length > 1 && y.length > 1 && x.length * y.length > LONGEST_EXPANSION) {
      x = [this.single(x, node)];
      y = [this.single(y, node)];
    }
    const terms: Monomial[] = [];
    for (const a of x) {
      for (const b of y) {
        terms.push({
          coefficient: a.coefficient * b.coefficient,
          exponents: this.adder.combine([a.exponents, b.exponents], [1, 1], 2, 0),
        });
      }
    }
    return terms;
  }

  private power(x: Signomial, exponent: number, node: Node): Signomial {
    if (exponent === 1) return x;
    const { coefficient, exponents } = this.single(x, node);
    if (coefficient < 0 && !Number.isInteger(exponent)) this.positive(x, node);
    return [{
      coefficient: coefficient ** exponent,
      exponents: this.adder.combine([exponents], [exponent], 1, 0),
    }];
  }

  private quotient(a: Monomial, b: Monomial): Monomial {
    return {
      coefficient: a.coefficient / b.coefficient,
      exponents: this.adder.combine([a.exponents, b.exponents], [1, -1], 2, 0),
    };
  }

  /** The row for excess <= 0 or excess == 0, unless that holds for all positive variables. */
  private row(
    excess: Signomial,
    node: Node,
    name?: () => string,
    isEquality: boolean = false,
  ): Ratio | undefined {
    const isNegative = (term: Monomial): boolean => term.coefficient < 0;
    if (isEquality ? excess.length > 2 : excess.filter(isNegative).length > 1) {
      excess = collect(excess);
    }
    const larger = excess.filter(isNegative);
    const smaller = excess.filter((term) => term.coefficient > 0);
    const [divisor] = larger;
    if (smaller.length === 0 && (!isEquality || !divisor)) return undefined;
    const isSound = larger.length === 1 && this.isPushed(divisor, -1) &&
      smaller.every((term) => this.isPushed(term, 1));
    if (
      !isSound ||
      (isEquality &&
        !(smaller.length === 1 && this.isPushed(divisor, 1) && this.isPushed(smaller[0], -1)))
    ) {
      refuse(
        node,
        `a geometric program needs ${
          isEquality
            ? "a monomial on each side of =="
            : "a posynomial on the smaller side and a monomial on the larger"
        }${divisor ? "" : ", but that is not positive"}`,
      );
    }
    const positive = { coefficient: -divisor.coefficient, exponents: divisor.exponents };
    const terms = smaller.map((term) => this.quotient(term, positive));
    const group = terms.length > 1 ? "nonlinear" : isEquality ? "equalities" : "inequalities";
    const index =
      (group === "nonlinear"
        ? this.posynomials.push(terms)
        : this.monomials[group].push(terms[0])) - 1;
    const row = { group, index, name, divisor } as const;
    this.rows.push(row);
    return row;
  }
}

function termsOf(item: Signomial | number): Signomial {
  return typeof item !== "number"
    ? item
    : item === 0
    ? []
    : [{ coefficient: item, exponents: CONSTANT }];
}

/** Adds up the terms that have the same exponents. */
function collect(terms: Signomial): Signomial {
  const byExponents = new Map<string, Monomial>();
  for (const { coefficient, exponents } of terms) {
    const key = `${
      exponents.ids.flatMap((id, k) =>
        exponents.weights[k] === 0 ? [] : `${id}^${exponents.weights[k]}`
      ).sort()
    }`;
    byExponents.set(key, {
      coefficient: coefficient + (byExponents.get(key)?.coefficient ?? 0),
      exponents,
    });
  }
  return [...byExponents.values()];
}
