// Turns the command's file and its --set and --data flags into a problem.

import { readProblemFile, type Translation } from "../formats/mod.ts";
import {
  decodeFile,
  hasJsonName,
  paramsOfTables,
  readJson,
  readTable,
  type Table,
} from "../data_files/mod.ts";
import { CompiledModel, type Params } from "../model/mod.ts";
import { checkKeys } from "../problem/mod.ts";
import type { ProblemData } from "../solve.ts";
import { Budget, quote } from "../support/mod.ts";
import { blaming, readBytes } from "./files.ts";
import { EVERY_TABLE, failUsage, type Flags, readNumber } from "./flags.ts";

export interface Input {
  /** With the params that the flags give. */
  readonly data: ProblemData;
  /** The model, if any flag gives a param: its declarations say how to read a table. */
  readonly compiled: CompiledModel | undefined;
  /** For another tool's file. */
  readonly translation?: Translation;
  /** The tables that were read, by param. */
  readonly tables: ReadonlyMap<string, Table>;
  readonly warnings: readonly string[];
}

/** An object, or an array that opens with a number, a name or another array, as no table does. */
const START_OF_JSON_DATA = /^\s*(\{|\[\s*[-−\d["])/;

export function loadInput(flags: Flags, budget: Budget): Input {
  const { file } = flags;
  const name = flags.format ? `.${flags.format}` : file;
  const { data, translation } = blaming(
    file,
    () => readProblemFile(name, readBytes(file), new Budget()),
  );
  const givesParams = flags.set.size > 0 || flags.data.size > 0 || flags.sweep !== undefined;
  if (!givesParams) {
    const warnings = translation?.warnings.map((warning) => `${file}: ${warning}`) ?? [];
    return { data, compiled: undefined, translation, tables: new Map(), warnings };
  }

  if (data.kind !== "model") {
    failUsage(`--set, --data and --sweep are for models, but ${quote(file)} is not one`);
  }
  blaming(file, () => checkKeys(data.params ?? {}, "the model's params"));
  const compiled = blaming(file, () => new CompiledModel(data.source, budget));

  const { values, tables, notes } = loadParams(flags, compiled);
  const given = { ...data.params, ...values };
  for (const name of tables.keys()) delete given[name];
  const swept = flags.sweep ? { [flags.sweep.name]: 0 } : {};
  const { params, warnings } = paramsOfTables(
    tables,
    compiled.declaredParams(),
    compiled.sizeNames(),
    { ...given, ...swept },
  );
  return {
    data: { ...data, params: { ...given, ...params } },
    compiled,
    tables,
    warnings: [...notes, ...warnings],
  };
}

/** The values are not checked here: the model does that, as it does for any caller. */
function loadParams(
  { set, data, decimalMark, headings }: Flags,
  model: CompiledModel,
): { values: Params; tables: Map<string, Table>; notes: string[] } {
  const declared = model.declaredParams();
  const values = new Map<string, unknown>();
  const tables = new Map<string, Table>();
  const notes: string[] = [];

  function readDataFile(name: string, path: string): void {
    const { text, isLegacy } = decodeFile(readBytes(path));
    const isList = declared.find((param) => param.name === name)?.sizes.length === 1;
    if (hasJsonName(path) || START_OF_JSON_DATA.test(text)) {
      values.set(name, readJson(text, new Budget()));
      return;
    }
    const hasHeading = headings.get(name) ?? headings.get(EVERY_TABLE);
    const table = readTable(text, { isList, decimalMark, hasHeading, isLegacy });
    tables.set(name, table);
    notes.push(...table.notes.map((note) => `${path}: ${note}`));
  }

  for (const [name, text] of set) values.set(name, readSetValue(name, text));
  for (const [name, path] of data) blaming(path, () => readDataFile(name, path));
  return { values: Object.fromEntries(values) as Params, tables, notes };
}

function readSetValue(name: string, text: string): unknown {
  const flag = `--set ${name}`;
  const isArray = /^\s*\[/.test(text);
  if (!isArray) return readNumber(text, flag);
  return blaming(flag, () => readJson(text, new Budget()));
}
