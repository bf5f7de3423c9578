/// <reference lib="dom" />

import { byId, html } from "./dom.ts";
import { acceptDrops, chooseFile, readFile } from "./files.ts";
import { type Job, SHARED_TABLE, type Slot, type TableText } from "./job.ts";
import { isLacking } from "./problem.ts";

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
  {
    key: "labelCount",
    title: "labels",
    choices: [["auto", undefined], ["column 1", 1], ["columns 1, 2", 2]],
  },
] as const;

/** Of a longer table only the start is shown, and it cannot be edited. */
const MOST_CHARACTERS = 100_000;
const MOST_VISIBLE_ROWS = 7;

/** A place for each array param, where a table can be dropped, chosen, pasted, seen and edited. */
export class Tables {
  readonly given = new Map<string, TableText>();
  private slots: readonly Slot[] = [];
  /** By name. A row outlives a solve, so that typing in it is never interrupted. */
  private rows = new Map<string, HTMLElement>();

  constructor(
    private readonly onChange: () => void,
    private readonly onFault: (error: Error) => void,
  ) {}

  /** Where a table that is dropped anywhere on the page goes. The shared table's place is first. */
  get likeliestSlot(): string | undefined {
    const lacking = this.slots.filter(isLacking);
    return (lacking.length === 1 ? lacking : this.slots).at(0)?.name;
  }

  load(name: string, file: File): void {
    readFile(file).then((read) => this.set(name, { ...read, origin: file.name }), this.onFault);
  }

  /** For another model. */
  replace(tables: Job["tables"]): void {
    this.given.clear();
    for (const [name, table] of Object.entries(tables)) this.given.set(name, table);
    this.show([]);
  }

  show(slots: readonly Slot[]): void {
    const names = slots.map(({ name }) => name);
    if (JSON.stringify(names) !== JSON.stringify([...this.rows.keys()])) {
      this.rows = new Map(names.map((name) => [name, this.createRow(name)]));
      byId("tables").replaceChildren(...this.rows.values());
    }
    this.slots = slots;
    byId("tables-card").hidden = slots.length === 0;
    for (const slot of slots) describe(this.rows.get(slot.name)!, slot, this.given.get(slot.name));
  }

  private set(name: string, table: TableText | undefined): void {
    if (table?.text.trim()) this.given.set(name, table);
    else this.given.delete(name);
    this.onChange();
  }

  private createRow(name: string): HTMLElement {
    const whose = name === SHARED_TABLE ? "several params" : name;
    const choose = html("button", { "aria-label": `Choose a file for ${whose}` }, "Choose…");
    choose.onclick = () => chooseFile((file) => this.load(name, file));
    const cells = html("textarea", {
      placeholder: "Paste cells",
      wrap: "off",
      spellcheck: "false",
      "aria-label": `The cells for ${whose}`,
    });
    cells.oninput = () => {
      const table = this.given.get(name);
      const origin = table && table.origin !== "pasted" ? "edited" : "pasted";
      this.set(name, { ...table, text: cells.value, origin, isSample: false });
    };

    const menus = MENUS.map(({ key, title, choices }) => {
      const options = choices.map(([word]) => html("option", {}, `${title}: ${word}`));
      const menu = html("select", { "aria-label": `The ${title} of ${whose}` }, ...options);
      menu.onchange = () =>
        this.set(name, { ...this.given.get(name)!, [key]: choices[menu.selectedIndex][1] });
      return menu;
    });
    const remove = html("button", { "aria-label": `Remove the table of ${whose}` }, "Remove");
    remove.onclick = () => {
      if (this.given.get(name)?.isSample || confirm("Remove this table?")) {
        this.set(name, undefined);
      }
    };

    const row = html(
      "div",
      { class: "slot" },
      html("p", {}, html("code", {}), " ", html("span", {})),
      choose,
      cells,
      html("div", { class: "controls" }, ...menus, remove),
      html("div", { class: "notes" }),
    );
    acceptDrops(row, (file) => this.load(name, file));
    return row;
  }
}

function describe(row: HTMLElement, slot: Slot, table: TableText | undefined): void {
  const { name, sizes, fallback, shape, notes = [], fault } = slot;
  const isShared = name === SHARED_TABLE;
  const title = sizes.length > 0 ? `${name}[${sizes.join(", ")}]` : name;
  const absence = isShared
    ? "a column for each param"
    : fallback
    ? `from ${fallback}`
    : "needs a table";
  row.classList.toggle("filled", !!table);
  row.classList.toggle("lacking", !table && isLacking(slot));
  row.querySelector("code")!.textContent = isShared ? "Shared table" : title;
  row.querySelector("span")!.textContent = table
    ? [shape, table.origin].filter(Boolean).join(", ")
    : absence;
  row.querySelector(".notes")!.replaceChildren(
    ...notes.map((note) => html("small", {}, note)),
    ...fault ? [html("small", { class: "fault", role: "alert" }, fault)] : [],
  );
  row.querySelectorAll("select").forEach((menu, k) => {
    const { key, choices } = MENUS[k];
    menu.selectedIndex = choices.findIndex(([, value]) => value === table?.[key]);
  });

  const cells = row.querySelector("textarea")!;
  const text = table?.text.slice(0, MOST_CHARACTERS) ?? "";
  if (cells.value !== text) cells.value = text;
  cells.readOnly = text.length === MOST_CHARACTERS;
  cells.rows = Math.min(MOST_VISIBLE_ROWS, text.split("\n").length);
}
