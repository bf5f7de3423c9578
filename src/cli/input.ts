// Turns the command's file and its --set and --data flags into a problem.

import { hasJsonName, readJson, readProblemFile, readTable, type Table } from "../formats/mod.ts";
import { CompiledModel, type Params } from "../model/mod.ts";
import { checkKeys } from "../problem/mod.ts";
import type { ProblemData } from "../solve.ts";
import { Budget, quote } from "../support/mod.ts";
import { blaming, readText } from "./files.ts";
import { failUsage, type Flags, readNumber } from "./flags.ts";

export interface Input {
  /** With the params that the flags give. */
  readonly data: ProblemData;
  /** The model, if any flag gives a param: its declarations say how to read a table. */
  readonly compiled: CompiledModel | undefined;
  /** The tables that were read, by param. */
  readonly tables: ReadonlyMap<string, Table>;
}

/** An object, or an array that opens with a number or another array, as no table does. */
const START_OF_JSON_DATA = /^\s*(\{|\[\s*[-−\d[])/;

export function loadInput(flags: Flags, budget: Budget): Input {
  const { file } = flags;
  const data = blaming(file, () => readProblemFile(file, readText(file), new Budget()));
  const givesParams = flags.set.size > 0 || flags.data.size > 0 || flags.sweep !== undefined;
  if (!givesParams) return { data, compiled: undefined, tables: new Map() };

  if (data.kind !== "model") {
    failUsage(`--set, --data and --sweep are for models, but ${quote(file)} is not one`);
  }
  blaming(file, () => checkKeys(data.params ?? {}, "the model's params"));
  const compiled = blaming(file, () => new CompiledModel(data.source, budget));

  const { params, tables } = loadParams(flags, compiled);
  return { data: { ...data, params: { ...data.params, ...params } }, compiled, tables };
}

/** The values are not checked here: the model does that, as it does for any caller. */
function loadParams(
  { set, data, decimalMark }: Flags,
  model: CompiledModel,
): { params: Params; tables: Map<string, Table> } {
  const declared = model.declaredParams();
  const values = new Map<string, unknown>();
  const tables = new Map<string, Table>();

  function readDataFile(name: string, path: string): unknown {
    const text = readText(path);
    if (hasJsonName(path) || START_OF_JSON_DATA.test(text)) return readJson(text, new Budget());

    const sizeCount = declared.find((param) => param.name === name)?.sizes.length;
    const table = readTable(text, { isList: sizeCount === 1, decimalMark });
    tables.set(name, table);
    return sizeCount === 0 ? withoutUnitSizes(table.rows) : table.rows;
  }

  for (const [name, text] of set) values.set(name, readSetValue(name, text));
  for (const [name, path] of data) values.set(name, blaming(path, () => readDataFile(name, path)));
  return { params: Object.fromEntries(values) as Params, tables };
}

function readSetValue(name: string, text: string): unknown {
  const flag = `--set ${name}`;
  const isArray = /^\s*\[/.test(text);
  if (!isArray) return readNumber(text, flag);
  return blaming(flag, () => readJson(text, new Budget()));
}

/** For a param that declares no sizes: one cell is a number, and one row or column is a vector. */
function withoutUnitSizes(rows: number[][]): number | number[] | number[][] {
  if (rows.length > 1 && rows[0].length > 1) return rows;
  const cells = rows.flat();
  return cells.length === 1 ? cells[0] : cells;
}
