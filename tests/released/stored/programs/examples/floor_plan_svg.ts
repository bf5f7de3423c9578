/** Blocks with lower left corners (x, y) and sizes (w, h), in a W by H box. */
export interface Layout {
  readonly W: number;
  readonly H: number;
  readonly x: readonly number[];
  readonly y: readonly number[];
  readonly w: readonly number[];
  readonly h: readonly number[];
}

const CELL = 300, MARGIN = 20, CAPTION = 24;
const COLOURS = ["#9ecae1", "#a1d99b", "#fdd0a2", "#bcbddc", "#fcbba1"];

/** The layouts, two to a row and on one scale. Only numbers go into the markup. */
export function drawFloorPlans(layouts: readonly Layout[]): string {
  const scale = (CELL - 2 * MARGIN) / Math.max(...layouts.flatMap(({ W, H }) => [W, H]));
  const at = (length: number): string => (scale * length).toFixed(1);
  const cells = layouts.map(({ W, H, x, y, w, h }, cell) => {
    const blocks = x.map((_, k) =>
      `<rect x="${at(x[k])}" y="${at(-y[k] - h[k])}" width="${at(w[k])}" height="${
        at(h[k])
      }" fill="${COLOURS[k % COLOURS.length]}" stroke="#334"/>` +
      `<text x="${at(x[k] + w[k] / 2)}" y="${at(-y[k] - h[k] / 2)}" dy=".35em">${k + 1}</text>`
    );
    const left = cell % 2 * CELL + MARGIN,
      bottom = (Math.floor(cell / 2) + 1) * (CELL + CAPTION) - MARGIN - CAPTION;
    return `<g transform="translate(${left} ${bottom})"><rect y="${at(-H)}" width="${
      at(W)
    }" height="${at(H)}" fill="#f4f5f7" stroke="#889"/>
${blocks.join("\n")}
<text x="${at(W / 2)}" y="${CAPTION}">W + H = ${(W + H).toFixed(2)}</text></g>`;
  });
  const width = Math.min(2, layouts.length) * CELL,
    height = Math.ceil(layouts.length / 2) * (CELL + CAPTION);
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" font-family="sans-serif" font-size="14" text-anchor="middle" fill="#112">
<rect width="100%" height="100%" fill="#fff"/>
${cells.join("\n")}
</svg>
`;
}
