// The language's functions in a convex program. A smooth one becomes a term in an affine argument,
// and one with a kink becomes a new variable, held by inequalities or a cone.

import type { Outcome } from "../../../ipm/mod.ts";
import { fromTriplets } from "../../../linalg/mod.ts";
import type { Budget } from "../../../support/mod.ts";
import { type Algebra, Combination, type Site, siteKey } from "../../algebra/combination.ts";
import { type AtomName, ATOMS } from "../../functions/atoms.ts";
import { Composition } from "./composition.ts";
import { ConvexProgram, type FormRow } from "./program.ts";
import { FormAdder, formOf, type LinearForm } from "../../algebra/linear_form.ts";
import { extremePin, multiplierOf } from "../lowered.ts";
import { refuse } from "../../model_error.ts";
import { Curve } from "./smooth_terms.ts";
import { sumOfSquares } from "./sum_of_squares.ts";
import { Symbols } from "./symbols.ts";
import type { Node, Syntax } from "../../syntax/tree.ts";
import type { Tensor } from "../../algebra/tensor.ts";

export type Item = LinearForm | number;

/** A scalar is a linear form in variables and smooth terms. */
export class ConvexAlgebra implements Algebra<LinearForm> {
  /** Whether a hypot was made a smooth term where a cone would also do. */
  tookShortcut = false;
  private readonly adder: FormAdder;
  private readonly sum = new Combination<LinearForm>(this);
  protected readonly symbols: Symbols;
  protected readonly program: ConvexProgram;
  protected readonly rules: Composition;

  constructor(
    protected readonly syntax: Syntax,
    readonly budget: Budget,
    private readonly allowsShortcuts: boolean,
  ) {
    this.adder = new FormAdder(budget);
    this.symbols = new Symbols(budget);
    this.program = new ConvexProgram(this.symbols, budget);
    this.rules = new Composition(syntax, this.symbols, this.program, this.sum);
  }

  combine(
    items: readonly LinearForm[],
    weights: readonly number[],
    count: number,
    constant: number,
  ): Item {
    const form = this.adder.combine(items, weights, count, constant);
    return form.weights.some((weight) => weight !== 0) ? form : form.constant;
  }

  apply(name: AtomName, args: readonly Item[], site: Site): Item {
    const { rules } = this;
    const { node } = site;
    const x = formOf(args[0]);
    switch (name) {
      case "times":
        return this.product(x, formOf(args[1]), site);
      case "power":
        if (typeof args[1] === "number") return this.power(x, args[1], site);
        if (typeof args[0] !== "number" || args[0] <= 0) {
          refuse(node, "a variable exponent needs a positive constant base");
        }
        return this.sum.add(this.apply("exp", [rules.mix(args[1], Math.log(args[0]))], site), 1)
          .take();
      case "invpos":
        return this.term(Curve.Power, 1, this.inDomain(x, -1, true, name, site), node, 0, -1);
      case "exp": {
        const argument = rules.affine(x, 1, node);
        // A large offset would overflow at the start.
        return this.term(
          Curve.Exp,
          1,
          argument.constant > 50
            ? rules.copy(argument, node, (value) => Math.min(value, 0))
            : argument,
          node,
          0,
        );
      }
      case "softplus":
        return this.term(Curve.Softplus, 1, rules.affine(x, 1, node), node, 0);
      case "log":
        return this.term(Curve.Log, -1, this.inDomain(x, -1, true, name, site), node);
      case "entropy":
        return rules.mix(this.xLogX(x, site), -1);
      case "relentropy":
        return this.relativeEntropy(args[0], args[1], site);
      case "abs":
        return this.absolute(x, site);
      case "max":
      case "min":
        return this.extreme(name, args.map(formOf), site);
      case "hypot":
        return this.norm(args, site);
      case "logsumexp":
        return this.logSumExp(args.map(formOf), site);
      case "logdet":
        return this.logDeterminant(args, site);
    }
  }

  quadraticForm(x: Tensor<LinearForm>, P: Tensor<LinearForm>, node: Node): Item {
    if (!P.sparse) this.budget.reserve(60 * P.size, "a quadratic form");
    const n = x.size;
    const places = P.sparse ? [] : [...P.items.keys()].filter((k) => P.items[k] !== 0);
    const matrix = P.sparse?.matrix ??
      fromTriplets({
        rows: n,
        cols: n,
        i: places.map((k) => Math.floor(k / n)),
        j: places.map((k) => k % n),
        v: places.map((k) => P.items[k] as number),
      });
    for (const item of x.items) this.rules.require(formOf(item), 0, "quadform", node);
    const total = new Combination<LinearForm>(this);
    const squares = sumOfSquares(matrix, this.budget) ??
      refuse(
        node,
        "quadform needs a semidefinite matrix, but this one has eigenvalues of both signs",
      );
    for (const { weight, places, factors } of squares) {
      places.forEach((place, k) => this.sum.add(x.items[place], factors[k]));
      const inner = this.sum.take();
      total.add(
        typeof inner === "number" ? inner * inner : this.term(Curve.Power, 1, inner, node, 0, 2),
        weight,
      );
    }
    return total.take();
  }

  private term(
    curve: number,
    curvature: number,
    argument: LinearForm,
    node: Node,
    low: number = -Infinity,
    parameter: number = 0,
    partner?: LinearForm,
  ): LinearForm {
    return this.symbols.add(curvature, low, Infinity, node, undefined, {
      curve,
      argument,
      parameter,
      partner,
    });
  }

  /** The argument of a term that is defined on positive numbers. */
  private inDomain(
    x: LinearForm,
    wanted: number,
    repels: boolean,
    name: AtomName,
    site: Site,
    hint?: string,
  ): LinearForm {
    const { rules, program } = this;
    const { form, edge } = rules.positive(
      rules.affine(x, wanted, site.node, hint),
      site.node,
      repels,
    );
    const pin = (edge: FormRow): unknown => program.pins.set(siteKey(name, site), { edge });
    if (edge) pin(edge);
    else {
      program.spareEdges.set(
        form,
        () => pin(program.inequality(rules.mix(form, -1), () => rules.domainName(site.node))),
      );
    }
    return form;
  }

  private product(x: LinearForm, y: LinearForm, site: Site): Item {
    const ratio = y.weights[0] / x.weights[0];
    if (this.sum.add(x, ratio).add(y, -1).take() === 0) {
      return this.rules.mix(this.power(x, 2, site), ratio);
    }
    refuse(
      site.node,
      "this cannot be shown convex: it multiplies or divides two expressions with variables. Use sumsq, quadform(x, P) or " +
        'relentropy, or declare every variable "positive" for a geometric program',
    );
  }

  private power(x: LinearForm, p: number, site: Site): Item {
    const { rules } = this;
    const { node } = site;
    const sign = this.symbols.sign(x);
    if (p === 0 || p === 1) return p === 0 ? 1 : x;
    if (p > 0 && p % 2 === 0) {
      return this.term(Curve.Power, 1, rules.magnitude(x, node), node, 0, p);
    }
    if (Number.isInteger(p) && sign < 0) {
      return rules.mix(this.power(rules.mix(x, -1), p, site), (-1) ** p);
    }
    if (Number.isInteger(p) && sign === 0) {
      const remedy = p < 0 ? "invpos(u) for 1/u on u > 0" : `max(u, 0)^${p} or abs(u)^${p}`;
      refuse(
        node,
        `this cannot be shown convex: the sign of the ${
          p === -1 ? "divisor" : "base"
        } is not known. Declare it "positive", bound it, or write ${remedy}`,
      );
    }
    const hint = p === 0.5
      ? "; write hypot(a, b) or norm(x) for the root of a sum of squares, or square both sides"
      : undefined;
    return this.term(
      Curve.Power,
      p > 0 && p < 1 ? -1 : 1,
      this.inDomain(x, p < 1 ? -1 : sign > 0 ? 1 : 0, p < 0, "power", site, hint),
      node,
      0,
      p,
    );
  }

  private xLogX(x: LinearForm, site: Site): LinearForm {
    return this.term(Curve.XLogX, 1, this.inDomain(x, 0, true, "entropy", site), site.node);
  }

  private relativeEntropy(x: Item, y: Item, site: Site): Item {
    const { rules } = this;
    const { node } = site;
    if ((typeof x === "number" && x < 0) || (typeof y === "number" && y <= 0)) {
      refuse(node, "relentropy needs x >= 0 and y > 0");
    }
    if (typeof y === "number") return rules.mix(this.xLogX(formOf(x), site), 1, x, -Math.log(y));
    if (typeof x === "number") {
      return this.sum.add(this.apply("log", [y], site), -x).add(x && Math.log(x), x).take();
    }
    // Both may go to zero together, so neither is repelled from its edge.
    const first = rules.positive(rules.affine(x, 0, node), node, false).form;
    const second = rules.affine(y, -1, node);
    return this.term(
      Curve.RelativeEntropy,
      1,
      first,
      node,
      -Infinity,
      0,
      rules.positive(second, node, false, second.ids[0] === first.ids[0]).form,
    );
  }

  private absolute(x: LinearForm, site: Site): Item {
    const { rules, program } = this;
    const sign = this.symbols.sign(x);
    if (sign !== 0) return rules.mix(x, sign);
    const u = rules.magnitude(x, site.node);
    const bound = this.symbols.add(
      1,
      0,
      Infinity,
      site.node,
      (valueOf) => 2 * Math.abs(valueOf(u)),
    );
    const { slopes } = extremePin(
      [1, -1].map((side) => program.inequality(rules.mix(u, side, bound, -1))),
    );
    program.pins.set(siteKey("abs", site), { slopes: (outcome) => [2 * slopes!(outcome)[0] - 1] });
    return bound;
  }

  private extreme(name: "max" | "min", args: readonly LinearForm[], site: Site): Item {
    const { rules, symbols, program } = this;
    const side = name === "max" ? 1 : -1;
    const of = (values: number[]): number => ATOMS[name](values, []);
    for (const arg of args) rules.require(arg, side, name, site.node);
    const [low, high] = [-1, 1].map((end) => of(args.map((arg) => symbols.extreme(arg, end))));
    const bound = symbols.add(side, low, high, site.node, (valueOf) => of(args.map(valueOf)));
    program.pins.set(
      siteKey(name, site),
      extremePin(args.map((arg) => program.inequality(rules.mix(arg, side, bound, -side)))),
    );
    return bound;
  }

  private norm(args: readonly Item[], site: Site): Item {
    const { node } = site;
    const forms = args.map((arg) => this.rules.magnitude(formOf(arg), node));
    const varying = forms.filter(({ ids }) => ids.length > 0);
    const squares = args.reduce(
      (sum: number, arg) => typeof arg === "number" ? sum + arg * arg : sum,
      0,
    );
    if (this.allowsShortcuts && varying.length === 1 && squares > 0) {
      this.tookShortcut = true;
      return this.term(Curve.Hyperbola, 1, varying[0], node, 0, squares);
    }
    const bound = this.symbols.add(
      1,
      0,
      Infinity,
      node,
      (valueOf) => 2 * ATOMS.hypot(forms.map(valueOf), []),
    );
    const row = this.program.add("secondOrder", [bound].concat(forms));
    const slopes = (outcome: Outcome): number[] =>
      forms.map((_, k) => -multiplierOf(row, outcome, k + 1) / multiplierOf(row, outcome));
    this.program.pins.set(siteKey("hypot", site), { slopes });
    return bound;
  }

  /** logsumexp(u) <= t exactly when the sum of exp(u - t) is at most 1, whose Hessian is sparse. */
  private logSumExp(args: readonly LinearForm[], { node }: Site): Item {
    const { rules, symbols } = this;
    const forms = args.map((arg) => rules.affine(arg, 1, node));
    const low = forms.reduce((most, form) => Math.max(most, symbols.extreme(form, -1)), -Infinity);
    const bound = symbols.add(
      1,
      low,
      Infinity,
      node,
      (valueOf) => ATOMS.logsumexp(forms.map(valueOf), []) + 0.5,
    );
    const terms = forms.map((form) => this.term(Curve.Exp, 1, rules.mix(form, 1, bound, -1), node));
    for (const term of terms) this.sum.add(term, 1);
    this.program.inequality(formOf(this.sum.add(1, -1).take()));
    return bound;
  }

  /**
   * logdet(X) is the largest sum of log Z_ii over lower triangular Z with [X, Z; Z', diag(Z)] >> 0.
   */
  private logDeterminant(args: readonly Item[], site: Site): Item {
    const { rules } = this;
    const { node } = site;
    const X = rules.symmetric(args, node);
    const n = Math.sqrt(X.length);
    const zero = formOf(0);
    const Z = X.map((_, k) =>
      k % n <= Math.floor(k / n) ? this.symbols.add(0, -Infinity, Infinity, node) : zero
    );
    function entry(i: number, j: number): LinearForm {
      return i > j
        ? entry(j, i)
        : j < n
        ? X[i * n + j]
        : i < n
        ? Z[i * n + j - n]
        : i === j
        ? Z[(i - n) * (n + 1)]
        : zero;
    }
    this.program.add(
      "semidefinite",
      Array.from({ length: 4 * n * n }, (_, k) => entry(k % (2 * n), Math.floor(k / (2 * n)))),
      () => rules.domainName(node),
    );
    const logs = Z.filter((_, k) => k % (n + 1) === 0).map((z) => this.apply("log", [z], site));
    for (const log of logs) this.sum.add(log, 1);
    return this.sum.take();
  }
}
