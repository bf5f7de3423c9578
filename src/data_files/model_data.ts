// A model's params from files of data, for the command and the playground.

import { type CompiledModel, foldName, type Params } from "../model/mod.ts";
import { Budget, InputTypeError } from "../support/mod.ts";
import { hasJsonName, readJson } from "./json.ts";
import type { TableHints } from "./table/hints.ts";
import { paramsOfTable } from "./table/params.ts";
import type { Table } from "./table/table.ts";

/**
 * An object, or an array that opens with a number, a name, an object or an array, as no table does.
 */
const START_OF_JSON = /^\s*(\{|\[\s*[-−\d["{])/;

export interface DataFile extends TableHints {
  readonly fileName: string;
  readonly text: string;
  /** The param or the size that it is for. With none, it fills every param that it names. */
  readonly target: string | undefined;
}

export interface FileParams {
  /** By param, or by size. Tables are not yet lined up. */
  readonly values: ReadonlyMap<string, unknown>;
  readonly table?: Table;
  readonly notes: readonly string[];
}

/** A file with no target leaves the params alone that are `given` by name. */
export function readDataFile(
  file: DataFile,
  model: CompiledModel,
  given: ReadonlySet<string>,
): FileParams {
  const { fileName, text, target, ...hints } = file;
  if (!hasJsonName(fileName) && !START_OF_JSON.test(text)) {
    return paramsOfTable(text, target, model, given, hints);
  }
  const value = readJson(text, new Budget());
  const values = target !== undefined
    ? [[target, value] as const]
    : byName(value, model).filter(([name]) => !given.has(name));
  return { values: new Map(values), notes: [] };
}

/** An object holds params by name. Records are for the size whose params they have fields for. */
function byName(value: unknown, model: CompiledModel): (readonly [string, unknown])[] {
  if (!Array.isArray(value) && typeof value === "object" && value !== null) {
    return Object.entries(value as Params);
  }
  const fields = Object.keys((Array.isArray(value) && value[0]) ?? {}).map(foldName);
  const params = model.declaredParams().filter(({ name, sizes }) =>
    sizes.length > 0 && fields.includes(foldName(name))
  );
  const owners = new Set(params.map(({ name, sizes }) => sizes.length > 1 ? name : sizes[0]));
  if (owners.size === 0) {
    throw new InputTypeError(
      "Cannot use the data: it names no param, so say which it is for, as in NAME=FILE",
    );
  }
  return [...owners].map((owner) => [owner, value]);
}
