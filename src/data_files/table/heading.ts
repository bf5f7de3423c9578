// The one decision about a table's heading. Rows of words at the top are headings. The first row
// with numbers is data, unless the user says otherwise or one of the signs below shows.

import { countsFrom, isEmpty, isText } from "./cell_kinds.ts";
import type { Row } from "./cells.ts";
import { currencyOf, isNumeral } from "./numerals.ts";

export const YEAR = /^(19|20)\d\d$/;
/** A run such as 0, 1, 2 that is shorter than this could well be data. */
export const SHORTEST_NUMBERING = 3;

export interface Heading {
  /** The index of the first row of data, or -1. */
  readonly first: number;
  /** Whether the first column holds R's row names, over which the heading has no cell. */
  readonly hasRowNames: boolean;
  /** Where that row could be a heading too. */
  readonly doubt?: Sign;
}

/** The first row that has numbers, with what is around it. */
interface Evidence {
  readonly top: Row;
  /** Its cells that are numbers. */
  readonly numbers: readonly string[];
  readonly below: readonly Row[];
  /** What stands above it: nothing, a title alone, or a heading of words. */
  readonly above: "nothing" | "a title" | "a heading";
}

interface Sign {
  /** It is taken as a heading, refused until the user settles it, or read as data with a note. */
  readonly verdict: "heading" | "ask" | "note";
  readonly likeness: string;
  shows(evidence: Evidence): boolean;
}

/** The first that shows decides. */
const SIGNS: readonly Sign[] = [
  {
    verdict: "heading",
    likeness: "a heading with an empty corner over row labels",
    shows({ top: { cells }, below, above }): boolean {
      const labels = below.map(({ cells }) => cells[0]);
      const isNumberedBothWays = countsFrom(0, labels) && countsFrom(0, cells.slice(1));
      return above === "nothing" && cells[0] === "" && (isNumberedBothWays || labels.every(isText));
    },
  },
  {
    verdict: "heading",
    likeness: 'a heading such as "USD 2023, USD 2024"',
    shows: ({ numbers, below, above }) =>
      above !== "a heading" && numbers.length > 0 &&
      numbers.every((cell) => /\p{L}{2}/u.test(cell) && !cell.includes("(")) &&
      !below.some(({ cells }) => cells.filter(isNumeral).some((cell) => currencyOf(cell) !== "")),
  },
  {
    verdict: "ask",
    likeness: "a heading of years",
    shows: ({ numbers }) =>
      numbers.length > 1 && YEAR.test(numbers[0]) && countsFrom(Number(numbers[0]), numbers),
  },
  {
    verdict: "ask",
    likeness: "a heading of column numbers",
    shows: ({ top, numbers, below }) =>
      (numbers.length > 1 && numbers.every((cell, k) => cell === `(${k + 1})`)) ||
      (top.line === 1 && numbers.length >= SHORTEST_NUMBERING && countsFrom(0, numbers) &&
        below.every(({ cells }) => cells.filter(isNumeral).every((cell) => /[.,]/.test(cell)))),
  },
  {
    verdict: "note",
    likeness: "the 0,1,2 that pandas writes as a heading",
    shows: ({ numbers, above }) => above === "nothing" && countsFrom(0, numbers),
  },
  {
    verdict: "note",
    likeness: "a heading of years",
    shows: ({ numbers, above }) => above === "nothing" && numbers.every((cell) => YEAR.test(cell)),
  },
  {
    verdict: "note",
    likeness: "a heading",
    shows: ({ top, numbers, above }) =>
      above === "nothing" && !isNumeral(top.cells[0]) && numbers.length > 1 &&
      countsFrom(1, numbers),
  },
];

/**
 * `hasHeading` is the user's word. A table that `mayBeAllText` has its first row as its heading.
 */
export function decideHeading(
  all: readonly Row[],
  delimiter: string,
  hasHeading: boolean | undefined,
  mayBeAllText: boolean,
): Heading {
  const start = all.findIndex((row) => !isEmpty(row));
  if (hasHeading === false || start < 0) return { first: start, hasRowNames: false };
  const first = all.findIndex((row) => !isOfWords(row, delimiter));
  if (first < 0) return { first: mayBeAllText ? start + 1 : first, hasRowNames: false };

  const top = all[first];
  const titles = all.slice(0, first).filter((row) => !isEmpty(row));
  const filled = ({ cells }: Row): number => cells.filter(Boolean).length;
  const isTitle = (row: Row): boolean => filled(row) < Math.min(2, filled(top));
  const evidence: Evidence = {
    top,
    numbers: top.cells.filter(isNumeral),
    below: all.slice(first + 1).filter((row) => !isEmpty(row)),
    above: titles.length === 0 ? "nothing" : titles.every(isTitle) ? "a title" : "a heading",
  };
  const sign = hasHeading || evidence.below.length === 0
    ? undefined
    : SIGNS.find(({ shows }) => shows(evidence));
  if (hasHeading ? evidence.above !== "a heading" : sign?.verdict === "heading") {
    return {
      first: first + 1,
      hasRowNames: isOverRowNames(top, evidence.below, delimiter, hasHeading),
    };
  }
  const hasRowNames = first > 0 &&
    isOverRowNames(all[first - 1], [top, ...evidence.below], delimiter, hasHeading);
  return { first, hasRowNames, doubt: sign };
}

/** Beside two plain words, a cell such as NA is a word too. */
function isOfWords({ cells }: Row, delimiter: string): boolean {
  // Split at spaces, a title such as "Prices in 2024" has a number among its cells.
  if (delimiter === " ") return cells.slice(0, 2).every(isText) || !cells.some(isNumeral);
  return cells.every((cell) => cell === "" || isText(cell)) ||
    (!cells.some(isNumeral) && cells.filter(isText).length > 1 &&
      cells.every((cell) => cell === "" || isText(cell) || cell === "NA"));
}

/** R's `write.table` puts its row names in quotes, and leaves their heading out. */
function isOverRowNames(
  heading: Row,
  rows: readonly Row[],
  delimiter: string,
  hasHeading?: boolean,
): boolean {
  if (isEmpty(heading) || rows.some(({ cells }) => cells.length !== heading.cells.length + 1)) {
    return false;
  }
  // One quoted cell over commas is more likely a title.
  const isQuoted = heading.quotedAtStart === heading.cells.length &&
    (heading.cells.length > 1 || /\s/.test(delimiter)) &&
    rows.every(({ quotedAtStart, cells }) => quotedAtStart > 0 && quotedAtStart < cells.length);
  return isQuoted ||
    (heading.cells.length > 1 && (hasHeading || rows.every(({ cells }) => isText(cells[0]))));
}
