/// <reference lib="dom" />

import { svg } from "./dom.ts";

export type Point = readonly [x: number, y: number];

export interface Plot {
  readonly description: string;
  readonly xLabel: string;
  /** A point that is not finite breaks its line. */
  readonly series: readonly { readonly name: string; readonly points: readonly Point[] }[];
  readonly mark?: Point;
  /** Ticks are at least this far apart. */
  readonly leastStep?: number;
  formatX(value: number): string;
  formatY(value: number): string;
}

const WIDTH = 320;
const HEIGHT = 200;
const LEFT = 50;
const RIGHT = 16;
const TOP = 22;
const BOTTOM = 34;

/** Round ticks that cover the values. */
function ticks(values: readonly number[], leastStep: number): number[] {
  const low = Math.min(...values);
  const high = Math.max(...values);
  const span = high - low > 1e-6 * Math.abs(high) ? high - low : Math.abs(high) || 1;
  const power = 10 ** Math.floor(Math.log10(span / 5));
  const step = Math.max(leastStep, [1, 2, 5, 10].find((each) => each * power >= span / 5)! * power);
  const first = Math.floor(low / step);
  return Array.from(
    { length: Math.max(2, Math.ceil(high / step) - first + 1) },
    (_, k) => (first + k) * step,
  );
}

export function drawPlot(
  { description, xLabel, series, mark, leastStep = 0, formatX, formatY }: Plot,
): SVGElement {
  const isFinite = (point: Point | undefined): boolean =>
    !!point && Number.isFinite(point[0] + point[1]);
  const all = [...series.flatMap(({ points }) => points), ...mark ? [mark] : []].filter(isFinite);
  const figure = svg("svg", {
    viewBox: `0 0 ${WIDTH} ${HEIGHT}`,
    role: "img",
    "aria-label": description,
  });
  if (all.length === 0) return figure;
  const [xs, ys] = [0, 1].map((axis) => ticks(all.map((point) => point[axis]), leastStep));
  const across = (x: number): number =>
    LEFT + (WIDTH - LEFT - RIGHT) * (x - xs[0]) / (xs.at(-1)! - xs[0]);
  const down = (y: number): number =>
    HEIGHT - BOTTOM - (HEIGHT - TOP - BOTTOM) * (y - ys[0]) / (ys.at(-1)! - ys[0]);
  for (const y of ys) {
    figure.append(
      svg("line", { class: "grid", x1: LEFT, x2: WIDTH - RIGHT, y1: down(y), y2: down(y) }),
      svg("text", { x: LEFT - 6, y: down(y) + 3.5, "text-anchor": "end" }, formatY(y)),
    );
  }
  for (const x of xs) {
    figure.append(
      svg("text", { x: across(x), y: HEIGHT - BOTTOM + 15, "text-anchor": "middle" }, formatX(x)),
    );
  }
  figure.append(
    svg("text", { x: (LEFT + WIDTH - RIGHT) / 2, y: HEIGHT - 3, "text-anchor": "middle" }, xLabel),
  );
  let keyAt = LEFT;
  series.forEach(({ name, points }, k) => {
    const path = points.map((point, i) =>
      isFinite(point)
        ? `${isFinite(points[i - 1]) ? "L" : "M"}${across(point[0])} ${down(point[1])}h0`
        : ""
    );
    figure.append(
      svg("path", { class: `series tone${k}`, d: path.join("") }),
      svg("text", { class: `key tone${k}`, x: keyAt, y: 10 }, name),
    );
    keyAt += 6 * name.length + 16;
  });
  if (isFinite(mark)) {
    figure.append(
      svg("circle", { class: "mark tone1", cx: across(mark![0]), cy: down(mark![1]), r: 5.5 }),
    );
  }
  return figure;
}
