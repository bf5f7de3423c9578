/// <reference lib="dom" />

import { byId, html } from "./dom.ts";
import { acceptDrops, chooseFile, readFile } from "./files.ts";
import type { Slot, TableText } from "./messages.ts";

/** Each menu's choices, the first of which leaves the matter to the reader. */
const MENUS = [
  {
    key: "hasHeading",
    title: "heading",
    choices: [["auto", undefined], ["yes", true], ["no", false]],
  },
  {
    key: "decimalMark",
    title: "decimal",
    choices: [["auto", undefined], ["point", "."], ["comma", ","]],
  },
] as const;

/** A place for each array param, where a table can be dropped, chosen or pasted. */
export class Tables {
  readonly given = new Map<string, TableText>();
  private slots: readonly Slot[] = [];
  private shown = "";

  constructor(
    private readonly onChange: () => void,
    private readonly onFault: (error: Error) => void,
  ) {}

  /** The param that a table dropped anywhere on the page must be meant for, if that is clear. */
  get onlyCandidate(): string | undefined {
    const lacking = this.slots.filter(({ hasDefault, shape }) => !hasDefault && !shape);
    const candidates = lacking.length > 0 ? lacking : this.slots;
    return candidates.length === 1 ? candidates[0].name : undefined;
  }

  load(name: string, file: File): void {
    readFile(file).then((read) => this.set(name, { ...read, origin: file.name }), this.onFault);
  }

  show(slots: readonly Slot[]): void {
    const state = JSON.stringify(
      slots.map((slot) => [slot, { ...this.given.get(slot.name), text: "" }]),
    );
    if (state === this.shown) return;
    this.shown = state;
    this.slots = slots;

    const focused = document.activeElement?.closest("#tables") && document.activeElement.ariaLabel;
    byId("tables-card").hidden = slots.length === 0;
    byId("tables").replaceChildren(...slots.map((slot) => this.draw(slot)));
    const controls = byId("tables").querySelectorAll<HTMLElement>("[aria-label]");
    [...controls].find(({ ariaLabel }) => ariaLabel === focused)?.focus();
  }

  private set(name: string, table: TableText | undefined): void {
    if (table) this.given.set(name, table);
    else this.given.delete(name);
    this.onChange();
  }

  private draw({ name, sizes, hasDefault, shape, notes = [], fault }: Slot): HTMLElement {
    const table = this.given.get(name);
    const own = hasDefault ? "as the model gives it" : "needs a table";
    const state = table ? [shape, table.origin].filter(Boolean).join(", ") : own;

    const choose = html("button", { "aria-label": `Choose a file for ${name}` }, "Choose…");
    choose.onclick = () => chooseFile((file) => this.load(name, file));
    const paste = html("textarea", {
      rows: 1,
      placeholder: "Paste cells",
      "aria-label": `Paste cells for ${name}`,
    });
    const take = (text: string): void => {
      paste.value = "";
      if (text.trim() !== "") this.set(name, { text, origin: "pasted" });
    };
    paste.onchange = () => take(paste.value);
    paste.onpaste = (event) => {
      event.preventDefault();
      take(event.clipboardData?.getData("text/plain") ?? "");
    };

    const row = html(
      "div",
      { class: "slot" },
      html(
        "p",
        {},
        html("code", {}, sizes.length > 0 ? `${name}[${sizes.join(", ")}]` : name),
        html("span", {}, state),
      ),
      html("div", { class: "controls" }, choose, paste),
      ...table ? [this.drawSettings(name, table)] : [],
      ...notes.map((note) => html("small", {}, note)),
      ...fault ? [html("small", { class: "fault", role: "alert" }, fault)] : [],
    );
    acceptDrops(row, (file) => this.load(name, file));
    return row;
  }

  private drawSettings(name: string, table: TableText): HTMLElement {
    const menus = MENUS.map(({ key, title, choices }) => {
      const options = choices.map(([word]) => html("option", {}, `${title}: ${word}`));
      const menu = html("select", { "aria-label": `The ${title} of ${name}` }, ...options);
      menu.selectedIndex = choices.findIndex(([, value]) => value === table[key]);
      menu.onchange = () =>
        this.set(name, { ...this.given.get(name)!, [key]: choices[menu.selectedIndex][1] });
      return menu;
    });
    const remove = html("button", { "aria-label": `Remove the table of ${name}` }, "Remove");
    remove.onclick = () => this.set(name, undefined);
    return html("div", { class: "controls settings" }, ...menus, remove);
  }
}
