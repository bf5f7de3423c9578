// The built-in KKT solver. It rewrites the system as one quasi-definite matrix with a diagonal
// lower right block, and hands that to the dense or sparse factorisation that costs least.
//
// The nodes are, in order: x, auxiliary variables; then the rows of the Jacobian, of the orthant
// but for its bounds, of the other cones, of the Hessian's factor B, and of A.

import type { ProductCone } from "../cones/mod.ts";
import { emptyMatrix, RowBuilder, type SparseMatrix, zeros } from "../linalg/mod.ts";
import type { Budget } from "../support/mod.ts";
import { assembleCones } from "./cone_terms/assemble.ts";
import { findMatrixVariables } from "./cone_terms/find_matrix_variables.ts";
import type { ConeAssembly, ConeNodes, ConeTerm } from "./cone_terms/term.ts";
import { choosePlan } from "./factorizations/choose.ts";
import type { Factorization } from "./factorizations/plan.ts";
import type { Clique, MatrixBlock, QuasiDefinite } from "./factorizations/quasi_definite.ts";
import { GramClique, NO_WORK } from "./gram_clique.ts";
import type { Hessian } from "./hessian.ts";
import type { KktMethod, Linearization } from "./method.ts";
import { OrthantRows } from "./orthant_rows.ts";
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
  /** Of the plan, which is let go with its graph and its tree. */
  readonly factorWork: number;
  readonly solveWork: number;
  readonly factors: Factorization;
  readonly bytes: number;
}

export class BuiltInKkt implements KktMethod {
  readonly regularizes = true;
  sawWrongInertia = false;
  factorCost = 0;
  private readonly primalCount: number;
  private readonly orthant: OrthantRows;
  /** The rows of the Hessian's factor that are nodes. */
  private readonly B: SparseMatrix;
  private readonly gram: GramClique | undefined;
  private readonly terms: ConeTerm[];
  private readonly cliques: Clique[] = [];
  private readonly matrices: MatrixBlock[] = [];
  private readonly coneNodes: ConeNodes;
  private readonly coneWork: number;
  // One entry for each node.
  private readonly diagonal: Float64Array;
  private readonly floors: Float64Array;
  private readonly rhs: Float64Array;
  private current: Analysis | undefined;

  /** A Hessian that `isConstant` must have its values already. */
  constructor(
    G: SparseMatrix,
    private readonly A: SparseMatrix,
    hessian: Hessian,
    isConstant: boolean,
    cone: ProductCone,
    private readonly budget: Budget,
  ) {
    const found = isConstant ? findMatrixVariables(cone, G, A, hessian) : undefined;
    const gram = found ? undefined : GramClique.of(hessian, isConstant, budget);
    this.gram = gram;
    if (gram) this.cliques.push(gram);
    const B = gram ? emptyMatrix(0, hessian.B.cols) : hessian.B;
    this.B = B;

    const nonlinear = cone.size - G.rows;
    const scratch = zeros(cone.size > cone.orthant.size ? cone.size : 0);
    const assembly: ConeAssembly = {
      G,
      nonlinear,
      rows: new RowBuilder(),
      cliques: this.cliques,
      matrices: this.matrices,
      primalCount: B.cols,
      work: 0,
      scratch,
      budget,
    };
    this.terms = assembleCones(cone, assembly, found);
    this.coneWork = assembly.work;
    this.primalCount = assembly.primalCount;
    this.orthant = new OrthantRows(cone.orthant, G, nonlinear, found?.isEntry);

    const rows = assembly.rows.build(this.primalCount);
    const firstNode = this.primalCount + this.orthant.nodes;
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

  get takesNewHessian(): boolean {
    return this.matrices.length === 0;
  }

  factor({ jacobian, hessian, damping, floors }: Linearization): void {
    this.gram?.refresh();
    this.refreshValues(damping, floors);

    // Neither is an operator: the reader of a problem refuses those without a custom solver.
    const S = hessian.S as SparseMatrix;
    const { factorWork, factors } = this.analyse(jacobian as SparseMatrix, S);
    this.budget.spend(factorWork + this.coneWork);
    this.sawWrongInertia = factors.factor();
  }

  solve({ x, y, z }: Stacked): void {
    const { rhs, primalCount, orthant, terms } = this;
    const { firstNode } = this.coneNodes;
    const { solveWork, factors } = this.current!;
    const firstEquality = rhs.length - y.length;
    this.budget.spend(SOLVE_OVERHEAD * solveWork);

    // rhs := (bx, by, bz), in the order of the nodes.
    rhs.set(x);
    for (let j = x.length; j < primalCount; j++) rhs[j] = 0;
    orthant.load(z, rhs, primalCount);
    for (let node = firstNode; node < firstEquality; node++) rhs[node] = 0;
    for (let i = 0; i < y.length; i++) rhs[firstEquality + i] = y[i];
    for (let k = 0; k < terms.length; k++) terms[k].load(z, rhs, firstNode);

    factors.solve(rhs);

    // (x, y, z) := (ux, uy, W uz)
    for (let j = 0; j < x.length; j++) x[j] = rhs[j];
    orthant.recover(rhs, z, primalCount);
    for (let i = 0; i < y.length; i++) y[i] = rhs[firstEquality + i];
    for (let k = 0; k < terms.length; k++) terms[k].recover(rhs, z, firstNode);
  }

  /** Writes what depends on the iterate: the damping, the cones' W'W and the pivot floors. */
  private refreshValues(damping: Float64Array, least: Stacked): void {
    const { diagonal, floors, primalCount, terms } = this;
    const firstEquality = floors.length - least.y.length;
    for (let j = 0; j < damping.length; j++) {
      diagonal[j] = damping[j];
      floors[j] = least.x[j];
    }
    this.orthant.refresh(least.z, diagonal, floors, primalCount);
    for (let i = 0; i < least.y.length; i++) floors[firstEquality + i] = least.y[i];
    for (let k = 0; k < terms.length; k++) terms[k].refresh(this.coneNodes);
  }

  /** Plans the factorisation again whenever a callback's pattern has grown into a new matrix. */
  private analyse(jacobian: SparseMatrix, S: SparseMatrix): Analysis {
    const { current, budget, primalCount, B, cliques, matrices, diagonal, floors } = this;
    if (current?.K.S === S && current.K.blocks[0] === jacobian) return current;

    // The memory of the last analysis is given back before the next one reserves its own.
    if (current) budget.memory -= current.bytes;
    const before = budget.memory;
    const blocks = [jacobian, this.orthant.general, this.coneNodes.rows, B, this.A];
    const K = { primalCount, blocks, S, cliques, matrices, diagonal, floors };
    const plan = choosePlan(K, budget);
    const { factorWork, solveWork } = plan;
    budget.checkAhead(factorWork);
    const { forming, product } = this.gram?.workPerStep ?? NO_WORK;
    this.factorCost = (factorWork + this.coneWork + forming) / (solveWork + product + 1);

    const factors = plan.build();
    this.current = { K, factorWork, solveWork, factors, bytes: budget.memory - before };
    return this.current;
  }
}
