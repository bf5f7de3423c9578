// What a table gives a model: one param, or each param that it has a column for. The model then
// lines the labels up, as it does for any data.

import { type CompiledModel, foldName, Grid, namesSize, type ParamInfo } from "../../model/mod.ts";
import { InputTypeError, listSome, quote } from "../../support/mod.ts";
import { YEAR } from "./heading.ts";
import type { TableHints } from "./hints.ts";
import { readTable, rowLabelsOf, type Table, type TextColumn } from "./table.ts";

/** Headings of columns that name their rows. */
const KEY_TITLE =
  /(^|[\s_])(id|no\.?|nr|number|code|key|index|date|day|week|month|year|period|from|zip|sku)$|[a-z]I[dD]$/i;
/** As in 20240131 and 202401. */
const DATE_IN_DIGITS = /^(19|20)\d\d(0[1-9]|1[0-2])([0-3]\d)?$/;

export interface TableParams {
  readonly table: Table;
  /** By param, or by size. */
  readonly values: ReadonlyMap<string, unknown>;
  readonly notes: readonly string[];
}

/** `target` is a param, a size, or undefined for the params that are not among those `given`. */
export function paramsOfTable(
  text: string,
  target: string | undefined,
  model: CompiledModel,
  given: ReadonlySet<string>,
  hints: TableHints,
): TableParams {
  const declared = model.declaredParams();
  const param = declared.find(({ name }) => name === target);
  if (!param && target !== undefined && !model.sizeNames().has(target)) {
    // The model refuses it by name.
    const table = readTable(text, hints);
    return { table, values: new Map([[target, table.rows]]), notes: table.notes };
  }

  const params = param
    ? [param]
    : declared.filter(({ name, sizes }) =>
      !given.has(name) && (target === undefined || sizes[0] === target)
    );
  const ofLabels = declared.filter((each) => each.in).map(({ name }) => name);
  const picks = !param || param.sizes.length === 1;
  const ownHints = {
    ...hints,
    sizes: params.flatMap(({ sizes }) => sizes),
    optional: params.filter(({ hasDefault, sizes }) => hasDefault && sizes.length > 0).map((
      { name },
    ) => name),
    isList: param?.sizes.length === 1,
    wanted: picks ? params.map(({ name }) => name) : [],
    labelColumns: [...hints.labelColumns ?? [], ...picks ? ofLabels : []],
    mayBeAllText: picks && (params.some((each) => each.in) || target !== undefined && !param),
  };
  let table = readTable(text, ownHints);
  const axes = param && !picks ? numericAxes(table, param) : [];
  if (axes.length > 0) {
    table = readTable(text, { ...ownHints, labelColumns: [...ownHints.labelColumns, ...axes] });
  }
  const keys = table.texts.filter(({ title }) =>
    !picks || !params.some((each) => each.in && isTitled(title, each.name))
  );

  const values = new Map<string, unknown>();
  for (const each of params) {
    const value = byHeading(table, keys, each) ?? (param && asWhole(table, keys, each));
    if (value !== undefined) values.set(each.name, value);
  }
  const labels = rowLabelsOf(keys, target)?.cells;
  if (values.size === 0 && target !== undefined && labels) values.set(target, labels);
  if (values.size === 0) failOnHeadings(table, params);
  const doubt = param && !table.arePicked
    ? doubtOfKeys(table, param) ?? doubtOfHeadings(table, param, declared)
    : undefined;
  return { table, values, notes: table.notes.concat(doubt ?? []) };
}

function isTitled(title: string | undefined, name: string): boolean {
  return title !== undefined && foldName(title) === foldName(name);
}

/**
 * In a long table such as plant,month,cost, the columns of numbers that are headed as sizes are.
 */
function numericAxes({ headings = [] }: Table, { name, sizes }: ParamInfo): string[] {
  const isLong = headings.some((title) => isTitled(title, name));
  return headings.filter((title) => isLong && sizes.some((size) => namesSize(title, size)));
}

function failOnFewKeys({ name, sizes }: ParamInfo): never {
  throw new InputTypeError(
    `Cannot use the table: beside the column for ${
      quote(name)
    } it needs ${sizes.length} columns of labels; for one that holds numbers, pass --label-column HEADING`,
  );
}

/** From the param's own column, or in a table that lies the other way from its own row. */
function byHeading(table: Table, keys: readonly TextColumn[], param: ParamInfo): unknown {
  const { rows, headings, texts, arePicked } = table;
  const { name, sizes } = param;
  const labels = rowLabelsOf(keys, sizes[0]);
  if (!arePicked) {
    const row = rows[labels?.cells.findIndex((label) => isTitled(label, name)) ?? -1];
    const fits = sizes.length === 1
      ? rows[0].length > 1
      : sizes.length === 0 && rows[0].length === 1;
    return !row || !fits
      ? undefined
      : sizes.length === 0
      ? row[0]
      : new Grid([row.length], row, [headings], []);
  }

  const c = headings?.findIndex((title) => isTitled(title, name)) ?? -1;
  const cells = c >= 0
    ? rows.map((row) => row[c])
    : texts.find(({ title }) => isTitled(title, name))?.cells;
  if (!cells) return undefined;
  if (sizes.length > 1) {
    return keys.length >= sizes.length ? recordsOf(keys, param, cells) : failOnFewKeys(param);
  }
  if (sizes.length === 0 && cells.length === 1) return cells[0];
  return new Grid([cells.length], cells, [labels?.cells], [labels?.title]);
}

function asWhole(
  { rows, headings }: Table,
  keys: readonly TextColumn[],
  param: ParamInfo,
): unknown {
  const { name, sizes, hasDefault } = param;
  const labels = rowLabelsOf(keys, sizes[0]);
  const [height, width] = [rows.length, rows[0].length];

  // A long table has a row for each entry. Without a sign of that, two labels only describe a row.
  const c = width === 1 ? 0 : headings?.findIndex((title) => isTitled(title, name)) ?? -1;
  if (sizes.length > 1 && keys.length >= sizes.length && c >= 0) {
    const repeats = keys.slice(0, sizes.length).map(({ cells }) => new Set(cells).size < height);
    const isLong = width === 1
      ? repeats.includes(true) || hasDefault || isTitled(headings?.[0], name)
      : !repeats.includes(false);
    if (isLong) return recordsOf(keys, param, rows.map((row) => row[c]));
  }

  const hasRepeats = keys.length > 0 && new Set(labels?.cells).size < height;
  if (sizes.length > keys.length && sizes.length > 1 && width > 1 && c >= 0 && hasRepeats) {
    failOnFewKeys(param);
  }

  if (sizes.length === 2) {
    return new Grid([height, width], rows.flat(), [labels?.cells, headings], [labels?.title]);
  }
  if (height > 1 && width > 1) {
    if (sizes.length === 1 && headings) failOnHeadings({ headings, texts: keys }, [param]);
    return rows;
  }
  if (sizes.length === 0) return height * width === 1 ? rows[0][0] : rows.flat();
  if (sizes.length > 1) return rows;
  const own = width === 1 ? labels : { cells: headings, title: undefined };
  return new Grid([height * width], rows.flat(), [own?.cells], [own?.title]);
}

/** The columns of labels are those that are headed as the sizes are, or else the first. */
function recordsOf(
  keys: readonly TextColumn[],
  { name, sizes }: ParamInfo,
  cells: readonly (number | string)[],
): object[] {
  const named = sizes.map((size) => keys.find(({ title }) => namesSize(title, size)));
  const isNamed = !named.includes(undefined) && new Set(named).size === sizes.length;
  const columns = isNamed ? named as TextColumn[] : keys.slice(0, sizes.length);
  const titles = columns.map(({ title }) => title ?? "");
  // A field that is a whole number would change its place in the object.
  const areOfUse = new Set([name, ...titles]).size > titles.length &&
    titles.every((title) => /\D/.test(title));
  const fields = areOfUse ? titles : titles.map((_, axis) => `column ${axis + 1}`);
  return cells.map((cell, i) =>
    Object.fromEntries([...columns.map((column, axis) => [fields[axis], column.cells[i]]), [
      name,
      cell,
    ]])
  );
}

/** A leading column of dates or ids stays data, as it may be that. */
function doubtOfKeys(
  { rows, headings, labelColumns }: Table,
  { sizes }: ParamInfo,
): string | undefined {
  if (rows.length < 2 || rows[0].length < 2 || labelColumns[0] === 1) return undefined;
  const cells = rows.map(([first]) => first);
  if (!cells.every((cell) => Number.isInteger(cell) && cell >= 0)) return undefined;
  const title = headings?.[0];
  const areDistinct = new Set(cells).size === cells.length;
  const areDates = areDistinct &&
    cells.every((cell) => DATE_IN_DIGITS.test(`${cell}`) || YEAR.test(`${cell}`));
  const isNamedSo = title !== undefined &&
    (KEY_TITLE.test(title) || sizes.some((size) => namesSize(title, size)));
  const isCounted = title !== undefined && rows.length > 2 &&
    cells.every((cell, k) => cell === cells[0] + k);
  const pairs = new Set(rows.map(([a, b]) => Number.isInteger(b) && `${a} ${b}`));
  const isLong = title !== undefined && rows[0].length === 3 && !areDistinct &&
    pairs.size === rows.length && !pairs.has(false);
  if (!areDates && !isNamedSo && !isCounted && !isLong) return undefined;

  const flags = (headings ?? ["1"]).slice(0, isLong ? 2 : 1).map((own) =>
    `--label-column ${/\s/.test(own) ? quote(own) : own}`
  );
  return `Column 1 was read as numbers, but looks like ${
    areDates ? "dates" : "ids"
  }; if it is labels, pass ${flags.join(" ")}`;
}

/** Headings that suggest another reading than the one that was taken. */
function doubtOfHeadings(
  { headings = [], texts, rows }: Table,
  { name, sizes }: ParamInfo,
  declared: readonly ParamInfo[],
): string | undefined {
  if (headings.some((title) => isTitled(title, name))) return undefined;
  const other = declared.find((each) => headings.length === 1 && isTitled(headings[0], each.name));
  if (other) return `Its column ${quote(headings[0])} fills ${name}, and not ${other.name}`;
  const repeating = texts.filter(({ cells }) => new Set(cells).size < rows.length);
  const mayBeLong = sizes.length === 2 && headings.length > 1 && texts.length === 2 &&
    repeating.length === 2;
  return mayBeLong
    ? `Each row was read as a row of ${name}; if each is one entry, head its column ${quote(name)}`
    : undefined;
}

function failOnHeadings(
  { headings = [], texts }: Pick<Table, "headings" | "texts">,
  params: readonly ParamInfo[],
): never {
  const titles = [...texts.map(({ title }) => title), ...headings].filter((title) =>
    title !== undefined
  );
  const found = titles.length > 0
    ? `its headings are ${listSome(titles.map(quote))}`
    : "it has no headings";
  const wanted = params.length > 0
    ? listSome(params.map(({ name }) => quote(name))).replace(" and ", " or ")
    : "any param that is left";
  throw new InputTypeError(`Cannot use the table: it has no column for ${wanted}; ${found}`);
}
