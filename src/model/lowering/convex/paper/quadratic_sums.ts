// Sums of squares and of products of affine forms. One is convex just when its quadratic part is
// positive semidefinite. Its root is a norm when the whole of it is a sum of squares.

import type { Outcome } from "../../../../ipm/mod.ts";
import { formOf, type FormOrNumber, type LinearForm } from "../../../algebra/linear_form.ts";
import type { Site } from "../../../algebra/site.ts";
import { HYPOT } from "../../../functions/norms.ts";
import { POWER, refuseProduct } from "../../../functions/powers.ts";
import { Curve } from "../curves.ts";
import { type SquaredForm, sumOfTerms } from "../quadratic_form.ts";
import { type Paper, partsOf } from "./paper.ts";
import { type AffineProduct, Quadratic, timesOne } from "./quadratic.ts";

/** A part of a sum, which is the symbol `id`. */
interface QuadraticPart extends AffineProduct {
  readonly id: number;
}

/** A square, and where it was written as one. */
export interface WrittenSquare extends SquaredForm {
  readonly site?: Site;
}

/** A form in which only products of affine forms wait, with its quadratic part as squares. */
export function settleQuadratic(paper: Paper, form: LinearForm): FormOrNumber {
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
    return rules.sum.add(without(form, expanded), 1).add(terms, 1).add(affine, 1).take();
  }

  // Squares that were written apart are refused one by one, where they are used.
  const siteOf = ({ id }: QuadraticPart): Site => rules.symbols.all[id].site!;
  const [first] = [...bilinear, ...squares];
  const { node, turn } = siteOf(first);
  if (
    bilinear.length === 0 && !hasBothSigns(squares.filter((square) => siteOf(square).node === node))
  ) return form;
  refuseProduct(
    { at: node.at, turn },
    "this quadratic is not semidefinite, as it has eigenvalues of both signs",
  );
}

/** The whole form as squares with positive weights, if it is a quadratic that can be so written. */
export function asSquares(paper: Paper, form: LinearForm): WrittenSquare[] | undefined {
  const { rules } = paper;
  const { squares, bilinear } = quadraticParts(paper, form);
  if (bilinear.length === 0 && !squares.some(({ weight }) => weight > 0)) return undefined;

  const products = [...squares, ...bilinear];
  const rest = without(form, products);
  if (
    bilinear.length === 0 && !hasBothSigns(squares) && rest.ids.length === 0 && rest.constant >= 0
  ) {
    const written = squares.map(({ id, weight, a }): WrittenSquare => ({
      weight,
      base: a,
      site: rules.symbols.all[id].site,
    }));
    return rest.constant > 0 ? [...written, { weight: rest.constant, base: 1 }] : written;
  }

  if (![rest, ...squares.map(({ a }) => a)].every((each) => rules.symbols.isExact(each))) {
    return undefined;
  }
  const found = new Quadratic(rules, [...products, timesOne(rest)]).squares();
  return found?.length && found[0].weight > 0 ? found : undefined;
}

/** The root of a sum of squares. */
export function normOf(paper: Paper, squares: readonly WrittenSquare[], site: Site): FormOrNumber {
  const { sum } = paper.rules;
  return paper.compose(
    HYPOT,
    squares.map(({ weight, base }) => sum.add(base, Math.sqrt(weight)).take()),
    site,
  );
}

/**
 * The same where it is written with sqrt. Its derivative is the sum of w u du / t for the norm t,
 * and at the kink the cone's subgradient g gives the u of each square as t g / sqrt(w).
 */
export function pinnedRoot(
  paper: Paper,
  squares: readonly WrittenSquare[],
  site: Site,
): FormOrNumber {
  const { program } = paper.rules;
  const pinsBefore = program.pins.length;
  const root = normOf(paper, squares, site);
  const ofCone = program.pins.slice(pinsBefore).find(({ atomName }) => atomName === HYPOT.name);
  if (!ofCone) return root;

  let subgradient: number[] | undefined;
  const normAt = (outcome: Outcome): number => program.valueIn(formOf(root), outcome);
  program.pin(POWER.name, site, { slopes: (outcome) => [1 / (2 * normAt(outcome)), 0] });
  for (const [k, { weight, site }] of squares.entries()) {
    if (!site) continue;
    program.pin(POWER.name, site, {
      slopes(outcome) {
        subgradient ??= ofCone.slopes!(outcome);
        return [2 * normAt(outcome) * subgradient[k] / Math.sqrt(weight), 0];
      },
    });
  }
  return root;
}

function quadraticParts(
  paper: Paper,
  form: LinearForm,
): { squares: QuadraticPart[]; bilinear: QuadraticPart[] } {
  const squares: QuadraticPart[] = [];
  const bilinear: QuadraticPart[] = [];
  for (const { id, weight } of partsOf(form)) {
    const { term } = paper.rules.symbols.all[id];
    const deferred = paper.deferredAt(id);
    if (term?.curve === Curve.Power && term.parameter === 2) {
      squares.push({ id, weight, a: term.argument, b: term.argument });
    } else if (deferred?.isBilinear) {
      bilinear.push({ id, weight, a: formOf(deferred.args[0]), b: formOf(deferred.args[1]) });
    }
  }
  return { squares, bilinear };
}

function hasBothSigns(parts: readonly { weight: number }[]): boolean {
  return parts.some(({ weight }) => weight > 0) && parts.some(({ weight }) => weight < 0);
}

function without(form: LinearForm, parts: readonly QuadraticPart[]): LinearForm {
  const dropped = new Set(parts.map(({ id }) => id));
  const kept = partsOf(form).filter(({ id }) => !dropped.has(id));
  return {
    constant: form.constant,
    ids: kept.map(({ id }) => id),
    weights: kept.map(({ weight }) => weight),
  };
}
