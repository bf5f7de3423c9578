/// <reference lib="dom" />
// Draws a vector as bars or a line, and a matrix as a heat map.

import type { ModelResult, Value } from "@cvxedge/solver";
import { entriesOf, sizesOf } from "../../src/model/mod.ts";
import { digits, html } from "./dom.ts";
import { drawPlot, type Point } from "./plot.ts";

/** A longer vector is a line. One without labels is more likely a series, and is a line sooner. */
const MOST_BARS = { labelled: 30, plain: 12 };
/** A longer line keeps only the least and the greatest entry of each of so many stretches. */
const MOST_STRETCHES = 500;
/** A heat map up to this size shows its numbers. */
const MOST_CELLS = { rows: 30, columns: 6 };
const LONGEST_TICK = 10;

/** Red, green and blue. The opacity shows the size. */
const COLOURS = { positive: [58, 110, 230], negative: [226, 125, 20] };

/** Entries below the share `dust` of the largest are shown as the zeros that they approach. */
export function drawArray(
  name: string,
  value: Value,
  result: ModelResult,
  dust: number,
): HTMLElement {
  const sizes = sizesOf(result, name);
  const entries = entriesOf(value, sizes, result.labels);
  const largest = entries.reduce((most, entry) => Math.max(most, Math.abs(entry.value) || 0), 0);
  const numbers = entries.map((entry) => Math.abs(entry.value) < dust * largest ? 0 : entry.value);

  // The last axis runs across, and any others together run down.
  let line = value as readonly Value[];
  while (Array.isArray(line[0])) line = line[0];
  const across = entries.slice(0, line.length).map(({ subscripts }) => subscripts.at(-1)!);
  const down = entries.filter((_, k) => k % line.length === 0).map(({ subscripts }) =>
    subscripts.slice(0, -1).join(", ")
  );

  const fitsBars = numbers.length <= (sizes ? MOST_BARS.labelled : MOST_BARS.plain);
  let drawing: Element;
  if (line !== value) drawing = drawHeatMap(name, { numbers, down, across, largest });
  else drawing = fitsBars ? drawBars(numbers, across) : drawLine(name, numbers, across, sizes?.[0]);
  const shape = line === value ? `${numbers.length} entries` : `${down.length} by ${across.length}`;
  return html(
    "figure",
    {},
    html("figcaption", {}, html("code", {}, name), html("small", {}, shape)),
    drawing,
  );
}

function drawBars(numbers: readonly number[], labels: readonly string[]): HTMLElement {
  const low = Math.min(0, ...numbers);
  const span = Math.max(0, ...numbers) - low || 1;
  const rows = numbers.map((number, k) => {
    const bar = html("div", { class: number < 0 ? "bar tone1" : "bar tone0" });
    bar.style.marginLeft = `${100 * (Math.min(number, 0) - low) / span}%`;
    bar.style.width = `${100 * Math.abs(number) / span}%`;
    const label = html("th", { scope: "row", title: labels[k] }, labels[k]);
    return html("tr", {}, label, html("td", {}, bar), html("td", {}, digits(number, 4)));
  });
  return html("table", { class: "bars" }, ...rows);
}

function drawLine(
  name: string,
  numbers: readonly number[],
  labels: readonly string[],
  size?: string | null,
): SVGElement {
  const stride = Math.ceil(numbers.length / MOST_STRETCHES);
  const points: Point[] = [];
  for (let first = 0; first < numbers.length; first += stride) {
    const stretch = numbers.slice(first, first + stride);
    for (const y of new Set([Math.min(...stretch), Math.max(...stretch)])) points.push([first, y]);
  }
  return drawPlot({
    description: `${name}, entry by entry`,
    xLabel: size ?? "index",
    series: [{ name: "", points }],
    formatX: (k) => size ? labels[k]?.slice(0, LONGEST_TICK) ?? "" : `${k}`,
    formatY: (y) => digits(y, 6),
  });
}

/** A matrix, row after row, with its labels. */
interface Grid {
  readonly numbers: readonly number[];
  readonly down: readonly string[];
  readonly across: readonly string[];
  readonly largest: number;
}

function drawHeatMap(name: string, grid: Grid): HTMLElement {
  const { numbers, down, across, largest } = grid;
  if (down.length > MOST_CELLS.rows || across.length > MOST_CELLS.columns) {
    return drawPixels(name, grid);
  }
  const rows = down.map((label, i) => {
    const cells = across.map((_, j) => {
      const number = numbers[i * across.length + j];
      const cell = html("td", {}, digits(number, 3));
      // The number must stay readable on the strongest colour.
      cell.style.background = `rgb(${colourOf(number).join(" ")} / ${
        0.55 * Math.abs(number) / largest || 0
      })`;
      return cell;
    });
    return html("tr", {}, html("th", { scope: "row", title: label }, label), ...cells);
  });
  const heading = across.map((label) => html("th", { scope: "col", title: label }, label));
  return html("table", { class: "heat" }, html("tr", {}, html("td", {}), ...heading), ...rows);
}

/** A pixel for each entry, which the pointer can ask about. */
function drawPixels(name: string, { numbers, down, across, largest }: Grid): HTMLElement {
  const [width, height] = [across.length, down.length];
  const canvas = html("canvas", {
    width,
    height,
    role: "img",
    "aria-label": `A heat map of ${name}`,
  });
  const image = new ImageData(width, height);
  numbers.forEach((number, k) =>
    image.data.set([...colourOf(number), 255 * Math.abs(number) / largest], 4 * k)
  );
  canvas.getContext("2d")!.putImageData(image, 0, 0);

  const low = numbers.reduce((a, b) => Math.min(a, b));
  const high = numbers.reduce((a, b) => Math.max(a, b));
  const key = `Rows ${down[0]} to ${down.at(-1)}, columns ${across[0]} to ${across.at(-1)}. ` +
    `From ${digits(low, 3)} to ${digits(high, 3)}${low < 0 ? ", negatives in orange" : ""}.`;
  const caption = html("small", {}, key);
  canvas.onpointermove = ({ offsetX, offsetY }) => {
    const i = Math.floor(height * offsetY / canvas.clientHeight);
    const j = Math.floor(width * offsetX / canvas.clientWidth);
    if (down[i] === undefined || across[j] === undefined) return;
    caption.textContent = `${name}[${down[i]}, ${across[j]}] = ${digits(numbers[i * width + j])}`;
  };
  canvas.onpointerleave = () => caption.replaceChildren(key);
  return html("div", {}, canvas, caption);
}

function colourOf(number: number): number[] {
  return number < 0 ? COLOURS.negative : COLOURS.positive;
}
