/// <reference lib="dom" />
// The user's own models and tables, kept in this browser. Each has keys of its own, so that two tabs
// do not write over each other, and typing does not write the tables again.

import { areSameTables, type Job } from "./job.ts";

const PREFIX = "cvxedge.draft.";
const TABLES = "cvxedge.tables.";
const PLACE = "cvxedge.place";
/** Beyond so many, the one that has been left alone longest goes. */
const MOST_DRAFTS = 20;
const LONGEST_TITLE = 40;

export interface Draft {
  readonly id: string;
  readonly title: string;
}

interface Stored extends Omit<Job, "tables"> {
  readonly saved: number;
}

/** What the page was showing: a draft or an example, with its sliders. */
export interface Place {
  readonly choice: string;
  readonly params: Job["params"];
}

/** The tables that were last written, and whether they fitted. */
let written: { id: string; tables: Job["tables"]; fits: boolean } | undefined;

/** The newest first. */
export function listDrafts(): Draft[] {
  const ids = attempt(() => Object.keys(localStorage)) ?? [];
  return ids.filter((key) => key.startsWith(PREFIX))
    .map((key) => ({ id: key.slice(PREFIX.length), stored: read<Stored>(key) }))
    .filter(({ stored }) => typeof stored?.source === "string")
    .sort((a, b) => b.stored!.saved - a.stored!.saved)
    .map(({ id, stored }) => ({ id, title: titleOf(stored!.source) }));
}

export function loadDraft(id: string): Job | undefined {
  const stored = read<Stored>(PREFIX + id);
  if (typeof stored?.source !== "string") return undefined;
  const { source, format, params = {} } = stored;
  return { source, format, params, tables: read(TABLES + id) ?? {} };
}

export function createDraft(): string {
  for (const { id } of listDrafts().slice(MOST_DRAFTS - 1)) deleteDraft(id);
  return `${Date.now()}.${Math.random()}`;
}

/** Returns what the browser would not keep, if anything. */
export function saveDraft(id: string, { tables, ...rest }: Job): "model" | "tables" | undefined {
  if (!write(PREFIX + id, { ...rest, saved: Date.now() })) return "model";
  if (written?.id !== id || !areSameTables(written.tables, tables)) {
    // Old tables must not come back in place of those that did not fit.
    attempt(() => localStorage.removeItem(TABLES + id));
    written = { id, tables, fits: write(TABLES + id, tables) };
  }
  return written.fits ? undefined : "tables";
}

export function deleteDraft(id: string): void {
  for (const prefix of [PREFIX, TABLES]) attempt(() => localStorage.removeItem(prefix + id));
}

/** A tab comes back to its own place, and a new tab to the last of any. */
export function lastPlace(): Place | undefined {
  return attempt(() => JSON.parse(sessionStorage.getItem(PLACE)!)) ?? read(PLACE);
}

export function savePlace(place: Place): void {
  attempt(() => sessionStorage.setItem(PLACE, JSON.stringify(place)));
  write(PLACE, place);
}

/** Its first line of text. */
function titleOf(source: string): string {
  const line = /[^\s#].*/.exec(source)?.[0] ?? "Empty";
  return line.length > LONGEST_TITLE ? `${line.slice(0, LONGEST_TITLE - 1)}…` : line;
}

function read<T>(key: string): T | undefined {
  return attempt(() => JSON.parse(localStorage.getItem(key)!)) ?? undefined;
}

function write(key: string, value: unknown): boolean {
  return attempt(() => {
    localStorage.setItem(key, JSON.stringify(value));
    return true;
  }) ?? false;
}

/** Storage may be full, turned off, or hold what another program wrote. */
function attempt<T>(use: () => T): T | undefined {
  try {
    return use();
  } catch {
    return undefined;
  }
}
