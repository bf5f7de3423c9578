/// <reference lib="dom" />

import { byId, digits, html } from "./dom.ts";
import type { Job, Solved } from "./messages.ts";
import { drawPlot, type Point } from "./plot.ts";
import { valueAt } from "./sliders.ts";

const POINTS = 25;

/** The objective over the whole range of one param's slider, with the present value marked. */
export class TradeOff {
  private readonly choice = byId<HTMLSelectElement>("swept");
  private curve: { key: string; points: Point[] } | undefined;
  private mark: Point = [NaN, NaN];

  constructor(onChoose: () => void) {
    this.choice.onchange = onChoose;
  }

  /** Moves the mark, and returns the job that the curve needs if it is out of date. */
  follow(
    job: Job,
    defaults: Readonly<Record<string, number>>,
    { result, summary }: Solved,
  ): Job | undefined {
    const { choice } = this;
    const names = Object.keys(defaults);
    if (`${names}` !== `${[...choice.options].map(({ value }) => value)}`) {
      choice.replaceChildren(...names.map((name) => html("option", {}, name)));
    }
    byId("tradeoff-card").hidden = names.length === 0;
    if (names.length === 0) return undefined;
    const name = choice.value;
    const values = Array.from(
      { length: POINTS },
      (_, k) => valueAt(2 * k / (POINTS - 1) - 1, defaults[name]),
    );
    const others = Object.fromEntries(Object.entries(job.params).filter(([key]) => key !== name));
    const needed = { ...job, params: others, sweep: { name, values } };
    this.mark = [summary.scalars[name], result.status === "optimal" ? result.objective : NaN];
    if (this.curve?.key !== JSON.stringify(needed)) return needed;
    this.draw();
  }

  receive(job: Job, objectives: readonly number[]): void {
    this.curve = {
      key: JSON.stringify(job),
      points: job.sweep!.values.map((value, k) => [value, objectives[k]]),
    };
    this.draw();
  }

  private draw(): void {
    const name = this.choice.value;
    const format = (value: number): string => digits(value, 6);
    byId("tradeoff").replaceChildren(drawPlot({
      description: `The objective against ${name}`,
      xLabel: name,
      series: [{ name: "objective", points: this.curve!.points }],
      mark: this.mark,
      formatX: format,
      formatY: format,
    }));
  }
}
