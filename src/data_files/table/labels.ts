// The headings and the row labels of tables name the sizes of their params. Tables that share a
// size are lined up by label.

import type { ParamInfo, ParamValue } from "../../model/mod.ts";
import { listSome, quote } from "../../support/mod.ts";
import type { Table } from "./table.ts";

/** The most differing labels that a warning lists. */
const MOST_PAIRS = 3;

/** What tables give a model. */
export interface TableParams {
  /** The numbers by param, and the labels by size. */
  readonly params: Record<string, ParamValue | readonly string[]>;
  /** For the user to read, as they may show a mistake. */
  readonly warnings: string[];
}

/** The labels that a size has so far, and where they came from. */
interface Naming {
  readonly labels: readonly string[];
  readonly source: string;
}

/** `given` holds the other params. A size that is among them keeps what it has there. */
export function paramsOfTables(
  tables: ReadonlyMap<string, Table>,
  declared: readonly ParamInfo[],
  sizeNames: ReadonlySet<string>,
  given: Readonly<Record<string, unknown>>,
): TableParams {
  const params = new Map<string, ParamValue | readonly string[]>();
  const warnings: string[] = [];
  const namings = new Map<string, Naming>();
  for (const [size, labels] of Object.entries(given)) {
    if (Array.isArray(labels) && sizeNames.has(size)) namings.set(size, { labels, source: size });
  }

  /** The items of one axis of a table, in the order of the size that it runs over. */
  function linedUp<T>(items: T[], labels: string[] | undefined, size: string, source: string): T[] {
    const first = namings.get(size);
    if (
      !labels || !sizeNames.has(size) || tables.has(size) || (!first && Object.hasOwn(given, size))
    ) return items;
    if (!first) {
      namings.set(size, { labels, source });
      params.set(size, labels);
      return items;
    }

    const placeOf = new Map(labels.map((label, k) => [label, k]));
    const order = first.labels.map((label) => placeOf.get(label));
    if (
      first.labels.length !== labels.length || labels.every((label, k) => label === first.labels[k])
    ) return items;
    if (!order.includes(undefined) && new Set(order).size === order.length) {
      return order.map((k) => items[k!]);
    }

    const pairs = labels.flatMap((label, k) =>
      label === first.labels[k] ? [] : `${quote(label)} for ${quote(first.labels[k])}`
    );
    warnings.push(
      `${source} and ${first.source} label ${size} differently, so their entries are matched by position: ${
        listSome(pairs, MOST_PAIRS)
      }`,
    );
    return items;
  }

  for (const { name, sizes } of declared) {
    const table = tables.get(name);
    if (!table) continue;
    const { rows, rowLabels, headings } = table;
    if (sizes.length === 2) {
      const inOrder = linedUp(rows, rowLabels, sizes[0], name);
      const columns = linedUp([...rows[0].keys()], headings, sizes[1], name);
      params.set(name, inOrder.map((row) => columns.map((k) => row[k])));
    } else if (sizes.length === 1 && (rows.length === 1 || rows[0].length === 1)) {
      params.set(
        name,
        linedUp(rows.flat(), rows[0].length === 1 ? rowLabels : headings, sizes[0], name),
      );
    } else {
      params.set(name, sizes.length === 0 ? withoutUnitSizes(rows) : rows);
    }
  }
  // The model refuses these by name.
  for (const [name, { rows }] of tables) if (!params.has(name)) params.set(name, rows);
  return { params: Object.fromEntries(params), warnings };
}

/** For a param that declares no sizes: one cell is a number, and one row or column is a vector. */
function withoutUnitSizes(rows: number[][]): ParamValue {
  if (rows.length > 1 && rows[0].length > 1) return rows;
  const cells = rows.flat();
  return cells.length === 1 ? cells[0] : cells;
}
