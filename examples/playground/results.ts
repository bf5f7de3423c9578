/// <reference lib="dom" />

import type { ConstraintReport, IterationInfo, ModelResult, Value } from "@cvxedge/solver";
import { count } from "../../src/support/mod.ts";
import { drawFloorPlans, type Layout } from "../floor_plan_svg.ts";
import { drawArray } from "./arrays.ts";
import { byId, digits, entriesOf, html } from "./dom.ts";
import type { Solved } from "./job.ts";
import { drawPlot } from "./plot.ts";

const MOST_ARRAYS = 24;
const MOST_ROWS = 60;

export function showStatus(status: string, message: string, objective: string = ""): void {
  // A screen reader waits for the end of a solve, and does not read each step of it.
  byId("status").parentElement!.ariaBusy = `${status === "solving"}`;
  byId("status").className = `badge ${status.replace(" ", "-")}`;
  byId("status").textContent = status;
  byId("objective").textContent = objective;
  byId("message").textContent = message;
  const isStale = ["error", "stopped", "solving", "needs data"].includes(status);
  byId("results").classList.toggle("stale", isStale);
  byId("results").classList.toggle("running", status === "solving");
  byId("downloads").hidden = isStale;
}

export function clearResult(): void {
  for (const card of byId("results").querySelectorAll<HTMLElement>(".card:not(.summary)")) {
    card.hidden = true;
  }
}

export function showProgress(history: readonly IterationInfo[], milliseconds: number): void {
  const last = history.at(-1);
  const step = !last
    ? "setting up"
    : last.phase === "main"
    ? `iteration ${last.iteration} · gap ${digits(last.gap, 2)}`
    : `iteration ${last.iteration} · checking for a conflict`;
  showStatus("solving", `${step} · ${(milliseconds / 1000).toFixed(1)} s`);
  showConvergence(history);
}

export function showResult({ result, summary, history, milliseconds }: Solved): void {
  const { status, objective, message, iterations, values, expressions, constraints } = result;
  const account = `${summary.class} program · ${count(iterations, "iteration")} · ${
    digits(milliseconds, 2)
  } ms`;
  showStatus(
    status,
    status === "optimal" ? account : message,
    status === "infeasible" ? "" : digits(objective, 6),
  );
  const dust = summary.class === "geometric" ? 0 : 1e-8;
  fillTable("values", scalarsAmong(values));
  fillTable("lets", scalarsAmong(expressions));
  const arrays = Object.entries({ ...values, ...expressions })
    .filter(([, value]) => typeof value !== "number" && entriesOf(value).length > 0);
  byId("arrays").replaceChildren(
    ...arrays.slice(0, MOST_ARRAYS).map(([name, value]) => drawArray(name, value, result, dust)),
    ...arrays.length > MOST_ARRAYS
      ? [`and ${arrays.length - MOST_ARRAYS} more, in the downloads`]
      : [],
  );
  byId("arrays-card").hidden = arrays.length === 0;
  fillTable("constraints", constraints.map(constraintCells));
  showConvergence(history);
  showFloorPlan(result);
}

function scalarsAmong(values: ModelResult["values"]): string[][] {
  return Object.entries(values).flatMap(([name, value]) =>
    typeof value === "number" ? [[name, digits(value)]] : []
  );
}

function constraintCells(
  { name, count: entries, binding, dual }: ConstraintReport,
): (string | Node)[] {
  const largest = entriesOf(dual).reduce((a, b) => Math.abs(b) > Math.abs(a) ? b : a, 0);
  const state = binding === 0 ? "slack" : entries > 1 ? `${binding} of ${entries} bind` : "binds";
  return [
    name,
    html("span", { class: binding > 0 ? "badge binds" : "badge" }, state),
    binding > 0 ? digits(largest, 3) : "0",
  ];
}

function fillTable(id: string, rows: readonly (string | Node)[][]): void {
  const shown = rows.length > MOST_ROWS
    ? [...rows.slice(0, MOST_ROWS), [`and ${rows.length - MOST_ROWS} more`]]
    : rows;
  byId(id).replaceChildren(
    ...shown.map(([name, ...cells]) =>
      html(
        "tr",
        {},
        html("th", { scope: "row" }, name),
        ...cells.map((cell) => html("td", {}, cell)),
      )
    ),
  );
  byId(`${id}-card`).hidden = rows.length === 0;
}

function showConvergence(history: readonly IterationInfo[]): void {
  const keys = [
    ["gap", "gap"],
    ["primal residual", "primalInfeasibility"],
    ["dual residual", "dualInfeasibility"],
  ] as const;
  byId("convergence-card").hidden = history.length === 0;
  byId("convergence").replaceChildren(drawPlot({
    description: "The gap and the residuals at each iteration",
    xLabel: "iteration",
    series: keys.map(([name, key]) => ({
      name,
      points: history.map((info) =>
        [info.iteration, Math.log10(info[key] && Math.max(1e-15, info[key]))] as const
      ),
    })),
    leastStep: 1,
    formatX: String,
    formatY: (power) => power === 0 ? "1" : `1e${power}`,
  }));
}

/** A model with the scalars W and H and the vectors x, y, w and h is drawn as blocks in a box. */
function showFloorPlan({ status, values }: ModelResult): void {
  const { W, H, x, y, w, h } = values;
  const isList = (value: Value): boolean =>
    Array.isArray(value) && value.length <= 500 && value.length === entriesOf(x).length;
  const isPlan = status === "optimal" && typeof W === "number" && typeof H === "number" &&
    [x, y, w, h].every(isList);
  byId("plan-card").hidden = !isPlan;
  if (isPlan) {
    const drawing = drawFloorPlans([values as unknown as Layout]);
    byId<HTMLImageElement>("plan").src = `data:image/svg+xml,${encodeURIComponent(drawing)}`;
  }
}
