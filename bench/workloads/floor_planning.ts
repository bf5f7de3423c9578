import { type Callback, cpl, sparse } from "../../mod.ts";
import { Random } from "../random.ts";
import { Rows, type Workload } from "./workload.ts";

/**
 * Packs blocks of given areas, placed on a grid, into the box of least W + H. The variables are W,
 * H, then x, y, w and h for every block. With `asArrays`, every matrix is a plain array of rows.
 */
export function floorPlanning(blocks: number, asArrays: boolean): Workload {
  const area = new Random(blocks).uniforms(blocks, 20, 200);
  const across = Math.ceil(Math.sqrt(blocks));
  const n = 2 + 4 * blocks;
  const [x, y, w, h] = [0, 1, 2, 3].map((part) => 2 + part * blocks);
  const G = new Rows(n);
  const lines: string[] = [];
  for (let k = 0; k < blocks; k++) {
    const column = k % across;
    const above = k + across;
    if (column === 0) {
      G.add(0, [x + k, -1]);
      lines.push(`x[${k}] >= 0`);
    }
    if (k < across) {
      G.add(0, [y + k, -1]);
      lines.push(`y[${k}] >= 0`);
    }
    if (column + 1 < across && k + 1 < blocks) {
      G.add(-1, [x + k, 1], [w + k, 1], [x + k + 1, -1]);
      lines.push(`x[${k}] + w[${k}] + 1 <= x[${k + 1}]`);
    } else {
      G.add(0, [x + k, 1], [w + k, 1], [0, -1]);
      lines.push(`x[${k}] + w[${k}] <= W`);
    }
    if (above < blocks) {
      G.add(-1, [y + k, 1], [h + k, 1], [y + above, -1]);
      lines.push(`y[${k}] + h[${k}] + 1 <= y[${above}]`);
    } else {
      G.add(0, [y + k, 1], [h + k, 1], [1, -1]);
      lines.push(`y[${k}] + h[${k}] <= H`);
    }
    G.add(0, [w + k, 1], [h + k, -5]);
    G.add(0, [w + k, -5], [h + k, 1]);
  }
  const c = Array.from({ length: n }, (_, j) => j < 2 ? 1 : 0);
  const x0 = c.map((_, j) => j >= h ? 1 : 0);
  const matrix = asArrays ? G.toArrays() : G.toSparse();
  const callback = asArrays ? arrayCallback : sparseCallback;
  const source = `param area[n]
    variable W, H, x[n], y[n], w[n]
    positive h[n]
    minimize W + H
    subject to
      area / h <= w
      w <= 5*h
      h <= 5*w
      ${lines.join("\n")}`;
  return {
    name: `floor planning, ${blocks} blocks${asArrays ? ", dense arrays" : ""}`,
    solve: () => cpl({ c, x0, F: callback(area, w, h), G: matrix, h: G.rhs }),
    peer: { builder: "floor_planning", data: { area, G, asArrays } },
    model: asArrays ? undefined : { source, params: { area } },
  };
}

/** area_k / h_k - w_k, where the widths start at variable `w` and the heights at `h`. */
function sparseCallback(area: Float64Array, w: number, h: number): Callback {
  const blocks = [...area.keys()];
  const n = h + area.length;
  const heights = blocks.map((k) => h + k);
  const ones = blocks.map(() => -1);
  const f = new Float64Array(area.length);
  const H = sparse(n, n, heights, heights, ones);
  const Df = sparse(
    area.length,
    n,
    blocks.concat(blocks),
    blocks.map((k) => w + k).concat(heights),
    ones.concat(ones),
  );
  return (point, z) => {
    for (let k = 0; k < area.length; k++) {
      const height = point[h + k];
      const width = area[k] / height;
      if (height <= 0) return null;
      f[k] = width - point[w + k];
      Df.values[2 * k + 1] = -width / height;
      if (z) H.values[k] = 2 * z[k] * width / (height * height);
    }
    return { f, Df, H };
  };
}

function arrayCallback(area: Float64Array, w: number, h: number): Callback {
  const n = h + area.length;
  const rows = (count: number): Float64Array[] =>
    Array.from({ length: count }, () => new Float64Array(n));
  const f = new Float64Array(area.length);
  const Df = rows(area.length);
  const H = rows(n);
  return (point, z) => {
    for (let k = 0; k < area.length; k++) {
      if (point[h + k] <= 0) return null;
      f[k] = area[k] / point[h + k] - point[w + k];
      Df[k][w + k] = -1;
      Df[k][h + k] = -area[k] / point[h + k] ** 2;
      if (z) H[h + k][h + k] = 2 * z[k] * area[k] / point[h + k] ** 3;
    }
    return { f, Df, H };
  };
}
