import { Scale, type SecondOrderCone } from "../../cones/mod.ts";
import {
  addSparse,
  addSparseTransposed,
  assign,
  copyOf,
  rowRange,
  type SparseMatrix,
  zeros,
} from "../../linalg/mod.ts";
import { Gram } from "../gram_clique.ts";
import { type ConeAssembly, type ConeTerm, rowsOf } from "./term.ts";

/** The work of one entry of the clique. */
const WORK_PER_PAIR = 10;

/**
 * A second-order cone with many dense rows, whose Gram matrix is formed once. It has no nodes. With
 * g the first row of G_k and T the others, W^-2 = (2 J w w'J - J) / beta^2 gives the clique
 *
 *     G_k'W^-2 G_k = (T'T - g g' + 2 v v') / beta^2        v = w_0 g - T'w_1
 */
export class GramCone implements ConeTerm {
  private readonly Gk: SparseMatrix;
  /** The lower triangles of T'T - g g' and of the clique. */
  private readonly constant: Float64Array;
  private readonly clique: Float64Array;
  private readonly scratch: Float64Array;

  /** `product` is scratch space with one zero for each variable. */
  constructor(
    private readonly cone: SecondOrderCone,
    private readonly support: Int32Array,
    private readonly product: Float64Array,
    assembly: ConeAssembly,
  ) {
    this.Gk = rowsOf(cone, assembly);
    this.scratch = assembly.scratch;
    this.constant = new Gram(rowRange(this.Gk, 1, cone.size), support, assembly.budget).form();
    this.clique = zeros(this.constant.length);
    this.addOuterProduct(copyOf([1]), -1, 1, this.constant);
    assembly.cliques.push({ columns: support, values: this.clique });
    assembly.work += WORK_PER_PAIR * this.clique.length;
  }

  refresh(): void {
    const { at, size, w, beta } = this.cone;
    const Jw = this.scratch.subarray(at, at + size);
    assign(w.subarray(at, at + size), Jw, -1);
    Jw[0] = w[at];
    this.addOuterProduct(Jw, 2, 1 / (beta * beta), this.clique);
  }

  /** bz := W^-1 bz, and the variables gain G_k'W^-1 bz. */
  load(bz: Float64Array, b: Float64Array): void {
    const { cone, scratch } = this;
    cone.scale(bz, bz, Scale.InverseTranspose);
    cone.scale(bz, scratch, Scale.Inverse);
    addSparseTransposed(this.Gk, scratch.subarray(cone.at), b, 1);
  }

  /** W uz = W^-1 G_k ux - W^-1 bz */
  recover(u: Float64Array, bz: Float64Array): void {
    const { cone, scratch } = this;
    const { at, size } = cone;
    addSparse(this.Gk, u, scratch.subarray(at, at + size).fill(0), 1);
    cone.scale(scratch, scratch, Scale.InverseTranspose);
    for (let i = at; i < at + size; i++) bz[i] = scratch[i] - bz[i];
  }

  /**
   * to := factor (constant + weight v v'), where v is the first rows of G_k times these weights.
   */
  private addOuterProduct(
    ofRows: Float64Array,
    weight: number,
    factor: number,
    to: Float64Array,
  ): void {
    const { support, product, constant } = this;
    addSparseTransposed(rowRange(this.Gk, 0, ofRows.length), ofRows, product, 1);
    const v = Float64Array.from(support, (j) => product[j]);
    for (const j of support) product[j] = 0;
    for (let j = 0, k = 0; j < v.length; j++) {
      const scaled = weight * v[j];
      for (let i = j; i < v.length; i++) to[k + i] = factor * (constant[k + i] + scaled * v[i]);
      k += v.length - j - 1;
    }
  }
}
