import type { Change, Outcome } from "../../../ipm/mod.ts";
import type { Program } from "../../../program/mod.ts";
import type { Node, Syntax } from "../../syntax/tree.ts";
import {
  type ConstraintName,
  domainRowName,
  type Lowered,
  type Price,
  type RatioObjective,
  type Row,
  type Solution,
  type TermSlopes,
} from "../lowered.ts";
import type { AffineRows } from "../param_map.ts";
import type { RowsOfLinks } from "./program.ts";
import { ConvexSolution } from "./solution.ts";
import { valuesAsWritten } from "./symbol_values.ts";
import type { Symbols } from "./symbols.ts";
import type { TermList } from "./term_list.ts";
import type { TracedTerms } from "./traced_terms.ts";

/** The parts of the program, with the numbers in them that depend on the params. */
interface Parts {
  readonly cones: AffineRows;
  readonly linear: AffineRows;
  readonly traced: TracedTerms;
}

/** The way back to the model. */
interface Origin {
  readonly syntax: Syntax;
  readonly rowsOf: RowsOfLinks;
  readonly prices: ReadonlyMap<Row, Price>;
  readonly multipliedOut: readonly Row[];
  /** By column. */
  readonly confinedBy: readonly (Node | undefined)[];
  /** Where some slope or price needs their values. */
  readonly symbols: Symbols | undefined;
  readonly columnOf: Int32Array;
}

/** A convex model in standard form. */
export class LoweredConvex implements Lowered {
  constructor(
    readonly program: Program,
    readonly rows: readonly Row[],
    private readonly parts: Parts,
    private readonly origin: Origin,
    readonly ratio: RatioObjective | undefined,
  ) {}

  terms(): TermList {
    return this.parts.traced.terms;
  }

  objective(primalObjective: number): number {
    return primalObjective;
  }

  domainName(column: number): ConstraintName | undefined {
    const { syntax, confinedBy: { [column]: node } } = this.origin;
    return node && domainRowName(syntax, node)();
  }

  solution(outcome: Outcome): Solution {
    const { rowsOf, prices, multipliedOut } = this.origin;
    const values = prices.size > 0 ? this.valuesOfSymbols(outcome.point.x) : [];
    const priceOf = (row: Row): number => prices.get(row)?.(values) ?? 1;
    return new ConvexSolution(this.program, this.terms(), rowsOf, priceOf, multipliedOut, outcome);
  }

  valuesOfSymbols(x: Float64Array): readonly number[] {
    const { symbols, columnOf } = this.origin;
    return symbols ? valuesAsWritten(symbols, columnOf, x) : [];
  }

  refresh(): Change {
    const { cones, linear, traced } = this.parts;
    const ofTerms = traced.refresh();
    cones.offsets.refresh();
    linear.offsets.refresh();
    return Math.max(cones.entries.refresh(), linear.entries.refresh()) < 0 ? ofTerms : "rows";
  }

  differentiate({ point }: Outcome, ofTerms?: TermSlopes): void {
    const { cones, linear, traced } = this.parts;
    cones.pullBack(point.zl, point.x);
    linear.pullBack(point.y, point.x);
    traced.pullBack(point.x, point.znl, ofTerms);
  }
}
