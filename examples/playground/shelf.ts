/// <reference lib="dom" />
// The menu of models: the examples, and the user's own, which are saved as they change.

import { byId, html } from "./dom.ts";
import {
  createDraft,
  deleteDraft,
  lastPlace,
  listDrafts,
  loadDraft,
  saveDraft,
  savePlace,
} from "./drafts.ts";
import { isSameModel, type Job } from "./job.ts";
import { fromFragment, toFragment } from "./link.ts";

/** Titles and jobs, filled in by the build. */
declare const EXAMPLES: readonly (readonly [string, Job])[];

const FROM_LINK = "link";
const NOT_KEPT = {
  model: "This browser will not keep this model over a reload.",
  tables: "The tables are too large for this browser to keep over a reload.",
};

export class Shelf {
  private readonly menu = byId<HTMLSelectElement>("examples");
  /** An example's title, a draft's id, or `FROM_LINK`. */
  private choice = "";
  /** An example or a link as it was opened. Any change makes a draft of it. */
  private original: Job | undefined;

  /** `beforeLeaving` is the page's last chance to have the open model kept. */
  constructor(
    private readonly open: (job: Job) => void,
    private readonly beforeLeaving: () => void,
  ) {
    this.menu.onchange = () => {
      const { value } = this.menu;
      beforeLeaving();
      leaveLink();
      this.choose(value);
    };
    byId("delete").onclick = () => {
      if (!confirm("Delete this model and its tables from this browser?")) return;
      deleteDraft(this.choice);
      leaveLink();
      this.choose(listDrafts()[0]?.id ?? "");
    };
  }

  /** Opens the link in the address bar, or else what was open last. */
  restore(): void {
    const { hash } = location;
    this.beforeLeaving();
    history.replaceState(null, "", hash || undefined);
    const { choice = "", params } = lastPlace() ?? {};
    const link = fromFragment(hash);
    const draft = loadDraft(choice);
    // A link to the user's own model lacks its tables, which the draft has.
    if (link && !(draft && toFragment(draft) === hash)) this.show(FROM_LINK, link, link);
    else this.choose(choice, params);
  }

  /** A file that the user opens is a new model of theirs. */
  add(job: Job): void {
    this.beforeLeaving();
    leaveLink();
    this.show(createDraft(), job, undefined);
  }

  keep(job: Job): void {
    const link = fromFragment(location.hash);
    if (link && toFragment(link) !== toFragment(job)) leaveLink();
    const hasLeftLink = this.choice === FROM_LINK && !location.hash;
    if (this.original && (hasLeftLink || !isSameModel(this.original, job))) {
      this.choice = createDraft();
      this.original = undefined;
    }
    const lost = this.original ? undefined : saveDraft(this.choice, job);
    byId("unsaved").textContent = lost ? NOT_KEPT[lost] : "";
    if (this.choice !== FROM_LINK) savePlace({ choice: this.choice, params: job.params });
    this.drawMenu();
  }

  private choose(choice: string, params: Job["params"] = {}): void {
    const draft = loadDraft(choice);
    if (draft) return this.show(choice, draft, undefined);
    const [title, job] = EXAMPLES.find(([title]) => title === choice) ?? EXAMPLES[0];
    this.show(title, title === choice ? { ...job, params } : job, job);
  }

  private show(choice: string, job: Job, original: Job | undefined): void {
    this.choice = choice;
    // The editor ends every line with a line feed.
    this.original = original && { ...original, source: original.source.replace(/\r\n?/g, "\n") };
    this.open(job);
  }

  private drawMenu(): void {
    const { menu, choice } = this;
    const option = (value: string, title: string): HTMLElement => html("option", { value }, title);
    const own = listDrafts().map(({ id, title }) => option(id, title));
    menu.replaceChildren(
      ...choice === FROM_LINK ? [option(FROM_LINK, "From a link")] : [],
      ...own.length > 0 ? [html("optgroup", { label: "Your models" }, ...own)] : [],
      html("optgroup", { label: "Examples" }, ...EXAMPLES.map(([title]) => option(title, title))),
    );
    menu.value = choice;
    byId("delete").hidden = this.original !== undefined;
  }
}

/** Otherwise a reload would bring the link back in place of what has been done since. */
function leaveLink(): void {
  history.replaceState(null, "", location.pathname + location.search);
}
