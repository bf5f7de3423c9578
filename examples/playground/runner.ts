/// <reference lib="dom" />
// Takes each job from its text to what the page shows. Only the newest job is ever shown.

import type { ModelSummary } from "@cvxedge/solver";
import { byId, html } from "./dom.ts";
import type { Editor } from "./editor.ts";
import { isSameModel, type Job, type Solved } from "./job.ts";
import { type Failure, failureOf, type Posed, type Reading, readJob } from "./problem.ts";
import { clearResult, showProgress, showResult, showStatus } from "./results.ts";
import type { Sliders } from "./sliders.ts";
import { check, solve } from "./solver.ts";
import type { Tables } from "./tables.ts";
import type { TradeOff } from "./tradeoff.ts";

/** A solve that takes longer shows its progress. */
const NOTICEABLE_MS = 200;
/** While a slider moves, a solve gets this long to finish before it gives way to a newer one. */
const PATIENCE_MS = 400;

export interface Parts {
  readonly editor: Editor;
  readonly sliders: Sliders;
  readonly tables: Tables;
  readonly tradeOff: TradeOff;
}

/** A text with its tables. */
interface Subject {
  readonly job: Job;
  readonly reading: Reading;
  /** With no slider moved. */
  summary?: ModelSummary;
}

export class Runner {
  shown: Solved | undefined;
  private subject: Subject | undefined;
  /** The subject that the results on the page belong to. */
  private shownSubject: Subject | undefined;
  private controller = new AbortController();
  private isSolving = false;
  private waiting: Job | undefined;
  private patience: ReturnType<typeof setTimeout> | undefined;

  constructor(private readonly parts: Parts) {}

  submit(job: Job): void {
    if (!this.isSolving || !isSameModel(this.subject?.job, job)) return this.start(job);
    this.waiting = job;
    this.patience ??= setTimeout(() => this.start(this.waiting!), PATIENCE_MS);
  }

  /** Drops whatever is under way. */
  cancel(): void {
    this.controller.abort();
    this.controller = new AbortController();
    clearTimeout(this.patience);
    this.patience = undefined;
    this.waiting = undefined;
    this.setSolving(false);
  }

  /** Forgets the last model, as another is being opened. */
  reset(): void {
    this.cancel();
    this.clear();
    this.subject = undefined;
  }

  /** Takes the last model's results and sliders off the page. */
  private clear(): void {
    clearResult();
    this.parts.sliders.hide();
    this.parts.tradeOff.hide();
    this.shownSubject = undefined;
  }

  /** Without a failure, takes the last one off the page. */
  showFailure(failure?: Failure): void {
    this.parts.editor.markError(failure);
    byId("error").hidden = !failure;
    if (!failure) return;
    const { message, line, column } = failure;
    const place = column ? `Line ${line}, column ${column}: ` : `Line ${line}: `;
    byId("error").textContent = line ? place + message : message;
    showStatus("error", line ? `See line ${line} of the model.` : "See the note under the model.");
  }

  private start(job: Job): void {
    this.cancel();
    if (!isSameModel(this.subject?.job, job)) this.subject = this.introduce(job);
    const subject = this.subject!;
    const { reading } = subject;
    this.showFailure(reading.kind === "error" ? reading.failure : undefined);
    if (reading.kind === "posed") this.run(job, subject, reading.posed);
    if (reading.kind !== "needs data") return;
    this.clear();
    showStatus("needs data", reading.message);
  }

  private introduce(job: Job): Subject {
    const reading = readJob(job);
    const warnings = reading.kind === "posed" ? reading.posed.warnings : [];
    byId("warnings").replaceChildren(...warnings.map((warning) => html("small", {}, warning)));
    if (reading.slots) this.parts.tables.show(reading.slots);
    this.parts.sliders.disable();
    return { job, reading };
  }

  private async run(job: Job, subject: Subject, posed: Posed): Promise<void> {
    const { editor, sliders, tradeOff } = this.parts;
    const { signal } = this.controller;
    try {
      const solved = await this.solveInSight(job, subject, posed, signal);
      const { result: { conflictLines, message }, summary: { scalars: defaults } } = solved;
      this.shown = solved;
      this.shownSubject = subject;
      showResult(solved);
      editor.markConflict(posed.hasOwnLines && conflictLines || [], message);
      sliders.show(defaults);
      sliders.showSlopes(solved.result);
      if (this.waiting) return this.start(this.waiting);

      // A default may depend on a param that was moved.
      const isMoved = Object.keys(job.params).length > 0;
      const { scalars } = isMoved ? await check(posed, job.params, signal) : solved.summary;
      sliders.showValues(scalars);
      await tradeOff.follow(posed, job.params, { defaults, scalars }, solved.result, signal);
    } catch (error) {
      if (signal.aborted) return;
      if (this.waiting) return this.start(this.waiting);
      this.cancel();
      this.showFailure(failureOf(error, job));
    }
  }

  /** Solves, and once that is seen to take time, shows how it is going. */
  private async solveInSight(
    job: Job,
    subject: Subject,
    posed: Posed,
    signal: AbortSignal,
  ): Promise<Solved> {
    const { sliders } = this.parts;
    const start = performance.now();
    let history: Solved["history"] = [];
    const ticks = setInterval(() => {
      if (this.shownSubject && this.shownSubject !== subject) this.clear();
      if (subject.summary) sliders.show(subject.summary.scalars);
      showProgress(history, performance.now() - start);
    }, NOTICEABLE_MS);
    async function classify(): Promise<ModelSummary> {
      subject.summary ??= await check(posed, {}, signal);
      sliders.show(subject.summary.scalars);
      return subject.summary;
    }

    this.setSolving(true);
    try {
      const solving = solve(posed, job.params, signal, (latest) => {
        history = latest;
      });
      const [solved, summary] = await Promise.all([solving, classify()]);
      signal.throwIfAborted();
      return { ...solved, summary };
    } finally {
      clearInterval(ticks);
      if (!signal.aborted) this.setSolving(false);
    }
  }

  private setSolving(isSolving: boolean): void {
    this.isSolving = isSolving;
    byId<HTMLButtonElement>("stop").disabled = !isSolving;
  }
}
