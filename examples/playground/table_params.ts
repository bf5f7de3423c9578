// Reads the user's tables into a model's params, as the command's --data does.

import type { Params } from "@cvxedge/solver";
import { readDataFile } from "../../src/data_files/mod.ts";
import type { CompiledModel } from "../../src/model/mod.ts";
import { isInputError } from "../../src/support/mod.ts";
import { type Job, SHARED_TABLE, type Slot, type TableText } from "./job.ts";

interface ReadTable extends Pick<Slot, "shape" | "notes" | "fault"> {
  readonly values: ReadonlyMap<string, unknown>;
}

/** An edit that leaves the declarations alone does not read a long table again. */
const lastRead = new WeakMap<TableText, { key: string; read: ReadTable }>();

/** `stored` are the params that came in a problem file. */
export function readTables(
  model: CompiledModel,
  texts: Job["tables"],
  stored: Params,
): { given: Params; slots: Slot[] } {
  const params = model.declaredParams().filter(({ sizes, hasDefault }) =>
    sizes.length > 0 || !hasDefault
  );
  const named = params.map(({ name }) => name).filter((name) => Object.hasOwn(texts, name));
  const hasShared = params.length > 0 && Object.hasOwn(texts, SHARED_TABLE);
  const read = new Map(
    [...hasShared ? [SHARED_TABLE] : [], ...named]
      .map((name) => [name, readTable(texts[name], name, model, named)]),
  );

  function slotOf(name: string, sizes: readonly string[], hasDefault: boolean): Slot {
    const { shape, notes, fault } = read.get(name) ?? {};
    const own = hasDefault || Object.hasOwn(stored, name) ? "the model" : undefined;
    const fallback = read.get(SHARED_TABLE)?.values.has(name) ? "the shared table" : own;
    return { name, sizes, fallback, shape, notes, fault };
  }
  const slots = params.map(({ name, sizes, hasDefault }) => slotOf(name, sizes, hasDefault));
  if (hasShared || params.length > 1) slots.unshift(slotOf(SHARED_TABLE, [], false));
  const values = [...read.values()].flatMap(({ values }) => [...values]);
  return { given: { ...stored, ...Object.fromEntries(values) } as Params, slots };
}

function readTable(
  table: TableText,
  name: string,
  model: CompiledModel,
  named: readonly string[],
): ReadTable {
  const key = JSON.stringify([name, named, model.declaredParams()]);
  const last = lastRead.get(table);
  if (last?.key === key) return last.read;

  const { origin: fileName, labelCount = 0, ...file } = table;
  const labelColumns = Array.from({ length: labelCount }, (_, k) => `${k + 1}`);
  const target = name === SHARED_TABLE ? undefined : name;
  try {
    const { values, table: found, notes } = readDataFile(
      { ...file, fileName, labelColumns, target },
      model,
      new Set(named),
    );
    const shape = found ? `${found.rows.length} by ${found.rows[0].length}` : "JSON";
    const read = { values, shape, notes: notes.map(withoutFlags) };
    lastRead.set(table, { key, read });
    return read;
  } catch (error) {
    if (!isInputError(error)) throw error;
    // A shared table that is left over from another model does not hold this one up.
    const isIdle = target === undefined && error.message.includes("it has no column for");
    if (isIdle) return { values: new Map(), shape: "not used", notes: [error.message] };
    return { values: new Map(), fault: withoutFlags(error.message) };
  }
}

/** The page has menus where the command has flags. */
function withoutFlags(message: string): string {
  return message
    .replace(/pass --label-column .*/, 'say so in the menu "labels"')
    .replaceAll("pass --", "choose --")
    .replace(/--(heading|decimal) (\w+)/g, '"$1: $2"');
}
