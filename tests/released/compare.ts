// What a release promises of a result, and whether a later result keeps that promise.

import { assert } from "../support/assert.ts";

export type Json = null | boolean | number | string | Json[] | { [key: string]: Json };

/** These stand in a record for a value that must be there, and that is free to change. */
const SOME_NUMBER = "<number>";
const SOME_NUMBER_OR_NULL = "<number or null>";
const SOME_TEXT = "<text>";

/** Ten times the default `reltol`, which bounds the error of an objective. */
const OBJECTIVE_TOLERANCE = 1e-5;
/** Points and multipliers may be only as accurate as the square root of `reltol`. */
const POINT_TOLERANCE = 1e-3;
/** The tolerances are relative to the expected number, or to this when that is smaller. */
const LEAST_SCALE = 0.1;

const RECORDED_DECIMALS = 8;

const NOT_FINITE = ["NaN", "Infinity", "-Infinity"];
/** Fields that depend on the method or on the wording. */
const INCIDENTAL = [
  "message",
  "reason",
  "error",
  "iterations",
  "gap",
  "primalInfeasibility",
  "dualInfeasibility",
  "solverVariables",
  "solverRows",
];
/** Fields that are unique only at an optimum. */
const ITERATE = [
  "x",
  "snl",
  "sl",
  "y",
  "znl",
  "zl",
  "ray",
  "values",
  "expressions",
  "primalObjective",
  "dualObjective",
];
/** The names of a constraint that are wording: its text cut short, or a label with a link. */
const WORDED_NAME = /\.\.\.$|^\S+ \(.*\)$/;
/** Objects whose keys are a model's own names, and so can gain none. */
const BY_NAME = /\.(values|expressions|duals|sensitivities|gradients|scalars)$/;
/** Lists whose order means nothing. */
const UNORDERED = /\.(conflict(\.\w+)?|runaway)$/;

function isObject(value: unknown): value is Record<string, Json> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function isNumeric(value: Json) {
  return typeof value === "number" || NOT_FINITE.includes(value as string);
}

function mapValues(object: Record<string, Json>, change: (value: Json, key: string) => Json) {
  return Object.fromEntries(Object.entries(object).map(([key, item]) => [key, change(item, key)]));
}

/** A value as the command would write it: plain arrays, and strings for numbers that JSON lacks. */
export function toJson(value: unknown): Json {
  return JSON.parse(JSON.stringify(value, (_, item) => {
    if (ArrayBuffer.isView(item)) return [...item as Float64Array];
    return typeof item === "number" && !Number.isFinite(item) ? `${item}` : item;
  }));
}

/** Keeps the names and the shape of a value, and forgets its numbers. */
function shapeOf(value: Json): Json {
  if (Array.isArray(value)) return value.map(shapeOf);
  if (isObject(value)) return mapValues(value, shapeOf);
  return isNumeric(value) ? SOME_NUMBER : value;
}

/** The record of a result. `shapeOnly` names more fields of which only the shape is kept. */
export function promisedPart(value: Json, shapeOnly: readonly string[] = []): Json {
  if (typeof value === "number") return Number(value.toFixed(RECORDED_DECIMALS));
  if (Array.isArray(value)) return value.map((item) => promisedPart(item, shapeOnly));
  if (!isObject(value)) return value;
  const free = [...shapeOnly];
  if ("status" in value && value.status !== "optimal") free.push(...ITERATE);
  if (value.status === "unknown") free.push("objective");
  return mapValues(value, (item, key) => {
    if (key === "relativeGap") return SOME_NUMBER_OR_NULL;
    if (key === "name" && WORDED_NAME.test(`${item}`)) return SOME_TEXT;
    if (INCIDENTAL.includes(key)) return isNumeric(item) ? SOME_NUMBER : SOME_TEXT;
    return free.includes(key) ? shapeOf(item) : promisedPart(item, shapeOnly);
  });
}

function isSameLeaf(actual: Json, expected: Json, path: string) {
  if (expected === SOME_NUMBER) return isNumeric(actual);
  if (expected === SOME_NUMBER_OR_NULL) return isNumeric(actual) || actual === null;
  if (expected === SOME_TEXT) return typeof actual === "string" && actual !== "";
  if (typeof expected !== "number" || typeof actual !== "number") return actual === expected;
  const tolerance = /objective$/i.test(path) ? OBJECTIVE_TOLERANCE : POINT_TOLERANCE;
  return Math.abs(actual - expected) <= tolerance * Math.max(LEAST_SCALE, Math.abs(expected));
}

/** `actual` has all that `expected` has, with numbers to a tolerance. It may have more fields. */
export function assertKeeps(actual: Json, expected: Json, path: string) {
  const complaint = `${path} is ${JSON.stringify(actual)}, not ${JSON.stringify(expected)}`;
  if (Array.isArray(expected)) {
    assert.ok(Array.isArray(actual) && actual.length === expected.length, complaint);
    const inOrder = (list: Json[]) => UNORDERED.test(path) ? list.toSorted() : list;
    const items = inOrder(actual);
    inOrder(expected).forEach((item, k) => assertKeeps(items[k], item, `${path}[${k}]`));
  } else if (isObject(expected)) {
    assert.ok(isObject(actual), complaint);
    if (BY_NAME.test(path)) {
      assert.equal(Object.keys(actual).length, Object.keys(expected).length, complaint);
    }
    for (const [key, item] of Object.entries(expected)) {
      assertKeeps(actual[key], item, `${path}.${key}`);
    }
  } else {
    assert.ok(isSameLeaf(actual, expected, path), complaint);
  }
}
