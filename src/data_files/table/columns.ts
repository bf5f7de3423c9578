// Sorts the columns of a table into numbers, labels and those that nobody has asked for.

import { foldName, namesSize } from "../../model/mod.ts";
import { startsWithRowNumbers } from "./ambiguities.ts";
import { isText } from "./cell_kinds.ts";
import type { TableHints } from "./hints.ts";
import { numberColumns, type Sections, titlesOver } from "./layout.ts";
import { isNumeral } from "./numerals.ts";

/** Each counts from 0. */
export interface Columns {
  readonly numbers: readonly number[];
  readonly labels: readonly number[];
  readonly unwanted: readonly number[];
  /** Whether the first of the labels is only the row numbers that pandas or R has written. */
  readonly hasRowNumbers: boolean;
  /** Whether the numbers were picked by their headings. */
  readonly arePicked: boolean;
  /** By column. */
  readonly titles: readonly string[];
}

export function sortColumns(
  sections: Sections,
  { labelColumns = [], wanted = [], sizes = [], isList }: TableHints,
): Columns {
  const { rows } = sections;
  const filled = new Set<number>();
  for (const { cells } of rows) cells.forEach((cell, k) => cell && filled.add(k));
  const found = numberColumns(sections);
  const titles = titlesOver(sections, found.slice(1)) ?? [];
  const isAmong = (names: readonly string[], k: number): boolean =>
    Boolean(titles[k]) && names.some((name) => foldName(name) === foldName(titles[k]));

  let numbers = found.filter((k) =>
    !isAmong(labelColumns, k) && !labelColumns.includes(`${k + 1}`)
  );
  const hasRowNumbers = startsWithRowNumbers(sections, numbers);
  if (hasRowNumbers) numbers.shift();

  // A lone row of numbers is itself the list, whatever its headings.
  const isOneList = isList && rows.length === 1 && numbers.length === filled.size;
  const arePicked = !isOneList && titles.some((_, k) => isAmong(wanted, k));
  let unwanted: number[] = [];
  if (arePicked) {
    const cellsOf = (k: number): string[] => rows.map(({ cells }) => cells[k] ?? "");
    const areDistinct = (k: number): boolean => new Set(cellsOf(k)).size === rows.length;
    const others = numbers.filter((k) => !isAmong(wanted, k));
    // Labels such as 2Y or NA may stand anywhere, but yield to plainer ones.
    const hasPlainKey = [...filled].some((k) => !numbers.includes(k) && areDistinct(k));
    const keys = others.filter((k) =>
      sizes.some((size) => namesSize(titles[k], size)) ||
      !hasPlainKey && areDistinct(k) && cellsOf(k).every((cell) => cell && !isNumeral(cell))
    );
    numbers = numbers.filter((k) => !keys.includes(k));
    unwanted = others.filter((k) => !keys.includes(k));
    // Ids, or names of which some are numbers, still tell the rows apart.
    const hasLabels = [...filled].some((k) =>
      !numbers.includes(k) && !isAmong(wanted, k) && !(hasRowNumbers && k === 0)
    );
    const leading = cellsOf(found[0]);
    const isKey = unwanted[0] === found[0] && areDistinct(found[0]) &&
      (leading.some(isText)
        ? found[0] === Math.min(...filled)
        : !hasLabels && leading.every((cell) => /^\d+$/.test(cell)));
    if (isKey) unwanted.shift();
    numbers = [...titles.keys()].filter((k) => isAmong(wanted, k) && !isAmong(labelColumns, k));
  }
  const labels = [...filled].filter((k) => !numbers.includes(k) && !unwanted.includes(k)).sort((
    a,
    b,
  ) => a - b);
  return { numbers, labels, unwanted, hasRowNumbers, arePicked, titles };
}
