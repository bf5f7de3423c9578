// A model that is solved again and again. Three things are kept for as long as a change allows: the
// lowering, whose numbers are written over from the tape; the solver's buffers and ordering; and
// the last optimum, as a start. Only an optimum comes that way. All else is left to a solve afresh.

import { type Hint, isInterrupted, Resolver } from "../ipm/mod.ts";
import { evaluationAt, hasExactModel } from "../program/mod.ts";
import { Budget } from "../support/mod.ts";
import { changedParams, type Data, type Params, readData } from "./data/data.ts";
import { locateFaults } from "./model_error.ts";
import { checkGradients, type ModelSettings } from "./options.ts";
import { reportResult } from "./reporting/result.ts";
import { type Attempt, forModel } from "./routes/attempt.ts";
import { solveConic } from "./routes/conic.ts";
import { lacksSlopes, solveByEitherRoute } from "./routes/either.ts";
import { solveRatio } from "./routes/ratio.ts";
import type { Syntax } from "./syntax/tree.ts";
import type { ModelResult, Prepared } from "./types.ts";

/** An array that has had to be lowered again so many times in a row is not worth following. */
const MOST_MISSES = 4;

/** The last solve, with what it holds. */
interface Kept {
  readonly attempt: Attempt;
  readonly budget: Budget;
  /** The memory that the lowering has reserved. */
  readonly memory: number;
  readonly resolver: Resolver;
}

export class PreparedModel implements Prepared {
  private data: Data;
  private kept: Kept | undefined;
  private optimum: Hint | undefined;
  /** By param that has changed: how often in a row the lowering could not follow. */
  private readonly misses = new Map<string, number>();

  constructor(
    private readonly syntax: Syntax,
    params: Params,
    private readonly settings: ModelSettings,
  ) {
    this.data = readData(syntax, params, new Budget());
    checkGradients(syntax, settings);
  }

  solve(changes: Partial<Params> = {}): ModelResult {
    const { syntax, settings, kept } = this;
    settings.timeLimit?.restart();
    const data = readData(syntax, changes, new Budget(), this.data);
    const changed = changedParams(this.data, data);

    // From here on the kept lowering holds other numbers, so it is lost if anything throws.
    this.kept = undefined;
    return locateFaults(syntax.source, () => {
      const isFollowed = kept !== undefined && this.follow(kept, data, changed);
      const next = (isFollowed && this.solveAgain(kept)) ||
        this.solveAfresh(data, changed, isFollowed);
      const { attempt, budget } = next;
      const result = reportResult(syntax, data, attempt, settings, budget);
      const { ending, point: { x, y, z }, s } = attempt.outcome;
      if (ending.status === "optimal") this.optimum = { x, y, z, s };
      for (const name of changed) {
        this.misses.set(name, isFollowed ? 0 : 1 + (this.misses.get(name) ?? 0));
      }
      this.data = data;
      this.kept = next;
      return result;
    });
  }

  /** Puts the new values on the tape. False if the lowering does not hold for them. */
  private follow({ attempt }: Kept, data: Data, changed: readonly string[]): boolean {
    const { params } = attempt.lowering;
    // A default that fills gaps may depend on other params.
    return data.sizes === this.data.sizes && data.partial.size === 0 &&
      this.data.partial.size === 0 &&
      changed.every((name) =>
        params.change(name, this.data.values.get(name), data.values.get(name))
      ) &&
      params.tape.replay();
  }

  private solveAgain(kept: Kept): Kept | undefined {
    const { attempt: { lowering }, budget, resolver } = kept;
    const { program } = lowering.lowered;
    const change = lowering.lowered.refresh();
    budget.memory = kept.memory;
    budget.work = 0;

    let attempt: Attempt | undefined;
    if (lowering.lowered.ratio) {
      attempt = solveRatio(lowering, this.settings, budget);
    } else if (program.dims.e + program.dims.p.length > 0 && !hasExactModel(program.functions)) {
      attempt = solveConic(lowering, this.settings, budget, 0);
    } else if (hasExactModel(program.functions) || evaluationAt(program.functions, program.x0)) {
      const outcome = this.optimum && resolver.solveFrom(this.optimum, change);
      const isInDoubt = outcome && !hasExactModel(program.functions) &&
        lacksSlopes(lowering, outcome);
      attempt = outcome && !isInDoubt ? { lowering, outcome } : undefined;
    }
    const ending = attempt?.outcome.ending;
    const isFinal = ending && (ending.status === "optimal" || isInterrupted(ending));
    return attempt && isFinal ? { ...kept, attempt } : undefined;
  }

  private solveAfresh(data: Data, changed: readonly string[], hasTriedHint: boolean): Kept {
    const { syntax, misses, optimum } = this;
    const isWorthIt = (name: string): boolean => (misses.get(name) ?? 0) < MOST_MISSES;
    const changing = new Set([...misses.keys(), ...changed].filter(isWorthIt));
    const start = hasTriedHint ? undefined : optimum;
    const settings = optimum
      ? { ...this.settings, start, startingValues: undefined }
      : this.settings;
    const budget = new Budget();
    const attempt = solveByEitherRoute(syntax, data, settings, budget, changing);
    const resolver = new Resolver(attempt.lowering.lowered.program, forModel(settings), budget);
    return { attempt, budget, memory: budget.memory, resolver };
  }
}
