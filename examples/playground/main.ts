/// <reference lib="dom" />

import { extensionOf, EXTENSIONS } from "../../src/formats/mod.ts";
import { writeJson } from "../../src/data_files/mod.ts";
import { byId, html } from "./dom.ts";
import { Editor } from "./editor.ts";
import { acceptDrops, chooseFile, download, readFile } from "./files.ts";
import { fromFragment, toFragment } from "./link.ts";
import type { Failed, Job, Reply, Solved } from "./messages.ts";
import { resultCsv } from "./result_csv.ts";
import { showResult, showStatus } from "./results.ts";
import { Sliders } from "./sliders.ts";
import { Solver } from "./solver.ts";
import { Tables } from "./tables.ts";
import { TradeOff } from "./tradeoff.ts";

/** Titles and jobs, filled in by the build. */
declare const EXAMPLES: readonly (readonly [string, Job])[];

const TYPING_PAUSE_MS = 250;
const NOTICEABLE_MS = 200;
const CONFIRMATION_MS = 2000;
const TABLE_EXTENSIONS = ["csv", "tsv"];

const menu = byId<HTMLSelectElement>("examples");
const stop = byId<HTMLButtonElement>("stop");
const share = byId("share");
const editor = new Editor(byId("editor"), edited, solve);
const sliders = new Sliders(solve);
const tables = new Tables(solve, refuseFile);
const tradeOff = new TradeOff(solve);
const solver = new Solver(receive, () => {
  stop.disabled = !solver.isBusy;
});
let typing: ReturnType<typeof setTimeout> | undefined;
let slow: typeof typing;
/** The extension of the text's format, unless it is a model. */
let format: string | undefined;
let shown: Solved | undefined;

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
  slow ??= setTimeout(
    () => showStatus("solving", "This is taking a while. Stop ends it."),
    NOTICEABLE_MS,
  );
  solver.submit(currentJob());
}

function settle(): void {
  clearTimeout(slow);
  slow = undefined;
}

/** Once the text changes, it alone says what the params are. */
function edited(): void {
  sliders.moved.clear();
  menu.value = `${EXAMPLES.findIndex(([, { source }]) => source === editor.text)}`;

  clearTimeout(typing);
  typing = setTimeout(solve, TYPING_PAUSE_MS);
}

function receive(reply: Reply, job: Job): void {
  if (job.source !== editor.text) return;
  if (reply.kind === "swept") return tradeOff.receive(job, reply.objectives);
  settle();
  if (reply.slots) tables.show(reply.slots);
  if (reply.kind === "failed") return showFailure(reply);
  editor.markError();
  byId("error").hidden = true;
  byId("warnings").replaceChildren(...reply.warnings.map((warning) => html("small", {}, warning)));
  shown = reply;
  showResult(reply);
  sliders.show(reply.defaults, reply);
  const sweep = tradeOff.follow(job, reply.defaults, reply);
  if (sweep && !solver.isBusy) solver.submit(sweep);
}

function showFailure(failure: Failed): void {
  const { message, line, column } = failure;
  const place = column ? `Line ${line}, column ${column}: ` : `Line ${line}: `;
  editor.markError(failure);
  byId("warnings").replaceChildren();
  byId("error").hidden = false;
  byId("error").textContent = line ? place + message : message;
  showStatus("error", line ? `See line ${line} of the model.` : "See the note under the model.");
}

function refuseFile({ message }: Error): void {
  showFailure({ kind: "failed", message });
}

function setFormat(extension: string | undefined): void {
  format = extension;
  byId("format").textContent = `.${extension} ✕`;
  byId("format").hidden = !extension;
}

function open(job: Job): void {
  editor.text = job.source;
  setFormat(job.format);
  for (const [name, value] of Object.entries(job.params)) sliders.moved.set(name, value);
  tables.given.clear();
  for (const [name, table] of Object.entries(job.tables)) tables.given.set(name, table);
  solve();
}

function openLink(): void {
  open(fromFragment(location.hash) ?? EXAMPLES[0][1]);
}

function openFile(file: File): void {
  const extension = extensionOf(file.name);
  if (TABLE_EXTENSIONS.includes(extension)) {
    const param = tables.onlyCandidate;
    if (param) return tables.load(param, file);
    return refuseFile(
      new Error(`${file.name} is a table. Drop it on the array param that it is for.`),
    );
  }
  const isModel = extension !== "json" && !EXTENSIONS.includes(extension);
  readFile(file).then(
    ({ text }) =>
      open({ source: text, format: isModel ? undefined : extension, params: {}, tables: {} }),
    refuseFile,
  );
}

menu.append(
  html("option", { value: -1, disabled: "" }, "Your model"),
  ...EXAMPLES.map(([title], k) => html("option", { value: k }, title)),
);
menu.onchange = () => open(EXAMPLES[+menu.value][1]);
byId("open").onclick = () => chooseFile(openFile);
byId("format").onclick = () => {
  setFormat(undefined);
  solve();
};
acceptDrops(document.body, openFile);
byId("csv").onclick = () => download("result.csv", "text/csv", resultCsv(shown!.result));
byId("json").onclick = () => download("result.json", "application/json", writeJson(shown!.result));
byId("solve").onclick = solve;
byId("reset").onclick = () => {
  sliders.moved.clear();
  solve();
};
stop.onclick = () => {
  clearTimeout(typing);
  settle();
  solver.stop();
  showStatus("stopped", "The solve was stopped.");
  byId("solve").focus();
};
share.onclick = async () => {
  history.replaceState(null, "", toFragment(currentJob()));
  try {
    await navigator.clipboard.writeText(location.href);
    const isWhole = [...tables.given.values()].every(({ isSample }) => isSample);
    share.textContent = isWhole ? "Copied" : "Copied, without your tables";
  } catch {
    // The clipboard is missing on a plain HTTP page, and the user may deny it.
    share.textContent = "Link is in the address bar";
  }
  setTimeout(() => {
    share.textContent = "Copy link";
  }, CONFIRMATION_MS);
};
addEventListener("hashchange", openLink);
openLink();
