// Every function that a model can call.

import { DIAG, EYE, ONES, PROD, SUM, TRACE } from "./arrays.ts";
import type { LanguageFunction } from "./definition.ts";
import { EXP, LOGSUMEXP, SOFTPLUS } from "./exponentials.ts";
import { MAX, MIN } from "./extremes.ts";
import { ENTROPY, LOG, RELENTROPY } from "./logarithms.ts";
import { LOGDET, QUADFORM } from "./matrices.ts";
import { ABS, HYPOT, NORM } from "./norms.ts";
import { INVPOS, SQRT, SUMSQ } from "./powers.ts";

/** Of two names that are equally near a misspelt one, "did you mean" offers the earlier. */
export const FUNCTIONS: readonly LanguageFunction[] = [
  SUM,
  PROD,
  EXP,
  LOG,
  SQRT,
  ABS,
  SUMSQ,
  ENTROPY,
  SOFTPLUS,
  LOGSUMEXP,
  LOGDET,
  DIAG,
  TRACE,
  INVPOS,
  EYE,
  QUADFORM,
  RELENTROPY,
  NORM,
  ONES,
  MAX,
  MIN,
  HYPOT,
];

const BY_NAME = /* @__PURE__ */ indexByName(FUNCTIONS);

export function functionNamed(name: string): LanguageFunction | undefined {
  return BY_NAME.get(name);
}

function indexByName(functions: readonly LanguageFunction[]): Map<string, LanguageFunction> {
  return new Map(functions.map((definition) => [definition.name, definition]));
}
