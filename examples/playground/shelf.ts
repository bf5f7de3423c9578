/// <reference lib="dom" />
// The menu of models: the examples, and the user's own, which are saved as they change.

import { byId, html } from "./dom.ts";
import { deleteDraft, lastPlace, listDrafts, loadDraft, OpenDraft, savePlace } from "./drafts.ts";
import { isSameModel, type Job } from "./job.ts";
import { fromFragment, toFragment } from "./link.ts";

/** Titles and jobs, filled in by the build. */
declare const EXAMPLES: readonly (readonly [string, Job])[];

const FROM_LINK = "From a link";
const BLANK: readonly [string, Job] = [
  "New model",
  { source: "variable x\nminimize (x - 1)^2\n", params: {}, tables: {} },
];
const NOT_KEPT = {
  model: "This browser will not keep this model over a reload.",
  tables: "The tables are too large for this browser to keep over a reload.",
};

/** An example or a link as it was opened. Any change makes a draft of it. */
interface Original {
  readonly title: string;
  readonly job: Job;
}

export class Shelf {
  private readonly menu = byId<HTMLSelectElement>("examples");
  private current: Original | OpenDraft = new OpenDraft();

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
      beforeLeaving();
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
    if (!link || (draft && toFragment(draft) === hash)) return this.choose(choice, params);
    // The editor ends every line with a line feed.
    const job = { ...link, source: link.source.replace(/\r\n?/g, "\n") };
    this.show({ title: FROM_LINK, job }, job);
  }

  /** A file that the user opens is a new model of theirs. */
  add(job: Job): void {
    this.beforeLeaving();
    leaveLink();
    this.show(new OpenDraft(), job);
  }

  keep(job: Job): void {
    const link = fromFragment(location.hash);
    if (link && toFragment(link) !== toFragment(job)) leaveLink();
    const hasLeftLink = this.choice === FROM_LINK && !location.hash;
    if ("title" in this.current && (hasLeftLink || !isSameModel(this.current.job, job))) {
      this.current = new OpenDraft();
    }
    const draft = this.current instanceof OpenDraft ? this.current : undefined;
    draft?.save(job);
    byId("unsaved").textContent = draft?.lost ? NOT_KEPT[draft.lost] : "";
    byId("delete").hidden = !draft;
    if (this.choice !== FROM_LINK) savePlace({ choice: this.choice, params: job.params });
    this.drawMenu();
  }

  /** The value in the menu. */
  private get choice(): string {
    return "title" in this.current ? this.current.title : this.current.id;
  }

  private choose(choice: string, params: Job["params"] = {}): void {
    const draft = loadDraft(choice);
    if (draft) return this.show(new OpenDraft(choice, draft), draft);
    const [title, job] = [BLANK, ...EXAMPLES].find(([title]) => title === choice) ?? EXAMPLES[0];
    this.show({ title, job }, title === choice ? { ...job, params } : job);
  }

  private show(current: Original | OpenDraft, job: Job): void {
    this.current = current;
    this.open(job);
  }

  private drawMenu(): void {
    const { menu, choice } = this;
    const option = (value: string, title: string = value): Node => html("option", { value }, title);
    const own = listDrafts().map(({ id, title }) => option(id, title));
    menu.replaceChildren(
      ...choice === FROM_LINK ? [option(FROM_LINK)] : [],
      html("optgroup", { label: "Your models" }, option(BLANK[0]), ...own),
      html("optgroup", { label: "Examples" }, ...EXAMPLES.map(([title]) => option(title))),
    );
    menu.value = choice;
  }
}

/** Otherwise a reload would bring the link back in place of what has been done since. */
export function leaveLink(): void {
  if (location.hash) history.replaceState(null, "", location.pathname + location.search);
}
