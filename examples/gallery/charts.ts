// Two small charts as SVG text. Their colours show on a light page and on a dark one.

export interface Series {
  readonly name: string;
  readonly points: readonly (readonly [x: number, y: number])[];
  /** Whether the points stand alone, and are not joined. */
  readonly dots?: boolean;
}

const [WIDTH, HEIGHT] = [360, 170];
const MARGIN = { left: 48, right: 14, top: 24, bottom: 34 };
const COLOURS = ["#3a6ee6", "#e27d14", "#1f9d63"];
const GREY = "#7d8599";

const short = (value: number): string => `${Number(value.toPrecision(3)) + 0}`;

function text(x: number, y: number, words: string, anchor: string, fill: string = GREY): string {
  const escaped = words.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
  return `<text x="${x.toFixed(0)}" y="${
    y.toFixed(0)
  }" text-anchor="${anchor}" fill="${fill}">${escaped}</text>`;
}

function picture(parts: readonly string[]): string {
  const size = `width="${WIDTH}" height="${HEIGHT}" viewBox="0 0 ${WIDTH} ${HEIGHT}"`;
  const font = 'font-family="sans-serif" font-size="11"';
  return `<svg xmlns="http://www.w3.org/2000/svg" ${size} ${font}>\n${parts.join("\n")}\n</svg>\n`;
}

/** The least and the greatest value, and the map from those to two pixels. */
function axis(values: readonly number[], from: number, to: number): {
  ends: number[];
  at(value: number): number;
} {
  const [low, high] = [Math.min(...values), Math.max(...values)];
  return { ends: [low, high], at: (value) => from + (to - from) * (value - low) / (high - low) };
}

export function lines(xLabel: string, series: readonly Series[]): string {
  const all = series.flatMap(({ points }) => points);
  const [right, bottom] = [WIDTH - MARGIN.right, HEIGHT - MARGIN.bottom];
  const across = axis(all.map(([x]) => x), MARGIN.left, right);
  const down = axis(all.map(([, y]) => y), bottom, MARGIN.top);
  const frame = `M${MARGIN.left} ${MARGIN.top}V${bottom}H${right}`;
  const parts = [
    `<path d="${frame}" fill="none" stroke="${GREY}" stroke-opacity=".5"/>`,
    ...across.ends.map((x) => text(across.at(x), bottom + 15, short(x), "middle")),
    ...down.ends.map((y) => text(MARGIN.left - 6, down.at(y) + 4, short(+y.toFixed(6)), "end")),
    text((MARGIN.left + right) / 2, HEIGHT - 8, xLabel, "middle"),
  ];
  let keyAt = MARGIN.left;
  series.forEach(({ name, points, dots }, k) => {
    const places = points.map(([x, y]) => `${across.at(x).toFixed(1)} ${down.at(y).toFixed(1)}`);
    const path = dots ? `M${places.join("h0M")}h0` : `M${places.join("L")}`;
    const pen = `stroke="${COLOURS[k]}" stroke-width="${dots ? 6 : 2}" stroke-linecap="round"`;
    parts.push(
      `<path d="${path}" fill="none" ${pen}/>`,
      text(keyAt, 12, name, "start", COLOURS[k]),
    );
    keyAt += 6 * name.length + 16;
  });
  return picture(parts);
}

export function bars(title: string, labels: readonly string[], values: readonly number[]): string {
  const across = axis([0, ...values], 84, WIDTH - 50);
  const step = (HEIGHT - MARGIN.top) / values.length;
  const rows = values.flatMap((value, k) => {
    const y = MARGIN.top + (k + 0.5) * step;
    const path = `M${across.at(0).toFixed(1)} ${y.toFixed(1)}H${across.at(value).toFixed(1)}`;
    return [
      text(76, y + 4, labels[k], "end"),
      `<path d="${path}" stroke="${COLOURS[value < 0 ? 1 : 0]}" stroke-width="11"/>`,
      text(across.at(Math.max(0, value)) + 6, y + 4, short(+value.toFixed(4)), "start"),
    ];
  });
  return picture([text(84, 12, title, "start", COLOURS[0]), ...rows]);
}
