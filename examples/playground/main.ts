/// <reference lib="dom" />

import { writeJson } from "../../src/data_files/mod.ts";
import { extensionOf, EXTENSIONS } from "../../src/formats/mod.ts";
import { declarationsIn } from "./declarations.ts";
import { byId } from "./dom.ts";
import { Editor } from "./editor.ts";
import { acceptDrops, chooseFile, download, readFile } from "./files.ts";
import type { Job } from "./job.ts";
import { toFragment } from "./link.ts";
import { resultCsv } from "./result_csv.ts";
import { showStatus } from "./results.ts";
import { Runner } from "./runner.ts";
import { leaveLink, Shelf } from "./shelf.ts";
import { Sliders } from "./sliders.ts";
import { Tables } from "./tables.ts";
import { TradeOff } from "./tradeoff.ts";

const TYPING_PAUSE_MS = 250;
const CONFIRMATION_MS = 2000;
const TABLE_EXTENSIONS = ["csv", "tsv"];

const editor = new Editor(byId("editor"), edited, solve);
const sliders = new Sliders(solve);
const tables = new Tables(solveSoon, refuseFile);
const runner = new Runner({ editor, sliders, tables, tradeOff: new TradeOff(solve) });
const shelf = new Shelf(open, keepTyping);
let typing: ReturnType<typeof setTimeout> | undefined;
/** The extension of the text's format, unless it is a model. */
let format: string | undefined;

function currentJob(): Job {
  return {
    source: editor.text,
    format,
    params: Object.fromEntries(sliders.moved),
    tables: Object.fromEntries(tables.given),
  };
}

function solve(): void {
  clearTimeout(typing);
  typing = undefined;
  const job = currentJob();
  shelf.keep(job);
  runner.submit(job);
}

function solveSoon(): void {
  leaveLink();
  runner.cancel();
  clearTimeout(typing);
  typing = setTimeout(solve, TYPING_PAUSE_MS);
}

/** Once a param's declaration changes, that says what its value is. */
function edited(before: string): void {
  const [old, now] = sliders.moved.size > 0 ? [before, editor.text].map(declarationsIn) : [];
  for (const name of sliders.moved.keys()) {
    if (old.get(name)?.text !== now.get(name)?.text) sliders.moved.delete(name);
  }
  solveSoon();
}

function refuseFile({ message }: Error): void {
  runner.showFailure({ message });
}

function setFormat(extension: string | undefined): void {
  format = extension;
  byId("format").textContent = `.${extension} ✕`;
  byId("format").hidden = !extension;
}

/** What was typed in the last moment has not been saved yet. */
function keepTyping(): void {
  if (typing !== undefined) solve();
}

function open(job: Job): void {
  editor.text = job.source;
  setFormat(job.format);
  sliders.moved.clear();
  for (const [name, value] of Object.entries(job.params)) sliders.moved.set(name, value);
  tables.replace(job.tables);
  runner.reset();
  showStatus("solving", "");
  solve();
}

function openFile(file: File): void {
  const extension = extensionOf(file.name);
  if (TABLE_EXTENSIONS.includes(extension)) {
    const name = tables.likeliestSlot;
    if (name !== undefined) return tables.load(name, file);
    return refuseFile(new Error(`${file.name} is a table, but the model has no array param.`));
  }
  const isModel = extension !== "json" && !EXTENSIONS.includes(extension);
  readFile(file).then(
    ({ text }) =>
      shelf.add({ source: text, format: isModel ? undefined : extension, params: {}, tables: {} }),
    refuseFile,
  );
}

async function copyLink(button: HTMLElement): Promise<void> {
  keepTyping();
  history.replaceState(null, "", toFragment(currentJob()));
  try {
    await navigator.clipboard.writeText(location.href);
    const isWhole = [...tables.given.values()].every(({ isSample }) => isSample);
    button.textContent = isWhole ? "Copied" : "Copied, without your tables";
  } catch {
    // The clipboard is missing on a plain HTTP page, and the user may deny it.
    button.textContent = "Link is in the address bar";
  }
  setTimeout(() => {
    button.textContent = "Copy link";
  }, CONFIRMATION_MS);
}

byId("open").onclick = () => chooseFile(openFile);
byId("format").onclick = () => {
  setFormat(undefined);
  solve();
};
acceptDrops(document.body, openFile);
byId("csv").onclick = () => download("result.csv", "text/csv", resultCsv(runner.shown!.result));
byId("json").onclick = () =>
  download("result.json", "application/json", writeJson(runner.shown!.result));
byId("solve").onclick = solve;
byId("reset").onclick = () => {
  sliders.moved.clear();
  solve();
};
byId("stop").onclick = () => {
  runner.cancel();
  showStatus("stopped", "The solve was stopped.");
  byId("solve").focus();
};
byId("share").onclick = () => copyLink(byId("share"));
addEventListener("pagehide", keepTyping);
addEventListener("hashchange", () => shelf.restore());
shelf.restore();
