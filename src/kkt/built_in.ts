// The built-in KKT solver. It rewrites the system as one quasi-definite matrix with a diagonal
// lower right block, and hands that to the dense or sparse factorisation that costs least.
//
// The nodes are, in order: x, auxiliary variables; then the rows of the Jacobian, of the orthant,
// of the other cones, of the Hessian's factor B, and of A.

import type { ProductCone } from "../cones/mod.ts";
import { RowBuilder, rowRange, type SparseMatrix, zeros } from "../linalg/mod.ts";
import type { Budget } from "../support/mod.ts";
import { assembleCones } from "./cone_terms/assemble.ts";
import type { ConeAssembly, ConeNodes, ConeTerm } from "./cone_terms/term.ts";
import { choosePlan } from "./factorizations/choose.ts";
import type { Factorization, Plan } from "./factorizations/plan.ts";
import type { Clique, QuasiDefinite } from "./factorizations/quasi_definite.ts";
import type { Hessian } from "./hessian.ts";
import type { KktMethod, Linearization } from "./method.ts";
import type { Stacked } from "./stacked.ts";

/** The floor for nodes whose pivot is positive by construction. */
const TINY_FLOOR = 1e-200;
/** The memory of the vectors that have one entry for each node. */
const BYTES_PER_NODE = 32;
/** A solve is charged at this multiple of its predicted work, to allow for the passes around it. */
const SOLVE_OVERHEAD = 2;

/** The factorisation for one set of patterns, and the memory that it holds. */
interface Analysis {
  readonly K: QuasiDefinite;
  readonly plan: Plan;
  readonly factors: Factorization;
  readonly bytes: number;
}

export class BuiltInKkt implements KktMethod {
  readonly regularizes = true;
  sawWrongInertia = false;
  factorCost = 0;
  private readonly primalCount: number;
  private readonly orthantRows: SparseMatrix;
  private readonly terms: ConeTerm[];
  private readonly cliques: Clique[] = [];
  private readonly coneNodes: ConeNodes;
  private readonly coneWork: number;
  // One entry for each node.
  private readonly diagonal: Float64Array;
  private readonly floors: Float64Array;
  private readonly rhs: Float64Array;
  private current: Analysis | undefined;

  constructor(
    G: SparseMatrix,
    private readonly A: SparseMatrix,
    { B }: Hessian,
    private readonly cone: ProductCone,
    private readonly budget: Budget,
  ) {
    const nonlinear = cone.size - G.rows;
    const scratch = zeros(cone.size > cone.orthant.size ? cone.size : 0);
    const assembly: ConeAssembly = {
      G,
      nonlinear,
      rows: new RowBuilder(),
      cliques: this.cliques,
      primalCount: B.cols,
      work: 0,
      scratch,
      budget,
    };
    this.terms = assembleCones(cone, assembly);
    this.coneWork = assembly.work;
    this.primalCount = assembly.primalCount;
    this.orthantRows = rowRange(G, 0, cone.orthant.size - nonlinear);

    const rows = assembly.rows.build(this.primalCount);
    const firstNode = this.primalCount + cone.orthant.size;
    const firstHessianNode = firstNode + rows.rows;
    const firstEquality = firstHessianNode + B.rows;
    const order = firstEquality + A.rows;
    budget.reserve(BYTES_PER_NODE * order, "the KKT matrix");

    // Eliminating rows B with a unit diagonal adds B'B to the Hessian.
    this.diagonal = zeros(order).fill(1, firstHessianNode, firstEquality);
    this.floors = zeros(order).fill(TINY_FLOOR);
    this.rhs = zeros(order);
    this.coneNodes = { rows, firstNode, diagonal: this.diagonal };
  }

  factor({ jacobian, hessian, damping, floors }: Linearization): void {
    this.refreshValues(damping, floors);

    // Neither is an operator: the reader of a problem refuses those without a custom solver.
    const S = hessian.S as SparseMatrix;
    const { plan, factors } = this.analyse(jacobian as SparseMatrix, S, hessian.B);
    this.budget.spend(plan.factorWork + this.coneWork);
    this.sawWrongInertia = factors.factor();
  }

  solve({ x, y, z }: Stacked): void {
    const { rhs, primalCount, terms } = this;
    const { firstNode } = this.coneNodes;
    const { d } = this.cone.orthant;
    const { plan, factors } = this.current!;
    const firstEquality = rhs.length - y.length;
    this.budget.spend(SOLVE_OVERHEAD * plan.solveWork);

    // rhs := (bx, by, bz), in the order of the nodes.
    for (let j = 0; j < primalCount; j++) rhs[j] = j < x.length ? x[j] : 0;
    for (let i = 0; i < d.length; i++) rhs[primalCount + i] = z[i];
    for (let node = firstNode; node < firstEquality; node++) rhs[node] = 0;
    for (let i = 0; i < y.length; i++) rhs[firstEquality + i] = y[i];
    for (let k = 0; k < terms.length; k++) terms[k].load(z, rhs, firstNode);

    factors.solve(rhs);

    // (x, y, z) := (ux, uy, W uz)
    for (let j = 0; j < x.length; j++) x[j] = rhs[j];
    for (let i = 0; i < d.length; i++) z[i] = d[i] * rhs[primalCount + i];
    for (let i = 0; i < y.length; i++) y[i] = rhs[firstEquality + i];
    for (let k = 0; k < terms.length; k++) terms[k].recover(rhs, z, firstNode);
  }

  /** Writes what depends on the iterate: the damping, the cones' W'W and the pivot floors. */
  private refreshValues(damping: Float64Array, least: Stacked): void {
    const { diagonal, floors, primalCount, terms } = this;
    const { d } = this.cone.orthant;
    const firstEquality = floors.length - least.y.length;
    for (let j = 0; j < damping.length; j++) {
      diagonal[j] = damping[j];
      floors[j] = least.x[j];
    }
    for (let i = 0; i < d.length; i++) {
      diagonal[primalCount + i] = d[i] * d[i];
      floors[primalCount + i] = least.z[i];
    }
    for (let i = 0; i < least.y.length; i++) floors[firstEquality + i] = least.y[i];
    for (let k = 0; k < terms.length; k++) terms[k].refresh(this.coneNodes);
  }

  /** Plans the factorisation again whenever a callback's pattern has grown into a new matrix. */
  private analyse(jacobian: SparseMatrix, S: SparseMatrix, B: SparseMatrix): Analysis {
    const { current, budget, primalCount, cliques, diagonal, floors } = this;
    if (current?.K.S === S && current.K.blocks[0] === jacobian) return current;

    // The memory of the last analysis is given back before the next one reserves its own.
    if (current) budget.memory -= current.bytes;
    const before = budget.memory;
    const blocks = [jacobian, this.orthantRows, this.coneNodes.rows, B, this.A];
    const K = { primalCount, blocks, S, cliques, diagonal, floors };
    const plan = choosePlan(K, budget);
    budget.checkAhead(plan.factorWork);
    this.factorCost = (plan.factorWork + this.coneWork) / (plan.solveWork + 1);

    const factors = plan.build();
    this.current = { K, plan, factors, bytes: budget.memory - before };
    return this.current;
  }
}
