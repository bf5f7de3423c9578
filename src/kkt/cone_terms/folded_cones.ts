import { Scale, type SecondOrderCone } from "../../cones/mod.ts";
import { integers, locate, zeros } from "../../linalg/mod.ts";
import type { ConeAssembly, ConeTerm } from "./term.ts";

/** The memory for each entry of a cone's G_k, and for each cone. */
const BYTES = { perEntry: 24, perCone: 300 };
/** The work of scaling one entry, and of its share in the clique. */
const WORK_PER_ENTRY = 40;

/** A cone, with the variables that its rows touch. */
export interface SupportedCone {
  readonly cone: SecondOrderCone;
  readonly support: Int32Array;
}

/**
 * Small second-order cones on few variables. Like bounds, they have no nodes: with S = W^-T G_k,
 * each adds the clique S'S to its variables. They are one term, so that their data lie end to end.
 */
export class FoldedCones implements ConeTerm {
  private readonly cones: SecondOrderCone[];
  /** The supports, and where each starts. */
  private readonly variables: Int32Array;
  private readonly starts: Int32Array;
  /** Each G_k and each S on its support, by columns, and the lower triangle of each S'S. */
  private readonly original: Float64Array;
  private readonly scaled: Float64Array;
  private readonly grams: Float64Array;
  private readonly scratch: Float64Array;

  constructor(parts: readonly SupportedCone[], assembly: ConeAssembly) {
    const { G: { rowStart, columns, values }, nonlinear, budget } = assembly;
    this.cones = parts.map(({ cone }) => cone);
    this.starts = integers(parts.length + 1);
    let entries = 0;
    let pairs = 0;
    parts.forEach(({ cone, support: { length: width } }, k) => {
      this.starts[k + 1] = this.starts[k] + width;
      entries += cone.size * width;
      pairs += width * (width + 1) / 2;
    });
    budget.reserve(BYTES.perEntry * entries + BYTES.perCone * parts.length, "its cones");
    assembly.work += WORK_PER_ENTRY * entries;
    this.variables = integers(this.starts[parts.length]);
    this.original = zeros(entries);
    this.scaled = zeros(entries);
    this.grams = zeros(pairs);
    this.scratch = assembly.scratch;

    let pair = 0;
    for (let k = 0, first = 0; k < parts.length; k++) {
      const { cone: { at, size }, support } = parts[k];
      const width = support.length;
      for (let c = 0; c < width; c++) this.variables[this.starts[k] + c] = support[c];
      for (let e = 0; e < size; e++) {
        const row = at - nonlinear + e;
        for (let p = rowStart[row]; p < rowStart[row + 1]; p++) {
          this.original[first + e + size * locate(support, 0, width, columns[p])] = values[p];
        }
      }
      const end = pair + width * (width + 1) / 2;
      assembly.cliques.push({ columns: support, values: this.grams.subarray(pair, end) });
      first += size * width;
      pair = end;
    }
  }

  refresh(): void {
    const { cones, starts, original, scaled, grams, scratch } = this;
    let pair = 0;
    for (let k = 0, first = 0; k < cones.length; k++) {
      const cone = cones[k];
      const { at, size } = cone;
      const end = first + size * (starts[k + 1] - starts[k]);
      for (let column = first; column < end; column += size) {
        for (let e = 0; e < size; e++) scratch[at + e] = original[column + e];
        cone.scale(scratch, scratch, Scale.InverseTranspose);
        for (let e = 0; e < size; e++) scaled[column + e] = scratch[at + e];
      }
      for (let a = first; a < end; a += size) {
        for (let b = a; b < end; b += size) {
          let sum = 0;
          for (let e = 0; e < size; e++) sum += scaled[a + e] * scaled[b + e];
          grams[pair++] = sum;
        }
      }
      first = end;
    }
  }

  /** bz := W^-T bz, and the variables gain S'bz. */
  load(bz: Float64Array, b: Float64Array): void {
    const { cones, starts, variables, scaled } = this;
    for (let k = 0, entry = 0; k < cones.length; k++) {
      const cone = cones[k];
      const { at, size } = cone;
      cone.scale(bz, bz, Scale.InverseTranspose);
      for (let c = starts[k], end = starts[k + 1]; c < end; c++) {
        let sum = 0;
        for (let i = at; i < at + size; i++) sum += scaled[entry++] * bz[i];
        b[variables[c]] += sum;
      }
    }
  }

  /** W uz = S ux - W^-T bz */
  recover(u: Float64Array, bz: Float64Array): void {
    const { cones, starts, variables, scaled } = this;
    for (let k = 0, first = 0; k < cones.length; k++) {
      const { at, size } = cones[k];
      const start = starts[k];
      const end = starts[k + 1];
      for (let e = 0; e < size; e++) {
        let sum = -bz[at + e];
        for (let c = start; c < end; c++) {
          sum += scaled[first + e + size * (c - start)] * u[variables[c]];
        }
        bz[at + e] = sum;
      }
      first += size * (end - start);
    }
  }
}
