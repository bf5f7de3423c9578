// Turns the command's file and its --set and --data flags into a problem.

import { readProblemFile, type Translation } from "../formats/mod.ts";
import { decodeFile, readDataFile, readJson, type Table } from "../data_files/mod.ts";
import { CompiledModel, foldName, type Params } from "../model/mod.ts";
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
  /** The tables that were read, by the params that they filled. */
  readonly tables: ReadonlyMap<string, Table>;
  readonly warnings: readonly string[];
}

export function loadInput(flags: Flags, budget: Budget): Input {
  const { file, sense } = flags;
  const name = flags.format ? `.${flags.format}` : file;
  const { data, translation } = blaming(
    file,
    () => readProblemFile(name, readBytes(file), new Budget(), sense),
  );
  if (sense && !translation) {
    failUsage(
      `--maximize and --minimize are for other tools' files, but ${quote(file)} is not one`,
    );
  }
  const needsModel = flags.set.size > 0 || flags.data.length > 0 || flags.sweep !== undefined ||
    flags.command === "types";
  if (!needsModel) {
    const warnings = translation?.warnings.map((warning) => `${file}: ${warning}`) ?? [];
    return { data, compiled: undefined, translation, tables: new Map(), warnings };
  }

  if (data.kind !== "model") {
    failUsage(`--set, --data, --sweep and "types" are for models, but ${quote(file)} is not one`);
  }
  blaming(file, () => checkKeys(data.params ?? {}, "the model's params"));
  const compiled = blaming(file, () => new CompiledModel(data.source, budget));

  const { values, tables, notes } = loadParams(flags, compiled);
  const swept = flags.sweep ? { [flags.sweep.name]: flags.sweep.values[0] } : {};
  const given = { ...data.params, ...values, ...swept };
  const { params, warnings } = tables.size > 0
    ? blaming(file, () => compiled.lineUp(given, new Budget()))
    : { params: given, warnings: [] };
  return { data: { ...data, params }, compiled, tables, warnings: [...notes, ...warnings] };
}

/** The values are not checked here: the model does that, as it does for any caller. */
function loadParams(
  { set, data, sweep, decimalMark, headings, labelColumns }: Flags,
  model: CompiledModel,
): { values: Params; tables: Map<string, Table>; notes: string[] } {
  const values = new Map([...set].map(([name, text]) => [name, readSetValue(name, text, model)]));
  const named = new Set([...set.keys(), ...data.map(([name]) => name), sweep?.name ?? ""]);
  const tables = new Map<string, Table>();
  const notes: string[] = [];

  for (const [name, path] of data) {
    const found = blaming(path, () =>
      readDataFile(
        {
          ...decodeFile(readBytes(path)),
          fileName: path,
          target: name === EVERY_TABLE ? undefined : name,
          decimalMark,
          hasHeading: headings.get(name) ?? headings.get(EVERY_TABLE),
          labelColumns: labelColumns.filter(([own]) => own === name || own === EVERY_TABLE).map((
            [, title],
          ) => title),
        },
        model,
        named,
      ));
    for (const [param, value] of found.values) {
      if (values.has(param)) {
        failUsage(
          `the param ${
            quote(param)
          } is in two files; say which size each is for, as in --data SIZE=${path}`,
        );
      }
      values.set(param, value);
    }
    if (found.table) tables.set([...found.values.keys()].join(", "), found.table);
    notes.push(...found.notes.map((note) => `${path}: ${note}`));
  }

  for (const [, title] of labelColumns) {
    const isFound = ({ texts, labelColumns }: Table): boolean =>
      labelColumns.includes(Number(title)) ||
      texts.some((column) => foldName(column.title ?? "") === foldName(title));
    if (![...tables.values()].some(isFound)) {
      failUsage(`--label-column has ${quote(title)}, which heads no column of a table`);
    }
  }
  return { values: Object.fromEntries(values) as Params, tables, notes };
}

function readSetValue(name: string, text: string, model: CompiledModel): unknown {
  const flag = `--set ${name}`;
  const isJson = /^\s*[[{]/.test(text);
  const isLabel = model.declaredParams().some((param) => param.name === name && param.in) &&
    !/^\d+$/.test(text);
  if (/^\s*[-+]?inf(inity)?\s*$/i.test(text)) return text.includes("-") ? -Infinity : Infinity;
  if (!isJson) return isLabel ? text : readNumber(text, flag);
  return blaming(flag, () => readJson(text, new Budget()));
}
