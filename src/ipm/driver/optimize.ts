// The driver. The loop pauses and says why, and one table says what is tried next.

import type { Program } from "../../program/mod.ts";
import type { Budget } from "../../support/mod.ts";
import { IterationCounter } from "../path/iteration_counter.ts";
import type { Pause } from "../path/run.ts";
import type { Outcome, Settings, Verdict } from "../points/outcome.ts";
import { presolve } from "../reformulations/presolve/presolve.ts";
import { CertificateSearch } from "./certificate_search.ts";
import { solveWithEdgesAsBounds } from "./edges.ts";
import { Endgame, type Standing } from "./endgame.ts";
import { recentredStage } from "./recentred_stage.ts";
import { Record } from "./record.ts";
import { isNotConvex } from "./saddles.ts";
import { Stage } from "./stage.ts";
import { Resolver } from "./warm_start.ts";

/** Each change of variables gains up to 16 digits, so few are ever of use. */
const MOST_RECENTRINGS = 3;

/** A stage, with the parts that work on it. The search is always that of the first stage. */
interface Course {
  readonly stage: Stage;
  readonly endgame: Endgame;
  readonly search: CertificateSearch;
  mayBoundEdges: boolean;
}

type Reason = Pause | NonNullable<Standing>;

/** It gives a verdict, turns to another row of the table, or leaves it to the next attempt. */
type Attempt = (course: Course) => Verdict | Reason | undefined;

const tryBounds = seeking((search) => search.tryBounds());
const tryMultipliers = seeking((search) => search.tryMultipliers());
const tryDirections = seeking((search) => search.tryDirections());
const solvePhaseOne = seeking((search) => search.solvePhaseOne());
const solveForRay = seeking((search) => search.solveForRay());

/** Where no attempt has anything to say, the loop goes on. */
const NEXT: { readonly [reason in Reason]: readonly Attempt[] } = {
  "near": [tryPolishing, tryIterate],
  "unproven": [tryDirections],
  "x grows": [tryDirections],
  "x diverges": [solveForRay, leaveIfRecentred],
  "multipliers grow": [tryBounds, tryMultipliers],
  "residuals persist": [tryBounds, solvePhaseOneIfFar],
  "jammed at the domain's edge": [boundEdges],
  "stalled": [
    seekHiddenConflict,
    endIfSound,
    tryDirectionsIfFar,
    recordBest,
    yieldIfRunAway,
    recentre,
    searchAgain,
    end,
  ],
  "iteration limit": [endIfSound, recordBest, end],
  "time limit": [endIfSound, recordBest, end],
  "halted": [endIfSound, recordBest, end],
};

/** Solves a program, counting iterations from `spent`. */
export function optimize(
  program: Program,
  settings: Settings,
  budget: Budget,
  spent: number = 0,
): Outcome {
  const reserved = budget.memory;
  const warm = settings.start && new Resolver(program, settings, budget).solveFrom(settings.start);
  if (warm) return warm;
  budget.memory = reserved;

  const counter = new IterationCounter(settings, spent);
  // A custom KKT solver knows its rows, so none can be added.
  const { ending, point, s, figures } = solve(program, counter, budget, !program.kktsolver);
  return { ending, point, s, figures, iterations: counter.iterations };
}

function solve(
  program: Program,
  counter: IterationCounter,
  budget: Budget,
  mayBoundEdges: boolean,
): Verdict {
  const { reformulation, hasConflict } = presolve(program, counter.settings.feastol, budget);
  const record = new Record(counter, budget);
  if (hasConflict) {
    // A conflict of bounds needs no factors, and so no better start than x0.
    const reserved = budget.memory;
    const conflict = new CertificateSearch(Stage.atX0(program, record)).tryBounds();
    if (conflict) return conflict;
    budget.memory = reserved;
  }
  const stage = Stage.of(program, reformulation, record);
  const search = new CertificateSearch(stage);
  const verdict = drive({ stage, endgame: new Endgame(stage), search, mayBoundEdges });

  const { status } = verdict.ending;
  const isCertified = status === "infeasible" || status === "unbounded";
  if (isCertified || !isNotConvex(stage.path, counter.iterations)) return verdict;
  return { ...verdict, ending: { status: "unknown", reason: "not convex" } };
}

function drive(course: Course): Verdict {
  const { stage: { run, record }, endgame } = course;
  let next: Verdict | Reason | undefined;
  while (typeof next !== "object") {
    const yields = record.counter.shouldYield && !run.progress.isGaining && !endgame.hasComeNear;
    const reason: Reason = next ?? (yields ? "stalled" : run.follow());
    next = undefined;
    for (const attempt of NEXT[reason]) next ??= attempt(course);
  }
  return next;
}

function tryPolishing({ endgame }: Course): Standing {
  return endgame.tryPolishing();
}

function tryIterate({ endgame }: Course): Standing {
  return endgame.tryIterate();
}

/** Certificates are sought in the first stage's data, and only while no answer has passed. */
function seeking(attempt: (search: CertificateSearch) => Verdict | undefined): Attempt {
  return ({ stage, search }) => stage.first || stage.record.kept ? undefined : attempt(search);
}

/** Residuals that the check allows are round-off, and no reason to doubt feasibility. */
function solvePhaseOneIfFar(course: Course): Verdict | Reason | undefined {
  const { stage: { run }, endgame } = course;
  const isFar = run.progress.looksInfeasible || endgame.assessIterate().feasibility.excess > 1;
  return isFar ? solvePhaseOne(course) : undefined;
}

/** New variables would hide the ray. */
function tryDirectionsIfFar(course: Course): Verdict | Reason | undefined {
  return course.stage.run.progress.mayBeOnRay ? tryDirections(course) : undefined;
}

function boundEdges(course: Course): Verdict | undefined {
  const { stage, mayBoundEdges } = course;
  const { counter, budget, kept } = stage.record;
  if (!mayBoundEdges || stage.first || kept || counter.stop) return undefined;
  course.mayBoundEdges = false;
  return solveWithEdgesAsBounds(stage, (bounded) => solve(bounded, counter, budget, false));
}

/**
 * An answer whose rows hold only to the round-off of huge terms yields to an exact conflict, and
 * multipliers that have run off along one need no new variables.
 */
function seekHiddenConflict({ stage, search }: Course): Verdict | undefined {
  const { record: { kept }, run: { progress }, first } = stage;
  const hasRunOff = !first && progress.looksInfeasible && !progress.hasBrokenDown;
  if (!(kept ? kept.feasibility.reliesOnRoundoff : hasRunOff)) return undefined;
  return search.tryBounds() ?? search.solvePhaseOne();
}

function endIfSound({ stage: { record }, search }: Course): Verdict | undefined {
  return record.doubt(search.isFeasible) ? undefined : record.optimum();
}

function recordBest({ endgame }: Course): undefined {
  endgame.recordBest();
}

/** Only the first stage can certify a ray. */
function leaveIfRecentred({ stage: { first, run } }: Course): Reason | undefined {
  return first && run.progress.hasRunAway ? "stalled" : undefined;
}

/** Where the caller has a conic route, its embedding is the quicker way to a ray. */
function yieldIfRunAway(course: Course): Verdict | undefined {
  const { run: { progress }, criteria: { settings }, first } = course.stage;
  const isFarOff = progress.hasRunAway && !first && !course.endgame.hasComeNear;
  return settings.yieldsAfter && isFarOff ? end(course) : undefined;
}

function recentre(course: Course): Verdict | undefined {
  const { stage, endgame } = course;
  const { record, depth } = stage;
  const { counter } = record;
  // An answer that is nearly there gets one try at the rest.
  const isWorthIt = !counter.shouldYield &&
    (depth === 0 || (!record.isNearlyOptimal && !stage.run.progress.looksInfeasible));
  const isNeeded = endgame.hasKept && record.doubt(course.search.isFeasible) === "its verdict";
  if (!(isWorthIt || isNeeded) || counter.stop || depth === MOST_RECENTRINGS) return undefined;
  // An origin that far out would hide the drift from the check.
  if (stage.run.progress.hasDiverged && stage.run.progress.hasRunAway) return undefined;
  const next = recentredStage(stage, endgame.departure!);
  if (!next) return undefined;
  const verdict = drive({ ...course, stage: next, endgame: new Endgame(next) });
  return verdict.ending.status === "unknown" ? undefined : verdict;
}

/** With no answer, both searches get their turn, unless another route is likelier to gain. */
function searchAgain(course: Course): Verdict | Reason | undefined {
  const { counter, isNearlyOptimal, fallback } = course.stage.record;
  const hasAnswer = isNearlyOptimal && !fallback?.feasibility.reliesOnRoundoff;
  const hasSigns = !counter.settings.yieldsAfter || course.stage.run.progress.looksInfeasible;
  if (hasAnswer || !hasSigns || counter.stop || counter.shouldYield) return undefined;
  return tryBounds(course) ?? solvePhaseOne(course) ?? solveForRay(course) ?? tryDirections(course);
}

/** An answer in doubt stands once the attempts above have failed to refute it. */
function end({ stage: { record }, search }: Course): Verdict {
  const isCutShort = record.counter.stop && record.doubt(search.isFeasible) === "its verdict";
  return (isCutShort ? undefined : record.optimum()) ?? record.unknown();
}
