/// <reference lib="dom" />

import type { ModelResult } from "@cvxedge/solver";
import { byId, digits, html } from "./dom.ts";
import { drawPlot, type Point } from "./plot.ts";
import type { Posed } from "./problem.ts";
import { type Scalars, valueAt } from "./sliders.ts";
import { optima } from "./solver.ts";

const POINTS = 25;

/** The objective over the whole range of one param's slider, with the present value marked. */
export class TradeOff {
  private readonly choice = byId<HTMLSelectElement>("swept");
  private curve: { posed: Posed; key: string; points: Point[] } | undefined;

  constructor(onChoose: () => void) {
    this.choice.onchange = onChoose;
  }

  /** Moves the mark, after solving for the curve if that is out of date. */
  async follow(
    posed: Posed,
    moved: Scalars,
    { defaults, scalars }: { defaults: Scalars; scalars: Scalars },
    { status, objective }: ModelResult,
    signal: AbortSignal,
  ): Promise<void> {
    const { choice } = this;
    const names = Object.keys(defaults);
    if (`${names}` !== `${[...choice.options].map(({ value }) => value)}`) {
      choice.replaceChildren(...names.map((name) => html("option", {}, name)));
    }
    byId("tradeoff-card").hidden = names.length === 0;
    if (names.length === 0) return;

    const name = choice.value;
    const key = JSON.stringify([name, Object.entries(moved).filter(([own]) => own !== name)]);
    if (this.curve?.posed !== posed || this.curve.key !== key) {
      byId("tradeoff").classList.add("outdated");
      const values = Array.from(
        { length: POINTS },
        (_, k) => valueAt(2 * k / (POINTS - 1) - 1, defaults[name]),
      );
      const found = await optima(
        posed,
        values.map((value) => ({ ...moved, [name]: value })),
        signal,
      );
      this.curve = { posed, key, points: values.map((value, k) => [value, found[k]]) };
    }

    const format = (value: number): string => digits(value, 6);
    byId("tradeoff").classList.remove("outdated");
    byId("tradeoff").replaceChildren(drawPlot({
      description: `The objective against ${name}`,
      xLabel: name,
      series: [{ name: "objective", points: this.curve.points }],
      mark: [scalars[name], status === "optimal" ? objective : NaN],
      formatX: format,
      formatY: format,
    }));
  }

  hide(): void {
    byId("tradeoff-card").hidden = true;
    byId("tradeoff").replaceChildren();
  }
}
