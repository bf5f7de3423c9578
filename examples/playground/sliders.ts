/// <reference lib="dom" />

import type { ModelResult } from "@cvxedge/solver";
import { byId, digits, html } from "./dom.ts";

export type Scalars = Readonly<Record<string, number>>;

const REACH = 4;

/** A slider's value at a position from -1 to 1: from a quarter of the default to four times it. */
export function valueAt(position: number, centre: number): number {
  return centre === 0 ? position : centre * REACH ** position;
}

function positionOf(value: number, centre: number): number {
  return centre === 0 ? value : Math.log(Math.max(value / centre, 0)) / Math.log(REACH);
}

/** The slope with its sign, or 0 when doubling the param would hardly move the objective. */
function describeSlope(slope: number, value: number, objective: number): string {
  if (Math.abs(slope * (value || 1)) < 1e-9 * Math.abs(objective)) return "0";
  return `${slope > 0 ? "+" : ""}${digits(slope, 3)}`;
}

interface Row {
  readonly centre: number;
  readonly slider: HTMLInputElement;
  readonly field: HTMLInputElement;
  readonly slope: HTMLElement;
  /** A size or an index must stay a whole number. */
  isWhole: boolean;
}

/** A slider and a field for each scalar param. */
export class Sliders {
  /** The values that the user has set. */
  readonly moved = new Map<string, number>();
  private rows = new Map<string, Row>();

  constructor(private readonly onMove: () => void) {}

  /** Rows are made anew only when the defaults change, so that a drag is never interrupted. */
  show(defaults: Scalars): void {
    const entries = Object.entries(defaults);
    if (`${entries}` !== `${[...this.rows].map(([name, { centre }]) => [name, centre])}`) {
      byId("params").replaceChildren();
      this.rows = new Map(entries.map(([name, centre], k) => [name, this.addRow(name, centre, k)]));
      this.showValues(defaults);
    } else if (byId("params-card").inert) this.showValues(defaults);
    byId("params-card").hidden = entries.length === 0;
    byId("params-card").inert = false;
  }

  /** They belong to a text that has changed since. */
  disable(): void {
    byId("params-card").inert = true;
    for (const { slope } of this.rows.values()) slope.textContent = "";
  }

  hide(): void {
    this.show({});
  }

  showValues(scalars: Scalars): void {
    for (const [name, row] of this.rows) this.display(row, this.moved.get(name) ?? scalars[name]);
  }

  showSlopes({ status, objective, sensitivities }: ModelResult): void {
    for (const [name, row] of this.rows) {
      const hasSlope = Object.hasOwn(sensitivities, name);
      if (status === "optimal") row.isWhole = !hasSlope;
      row.slope.textContent = hasSlope
        ? describeSlope(sensitivities[name], this.moved.get(name) ?? row.centre, objective)
        : "";
    }
  }

  private display({ centre, slider, field }: Row, value: number): void {
    if (document.activeElement !== slider) {
      slider.value = `${Math.max(-1, positionOf(value, centre))}`;
    }
    if (document.activeElement !== field) field.value = digits(value, 8);
    slider.setAttribute("aria-valuetext", digits(value));
  }

  private addRow(name: string, centre: number, k: number): Row {
    const slider = html("input", { id: `param-${k}`, type: "range", min: -1, max: 1, step: 0.02 });
    const field = html("input", {
      type: "number",
      step: "any",
      "aria-label": `The value of ${name}`,
    });
    const row = {
      centre,
      slider,
      field,
      slope: html("span", { class: "slope", title: `d objective / d ${name}` }),
      isWhole: false,
    };
    const move = (value: number): void => {
      this.moved.set(name, value);
      this.display(row, value);
      this.onMove();
    };
    slider.oninput = () => {
      const value = valueAt(slider.valueAsNumber, centre);
      if (row.isWhole) move(Math.round(value));
      else move(value === centre ? value : Number(value.toPrecision(3)));
    };
    field.oninput = () => {
      if (Number.isFinite(field.valueAsNumber)) move(field.valueAsNumber);
    };
    field.onblur = () => {
      if (field.value === "") field.value = digits(this.moved.get(name) ?? centre, 8);
    };
    byId("params").append(
      html(
        "div",
        { class: "param" },
        html("label", { for: slider.id }, name),
        slider,
        field,
        row.slope,
      ),
    );
    return row;
  }
}
