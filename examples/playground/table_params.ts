// Reads the user's tables into a model's params, as the command's --data does.

import type { Params } from "@cvxedge/solver";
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

  function fill(slot: Slot): Slot {
    const { name } = slot;
    if (!Object.hasOwn(texts, name)) {
      return { ...slot, hasDefault: slot.hasDefault || given.has(name) };
    }
    const { origin, ...file } = texts[name];
    given.delete(name);
    try {
      const { values, table, notes } = readDataFile(
        { ...file, fileName: origin, target: name },
        model,
        new Set(),
      );
      for (const [param, value] of values) given.set(param, value);
      const shape = table ? `${table.rows.length} by ${table.rows[0].length}` : "JSON";
      return { ...slot, shape, notes: notes.map(withoutFlags) };
    } catch (error) {
      if (!isInputError(error)) throw error;
      return { ...slot, fault: withoutFlags(error.message) };
    }
  }

  const slots = declared.filter(({ sizes, hasDefault }) => sizes.length > 0 || !hasDefault).map(
    fill,
  );
  return { ...model.lineUp(Object.fromEntries(given) as Params, new Budget()), slots };
}

/** The page has menus where the command has flags. */
function withoutFlags(message: string): string {
  return message.replaceAll("pass --", "choose --").replace(
    /--(heading|decimal) (\w+)/g,
    '"$1: $2"',
  );
}
