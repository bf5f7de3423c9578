// Sorts a model's `let` statements and constraints by when they can be evaluated.

import { AFFINE, degreeOf, freeNames } from "./dependence.ts";
import { type Constraint, expressionOf, type Statements, type Syntax } from "./tree.ts";

export function sortByDependence(statements: Statements, declared: ReadonlySet<string>): Syntax {
  const { params, variables, definitions, constraints } = statements;
  // A let is not evaluated before the plain constraints, so one that varies is never plain.
  const degrees = new Map(variables.map(({ name }) => [name, AFFINE]));
  for (const { name } of definitions) degrees.set(name, AFFINE + 1);

  const constants = definitions.filter(({ name, value }) => {
    const isConstant = [...freeNames(value!)].every((used) => !degrees.has(used));
    if (isConstant) degrees.delete(name);
    return isConstant;
  });
  const isPlain = ({ sides }: Constraint): boolean =>
    sides.every((side) => degreeOf(side, degrees) <= AFFINE);

  const sizes = [...params, ...variables].flatMap(({ sizes, within }) =>
    sizes.concat(within ?? [])
  );
  const sizeNames = new Set(sizes.filter(({ kind }) => kind === "name").map(({ text }) => text));
  const openSizes = new Set(sizeNames);
  for (const { name } of [...variables, ...definitions]) openSizes.delete(name);

  return {
    ...statements,
    declared,
    sizeNames,
    openSizes,
    constants,
    definitions: definitions.filter(({ name }) => degrees.has(name)),
    plainConstraints: new Set(constraints.filter(isPlain)),
  };
}

/** The model without the lets that neither its objective nor any constraint needs. */
export function withoutUnusedLets(syntax: Syntax): Syntax {
  const { objective, constraints, definitions } = syntax;
  const roots = constraints.map(expressionOf).concat(objective ?? []);
  const used = new Set(roots.flatMap((root) => [...freeNames(root)]));
  for (const { name, value } of [...definitions].reverse()) {
    if (used.has(name)) freeNames(value!).forEach((each) => used.add(each));
  }
  return { ...syntax, definitions: definitions.filter(({ name }) => used.has(name)) };
}
