/// <reference lib="dom" />

import { byId, html } from "./dom.ts";
import { Editor } from "./editor.ts";
import { fromFragment, toFragment } from "./link.ts";
import type { Job, Reply } from "./messages.ts";
import { showResult, showStatus } from "./results.ts";
import { Sliders } from "./sliders.ts";
import { Solver } from "./solver.ts";
import { TradeOff } from "./tradeoff.ts";

/** Titles and texts, filled in by the build. */
declare const EXAMPLES: readonly (readonly [string, string])[];

const TYPING_PAUSE_MS = 250;
const NOTICEABLE_MS = 200;
const CONFIRMATION_MS = 2000;

const menu = byId<HTMLSelectElement>("examples");
const stop = byId<HTMLButtonElement>("stop");
const share = byId("share");
const editor = new Editor(byId("editor"), edited, solve);
const sliders = new Sliders(solve);
const tradeOff = new TradeOff(solve);
const solver = new Solver(receive, () => {
  stop.disabled = !solver.isBusy;
});
let typing: ReturnType<typeof setTimeout> | undefined;
let slow: typeof typing;

function currentJob(): Job {
  return { source: editor.text, params: Object.fromEntries(sliders.moved) };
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
  menu.value = `${EXAMPLES.findIndex(([, text]) => text === editor.text)}`;
  clearTimeout(typing);
  typing = setTimeout(solve, TYPING_PAUSE_MS);
}

function receive(reply: Reply, job: Job): void {
  if (job.source !== editor.text) return;
  if (reply.kind === "swept") return tradeOff.receive(job, reply.objectives);
  settle();
  const error = reply.kind === "failed" ? reply : undefined;
  editor.markError(error);
  byId("error").hidden = !error;
  byId("error").textContent = error?.line
    ? `Line ${error.line}, column ${error.column}: ${error.message}`
    : error?.message ?? "";
  if (reply.kind === "failed") {
    return showStatus(
      "error",
      reply.line ? `See line ${reply.line} of the model.` : "See the note under the model.",
    );
  }
  showResult(reply);
  sliders.show(reply.defaults, reply);
  const sweep = tradeOff.follow(job, reply.defaults, reply);
  if (sweep && !solver.isBusy) solver.submit(sweep);
}

function open({ source, params }: Job): void {
  editor.text = source;
  for (const [name, value] of Object.entries(params)) sliders.moved.set(name, value);
  solve();
}

function openLink(): void {
  open(fromFragment(location.hash) ?? { source: EXAMPLES[0][1], params: {} });
}

menu.append(
  html("option", { value: -1, disabled: "" }, "Your model"),
  ...EXAMPLES.map(([title], k) => html("option", { value: k }, title)),
);
menu.onchange = () => open({ source: EXAMPLES[+menu.value][1], params: {} });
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
    share.textContent = "Copied";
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
