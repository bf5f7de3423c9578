import type { DecimalMark } from "./numerals.ts";

/** What the caller knows about a table. */
export interface TableHints {
  /** Whether the table is meant as one list of numbers. */
  readonly isList?: boolean;
  readonly decimalMark?: DecimalMark;
  /** Whether the first row that is as wide as the table is a heading. */
  readonly hasHeading?: boolean;
  /** Whether its bytes were not UTF-8, and were taken for Windows-1252. */
  readonly isLegacy?: boolean;
  /** Columns that are labels even if they are numbers, each by its heading or its number from 1. */
  readonly labelColumns?: readonly string[];
  /** The headings of the columns that are wanted. If it has any, other numbers are passed over. */
  readonly wanted?: readonly string[];
  /** Of those, the ones whose empty cells are NaN, and no fault. */
  readonly optional?: readonly string[];
  /** The sizes that the rows may run over. A column that is headed as one holds its labels. */
  readonly sizes?: readonly string[];
  /** Whether labels alone would be of use. */
  readonly mayBeAllText?: boolean;
}
