// Every function that a model can call.

import { DIAG, EYE, ONES, ZEROS } from "./arrays.ts";
import type { LanguageFunction } from "./definition.ts";
import { EXP, LOGSUMEXP, SOFTPLUS } from "./exponentials.ts";
import { MAX, MIN, NEG, POS, SUM_LARGEST, SUM_SMALLEST } from "./extremes.ts";
import { ENTROPY, KL_DIV, LOG, RELENTROPY } from "./logarithms.ts";
import { LOGDET, QUADFORM } from "./matrices.ts";
import { ABS, HUBER, HYPOT, NORM, NORM1, NORM_INF } from "./norms.ts";
import { GEO_MEAN, INVPOS, QUAD_OVER_LIN, SQRT, SQUARE, SUMSQ } from "./powers.ts";
import { LAMBDA_MAX, LAMBDA_MIN, MATRIX_FRAC, NUCLEAR, TR_INV } from "./spectra.ts";
import { BLOCK, HSTACK, KRON, RESHAPE, VSTACK } from "./stacking.ts";
import { CUMSUM, DIFF, DOT, MEAN, PROD, SUM, TRACE } from "./sums.ts";

// deno-fmt-ignore
const FUNCTIONS: readonly LanguageFunction[] = [
  SUM, MEAN, PROD, DOT, TRACE, CUMSUM, DIFF,
  DIAG, EYE, ONES, ZEROS, HSTACK, VSTACK, BLOCK, RESHAPE, KRON,
  EXP, SOFTPLUS, LOGSUMEXP, LOG, ENTROPY, RELENTROPY, KL_DIV,
  SQRT, SQUARE, SUMSQ, INVPOS, QUAD_OVER_LIN, GEO_MEAN,
  ABS, HYPOT, NORM, NORM1, NORM_INF, HUBER, MAX, MIN, POS, NEG, SUM_LARGEST, SUM_SMALLEST,
  QUADFORM, LOGDET, LAMBDA_MAX, LAMBDA_MIN, NUCLEAR, MATRIX_FRAC, TR_INV,
];

/** CVXPY's spellings. */
const SYNONYMS: Readonly<Record<string, LanguageFunction>> = {
  sum_squares: SUMSQ,
  log_sum_exp: LOGSUMEXP,
  logistic: SOFTPLUS,
  entr: ENTROPY,
  rel_entr: RELENTROPY,
  inv_pos: INVPOS,
  quad_form: QUADFORM,
  log_det: LOGDET,
  maximum: MAX,
  minimum: MIN,
};

/** A name that a model declares wins over these. */
export const CONSTANTS: Readonly<Record<string, number>> = { pi: 3.141592653589793 };

const BY_NAME = /* @__PURE__ */ indexByName();

export function functionNamed(name: string): LanguageFunction | undefined {
  return BY_NAME.get(name);
}

export function functionNames(): string[] {
  return [...BY_NAME.keys()];
}

function indexByName(): Map<string, LanguageFunction> {
  const own = FUNCTIONS.map((definition) => [definition.name, definition] as const);
  return new Map([...own, ...Object.entries(SYNONYMS)]);
}
