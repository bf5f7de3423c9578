// The options of a model's solve: those of any solve, `gradients`, `byLabel`, and a `start` by
// name.

import type { Settings } from "../ipm/mod.ts";
import { checkKeys, readOptions, wrongType } from "../problem/mod.ts";
import { describe, didYouMean, quote } from "../support/mod.ts";
import type { Syntax } from "./syntax/tree.ts";
import type { ModelOptions } from "./types.ts";

export interface ModelSettings extends Settings {
  readonly gradients: readonly string[];
  readonly byLabel: boolean;
  /** By variable. */
  readonly startingValues: Readonly<Record<string, unknown>> | undefined;
}

export function readModelOptions(options: ModelOptions = {}): ModelSettings {
  checkKeys(options, "the options");
  const { gradients = [], byLabel = false, start, ...others } = options;
  if (!Array.isArray(gradients) || !gradients.every((name) => typeof name === "string")) {
    wrongType(`"gradients" is ${describe(gradients)} but must be a list of the names of params`);
  }
  if (typeof byLabel !== "boolean") {
    wrongType(`"byLabel" is ${describe(byLabel)} but must be true or false`);
  }
  if (start !== undefined) checkKeys(start, '"start"');
  if (start?.values !== undefined) checkKeys(start.values, '"start.values"');
  return {
    startingValues: start && (start.values ?? { x: start.x }),
    ...readOptions({ ...others, shortenConflict: others.shortenConflict ?? true }, [
      "gradients",
      "byLabel",
    ]),
    byLabel,
    gradients: gradients.map((name) => name.normalize()),
  };
}

export function checkGradients({ params }: Syntax, { gradients }: ModelSettings): void {
  if (gradients.length === 0) return;
  const declared = new Set(params.map(({ name }) => name));
  const stranger = gradients.find((name) => !declared.has(name));
  if (stranger === undefined) return;
  wrongType(
    `"gradients" names ${quote(stranger)}, which is not a param${didYouMean(stranger, declared)}`,
  );
}
