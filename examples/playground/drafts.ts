/// <reference lib="dom" />
// The user's own models and tables, kept in this browser. Each has keys of its own, so that two
// tabs do not write over each other, and typing does not write the tables again.

import { areSameTables, isSameModel, type Job } from "./job.ts";

const PREFIX = "cvxedge.draft.";
const TABLES = "cvxedge.tables.";
const PLACE = "cvxedge.place";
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

/** The newest first. */
export function listDrafts(): Draft[] {
  const ids = attempt(() => Object.keys(localStorage)) ?? [];
  const drafts = ids.filter((key) => key.startsWith(PREFIX))
    .map((key) => ({ id: key.slice(PREFIX.length), stored: read<Stored>(key) }))
    .filter(({ stored }) => typeof stored?.source === "string")
    .sort((a, b) => b.stored!.saved - a.stored!.saved)
    .map(({ id, stored }) => ({ id, title: titleOf(stored!.source), saved: stored!.saved }));
  return drafts.map(({ id, title, saved }) => {
    const isAlone = drafts.every((other) => other.id === id || other.title !== title);
    return { id, title: isAlone ? title : `${title} · ${new Date(saved).toLocaleString()}` };
  });
}

export function loadDraft(id: string): Job | undefined {
  const stored = read<Stored>(PREFIX + id);
  if (typeof stored?.source !== "string") return undefined;
  const { source, format, params = {} } = stored;
  return { source, format, params, tables: read(TABLES + id) ?? {} };
}

/** A draft as one tab has it open. */
export class OpenDraft {
  /** What the browser would not keep, if anything. */
  lost: "model" | "tables" | undefined;
  /** The stored text as this tab last saw it. */
  private seen: string | null | undefined;

  /** `job` is what is stored under `id`. Without them it is a new draft. */
  constructor(public id: string = newId(), private job?: Job) {
    this.seen = this.stored();
  }

  save(job: Job): void {
    const { tables, ...rest } = job;
    if (
      isSameModel(this.job, job) && JSON.stringify(this.job!.params) === JSON.stringify(job.params)
    ) return;
    // Where another tab has changed it meanwhile, both versions are kept.
    const isForked = this.stored() !== this.seen;
    if (isForked) this.id = newId();
    let fits = this.lost !== "tables";
    if (isForked || !this.job || !areSameTables(this.job.tables, tables)) {
      // Old tables must not come back in place of those that do not fit.
      attempt(() => localStorage.removeItem(TABLES + this.id));
      fits = write(TABLES + this.id, tables);
    }
    const isKept = write(PREFIX + this.id, { ...rest, saved: Date.now() });
    this.lost = !isKept ? "model" : fits ? undefined : "tables";
    this.seen = this.stored();
    this.job = job;
  }

  private stored(): string | null | undefined {
    return attempt(() => localStorage.getItem(PREFIX + this.id));
  }
}

function newId(): string {
  return `${Date.now()}.${Math.random()}`;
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
