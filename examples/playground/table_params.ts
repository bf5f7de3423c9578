// Reads the user's tables into a model's params, as the command's --data does.

import type { Params } from "@cvxedge/solver";
import {
  hasJsonName,
  paramsOfTables,
  readJson,
  readTable,
  type Table,
} from "../../src/data_files/mod.ts";
import type { CompiledModel } from "../../src/model/mod.ts";
import { Budget, isInputError } from "../../src/support/mod.ts";
import type { Job, Slot } from "./messages.ts";

export interface TableParams {
  readonly params: Params;
  readonly slots: readonly Slot[];
  readonly warnings: readonly string[];
}

/** `stored` are the params that came in a problem file. */
export function readTables(
  model: CompiledModel,
  texts: Job["tables"],
  stored: Params,
): TableParams {
  const declared = model.declaredParams();
  const given = new Map<string, unknown>(Object.entries(stored));
  const tables = new Map<string, Table>();

  function fill(slot: Slot): Slot {
    const { name, sizes } = slot;
    if (!Object.hasOwn(texts, name)) {
      return { ...slot, hasDefault: slot.hasDefault || given.has(name) };
    }
    const { text, origin, ...hints } = texts[name];
    given.delete(name);
    try {
      if (hasJsonName(origin)) {
        given.set(name, readJson(text, new Budget()));
        return { ...slot, shape: "JSON" };
      }
      const table = readTable(text, { ...hints, isList: sizes.length === 1 });
      tables.set(name, table);
      const shape = `${table.rows.length} by ${table.rows[0].length}`;
      return { ...slot, shape, notes: table.notes.map(withoutFlags) };
    } catch (error) {
      if (!isInputError(error)) throw error;
      return { ...slot, fault: withoutFlags(error.message) };
    }
  }

  const slots = declared.filter(({ sizes, hasDefault }) => sizes.length > 0 || !hasDefault).map(
    fill,
  );
  const others = Object.fromEntries(given);
  const { params, warnings } = paramsOfTables(tables, declared, model.sizeNames(), others);
  return { params: { ...others, ...params } as Params, slots, warnings };
}

/** The page has menus where the command has flags. */
function withoutFlags(message: string): string {
  return message.replaceAll("pass --", "choose --").replace(
    /--(heading|decimal) (\w+)/g,
    '"$1: $2"',
  );
}
