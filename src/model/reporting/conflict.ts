// Names the constraints of an infeasible model, the most telling first.

import type { Conflict } from "../../ipm/mod.ts";
import { infeasibleMessage, isPlainBound } from "../../problem/mod.ts";
import type { ConstraintName, Lowered, Row } from "../lowering/lowered.ts";
import type { ModelResult } from "../types.ts";

/** A conflict lists its constraints in this order. */
const KINDS = ["curved", "labelled", "linear", "bound"] as const;
type Kind = typeof KINDS[number];

/** More entries of one constraint than this are counted in the message, and not named. */
const MOST_ENTRIES = 3;

interface Member extends ConstraintName {
  readonly kind: Kind;
}

/** The first `unknowns` columns of the standard form are the user's own variables. */
export function reportConflict(
  source: string,
  conflict: Conflict,
  lowered: Lowered,
  unknowns: number,
): Pick<ModelResult, "conflict" | "conflictLines" | "message"> {
  const members = membersOf(conflict, lowered, unknowns);
  members.sort((a, b) => KINDS.indexOf(a.kind) - KINDS.indexOf(b.kind));
  const leading = members.filter(({ kind }) => kind !== "bound");
  const bounds = members.slice(leading.length).map(({ text }) => text);
  return {
    conflict: members.map(({ text }) => text),
    conflictLines: linesAt(source, members.map(({ at }) => at)),
    message: infeasibleMessage(withEntriesCounted(leading), bounds),
  };
}

/** The named rows in the conflict and the domains in it, each once. */
function membersOf(conflict: Conflict, lowered: Lowered, unknowns: number): Member[] {
  const involved = {
    nonlinear: new Set(conflict.nonlinear),
    inequalities: new Set(conflict.inequalities),
    equalities: new Set(conflict.equalities),
  };

  const members = new Map<string, Member>();
  for (const row of lowered.rows) {
    if (!row.name || !involved[row.group].has(row.index)) continue;
    const name = row.name();
    members.set(name.text, { ...name, kind: kindOf(row, name, lowered, unknowns) });
  }
  for (const column of conflict.domain) {
    const name = lowered.domainName(column);
    if (name) members.set(name.text, { ...name, kind: "linear" });
  }
  return [...members.values()];
}

function kindOf(row: Row, name: ConstraintName, { program }: Lowered, unknowns: number): Kind {
  const { group, index } = row;
  const isInequality = group === "inequalities";
  if (group === "nonlinear" || (isInequality && index >= program.dims.l)) return "curved";

  // A column beyond the user's own stands for a nonlinear function.
  const { G } = program;
  if (isInequality && typeof G !== "function") {
    const columns = G.columns.subarray(G.rowStart[index], G.rowStart[index + 1]);
    if (columns.some((column) => column >= unknowns)) return "curved";
  }
  if (name.isLabelled) return "labelled";
  return isInequality && isPlainBound(G, index) ? "bound" : "linear";
}

/** Each once, in ascending order. */
function linesAt(source: string, offsets: readonly number[]): number[] {
  const lines = new Set<number>();
  let line = 1;
  let at = 0;
  for (const offset of [...new Set(offsets)].sort((a, b) => a - b)) {
    for (; at < offset; at++) if (source[at] === "\n") line++;
    lines.add(line);
  }
  return [...lines];
}

function withEntriesCounted(members: readonly Member[]): string[] {
  const entriesOf = new Map<string, string[]>();
  for (const { whole, text } of members) {
    if (!entriesOf.has(whole)) entriesOf.set(whole, []);
    entriesOf.get(whole)!.push(text);
  }
  return [...entriesOf].flatMap(([whole, entries]) =>
    entries.length > MOST_ENTRIES ? `${whole} (${entries.length} entries)` : entries
  );
}
