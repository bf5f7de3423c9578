// Sums of squares and of products of affine forms. One is convex just when its quadratic part is
// positive semidefinite. Its root is a norm when the whole of it is a sum of squares.

import { raised, signOf } from "../../../algebra/constants.ts";
import {
  constantOf,
  formOf,
  type FormOrConstant,
  formWith,
  type LinearForm,
} from "../../../algebra/linear_form.ts";
import type { Site } from "../../../algebra/site.ts";
import type { Constant } from "../../../algebra/tape.ts";
import { HYPOT } from "../../../functions/norms.ts";
import { refuseProduct } from "../../../functions/powers.ts";
import { refuse } from "../../../model_error.ts";
import { Curve } from "../curves.ts";
import { type SquaredForm, sumOfTerms } from "../quadratic_form.ts";
import { describeSlightIndefiniteness } from "../squares/indefiniteness.ts";
import { type Paper, partsOf } from "./paper.ts";
import {
  type AffineProduct,
  pullBackProducts,
  Quadratic,
  tapeOfProducts,
  timesOne,
} from "./quadratic.ts";
import { pullBackRoot } from "./root_slopes.ts";

/** A part of a sum, which is the symbol `id`. */
interface QuadraticPart extends AffineProduct {
  readonly id: number;
}

/** A sum of squares with positive weights. */
export interface SumOfSquares {
  readonly squares: readonly SquaredForm[];
  /** The products that went into the squares as plain numbers. */
  readonly expanded: readonly AffineProduct[];
}

/** A form in which only products of affine forms wait, with its quadratic part as squares. */
export function settleQuadratic(paper: Paper, form: LinearForm): FormOrConstant {
  const { rules } = paper;
  const { squares: allSquares, bilinear } = quadraticParts(paper, form);
  const squares = allSquares.filter(({ a }) => rules.symbols.isExact(a));

  // Squares that are of one sign with the rest stay as they are written.
  for (const [expanded, kept] of [[bilinear, squares], [[...bilinear, ...squares], []]]) {
    const quadratic = new Quadratic(rules, expanded);
    const leading = quadratic.leadingSquares();
    if (!leading || hasBothSigns([...leading, ...kept])) continue;
    if (expanded.length === 0) return form;

    const { site } = rules.symbols.all[expanded[0].id];
    const terms = rules.at(site!, () => sumOfTerms(rules, leading, site!.node));
    const affine = quadratic.affinePart();
    const variation = tapeOfProducts(expanded)?.variation(
      0,
      (adjoint, values) => pullBackProducts(expanded, adjoint, values),
    );
    const rest = without(form, expanded);
    return rules.sum.add(rest, 1).add(terms, 1).add(affine, 1).add(variation ?? 0, 1).take();
  }

  // Squares that were written apart are refused one by one, where they are used.
  const siteOf = ({ id }: QuadraticPart): Site => rules.symbols.all[id].site!;
  const [first] = [...bilinear, ...squares];
  const { node, turn } = siteOf(first);
  if (
    bilinear.length === 0 && !hasBothSigns(squares.filter((square) => siteOf(square).node === node))
  ) return form;
  const place = { at: node.at, turn };
  const slight = rules.indefinite && describeSlightIndefiniteness(rules.indefinite, rules.budget);
  if (slight) refuse(place, `this cannot be shown convex: ${slight}`);
  refuseProduct(
    place,
    "this quadratic is not semidefinite, as it has eigenvalues of both signs",
  );
}

/** The whole form as squares with positive weights, if it is a quadratic that can be so written. */
export function asSquares(paper: Paper, form: LinearForm): SumOfSquares | undefined {
  const { rules } = paper;
  const { squares, bilinear } = quadraticParts(paper, form);
  if (bilinear.length === 0 && !squares.some(({ weight }) => signOf(weight) > 0)) return undefined;

  const products = [...squares, ...bilinear];
  const rest = without(form, products);
  if (
    bilinear.length === 0 && !hasBothSigns(squares) && rest.ids.length === 0 && rest.constant >= 0
  ) {
    const written = squares.map(({ weight, a }): SquaredForm => ({ weight, base: a }));
    const constant = constantOf(rest);
    return signOf(constant) > 0
      ? { squares: [...written, { weight: constant, base: 1 }], expanded: [] }
      : { squares: written, expanded: [timesOne(rest)] };
  }

  if (![rest, ...squares.map(({ a }) => a)].every((each) => rules.symbols.isExact(each))) {
    return undefined;
  }
  const expanded = [...products, timesOne(rest)];
  const found = new Quadratic(rules, expanded).squares();
  return found?.length && signOf(found[0].weight) > 0 ? { squares: found, expanded } : undefined;
}

/** The root of a sum of squares. */
export function normOf(
  paper: Paper,
  { squares, expanded }: SumOfSquares,
  site: Site,
): FormOrConstant {
  const { sum } = paper.rules;
  const entries = squares.map(({ weight, base }) => sum.add(base, raised(weight, 0.5)).take());
  const tape = tapeOfProducts(expanded);
  if (!tape) return paper.compose(HYPOT, entries, site);

  // The probes come later on the tape, so they have their adjoints by the time that these are read.
  const variation = tape.variation(0, (adjoint, values) => {
    const subgradient = probes.map((probe) => probe.adjoint / adjoint);
    pullBackRoot(expanded, entries.map(formOf), subgradient, adjoint, values);
  });
  const probes = entries.map(() => tape.input(0));
  const probed = entries.map((entry, k) => sum.add(entry, 1).add(probes[k], 1).take());
  const norm = paper.compose(HYPOT, probed, site);
  return sum.add(norm, 1).add(variation, 1).take();
}

function quadraticParts(
  paper: Paper,
  form: LinearForm,
): { squares: QuadraticPart[]; bilinear: QuadraticPart[] } {
  const { symbols } = paper.rules;
  const squares: QuadraticPart[] = [];
  const bilinear: QuadraticPart[] = [];
  for (const { id, weight } of partsOf(form)) {
    const { curve, parameter } = symbols.all[id];
    const deferred = paper.deferredAt(id);
    if (curve === Curve.Power && parameter === 2) {
      const base = symbols.operand(id);
      squares.push({ id, weight, a: base, b: base });
    } else if (deferred?.isBilinear) {
      bilinear.push({ id, weight, a: formOf(deferred.args[0]), b: formOf(deferred.args[1]) });
    }
  }
  return { squares, bilinear };
}

function hasBothSigns(parts: readonly { weight: Constant }[]): boolean {
  const signs = parts.map(({ weight }) => signOf(weight));
  return signs.includes(1) && signs.includes(-1);
}

function without(form: LinearForm, parts: readonly QuadraticPart[]): LinearForm {
  const dropped = new Set(parts.map(({ id }) => id));
  const kept = partsOf(form).filter(({ id }) => !dropped.has(id));
  return formWith(constantOf(form), kept.map(({ id }) => id), kept.map(({ weight }) => weight));
}
