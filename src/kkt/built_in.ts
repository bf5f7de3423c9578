// The built-in KKT solver. It rewrites the system as one quasi-definite matrix with a diagonal
// lower right block, and hands that to the dense or sparse factorisation that costs least.
//
// The nodes are, in order: x, auxiliary variables; then the rows of the Jacobian, of the orthant,
// of the other cones, of the Hessian's factor B, and of A.

import type { ProductCone } from "../cones/mod.ts";
import { RowBuilder, rowRange, type SparseMatrix, zeros } from "../linalg/mod.ts";
import type { Budget } from "../support/mod.ts";
import { assembleCones } from "./cone_terms/assemble.ts";
import type { ConeNodes, ConeTerm } from "./cone_terms/term.ts";
import { choosePlan } from "./factorizations/choose.ts";
import type {
  Clique,
  Factorization,
  Plan,
  QuasiDefinite,
} from "./factorizations/quasi_definite.ts";
import type { Hessian } from "./hessian.ts";
import type { KktMethod, Linearization, Stacked } from "./method.ts";

/** The floor for nodes whose pivot is positive by construction. */
const TINY = 1e-200;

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
    const assembly = {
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
    const order = firstNode + rows.rows + B.rows + A.rows;
    budget.reserve(32 * order, "the KKT matrix");
    this.diagonal = zeros(order).fill(1, firstNode + rows.rows, order - A.rows);
    this.floors = zeros(order).fill(TINY);
    this.rhs = zeros(order);
    this.coneNodes = { rows, firstNode, diagonal: this.diagonal };
  }

  factor({ jacobian, hessian, damping, floors: least }: Linearization): void {
    const { diagonal, floors, primalCount, terms } = this;
    const { d } = this.cone.orthant;
    for (let j = 0; j < damping.length; j++) {
      diagonal[j] = damping[j];
      floors[j] = least.x[j];
    }
    for (let i = 0; i < d.length; i++) {
      diagonal[primalCount + i] = d[i] * d[i];
      floors[primalCount + i] = least.z[i];
    }
    for (let i = 0, node = floors.length - least.y.length; i < least.y.length; i++) {
      floors[node + i] = least.y[i];
    }
    for (let k = 0; k < terms.length; k++) terms[k].refresh(this.coneNodes);
    // An operator cannot come here: it is refused at the door unless there is a custom solver.
    const { plan, factors } = this.analyse(
      jacobian as SparseMatrix,
      hessian.S as SparseMatrix,
      hessian.B,
    );
    this.budget.spend(plan.factorWork + this.coneWork);
    this.sawWrongInertia = factors.factor();
  }

  solve({ x, y, z }: Stacked): void {
    const { rhs, primalCount, terms, coneNodes: { firstNode } } = this;
    const { d } = this.cone.orthant;
    const { plan, factors } = this.current!;
    const equalities = rhs.length - y.length;
    this.budget.spend(2 * plan.solveWork);
    for (let j = 0; j < primalCount; j++) rhs[j] = j < x.length ? x[j] : 0;
    for (let i = 0; i < d.length; i++) rhs[primalCount + i] = z[i];
    for (let node = firstNode; node < equalities; node++) rhs[node] = 0;
    for (let i = 0; i < y.length; i++) rhs[equalities + i] = y[i];
    for (let k = 0; k < terms.length; k++) terms[k].load(z, rhs, firstNode);
    factors.solve(rhs);
    for (let j = 0; j < x.length; j++) x[j] = rhs[j];
    for (let i = 0; i < d.length; i++) z[i] = d[i] * rhs[primalCount + i];
    for (let i = 0; i < y.length; i++) y[i] = rhs[equalities + i];
    for (let k = 0; k < terms.length; k++) terms[k].recover(rhs, z, firstNode);
  }

  /** Plans the factorisation again whenever a callback's pattern has grown into a new matrix. */
  private analyse(jacobian: SparseMatrix, S: SparseMatrix, B: SparseMatrix): Analysis {
    const { current, budget, primalCount, cliques, diagonal, floors } = this;
    if (current?.K.S === S && current.K.blocks[0] === jacobian) return current;
    const blocks = [jacobian, this.orthantRows, this.coneNodes.rows, B, this.A];
    const K = { primalCount, blocks, S, cliques, diagonal, floors };
    const before = budget.memory -= current?.bytes ?? 0;
    const plan = choosePlan(K, budget);
    budget.checkAhead(plan.factorWork);
    this.factorCost = (plan.factorWork + this.coneWork) / (plan.solveWork + 1);
    return this.current = { K, plan, factors: plan.build(), bytes: budget.memory - before };
  }
}
