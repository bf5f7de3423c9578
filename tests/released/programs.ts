// The stored programs, imported statically so that `deno test` checks their types.

import * as curvedCones from "./stored/programs/curved_cones.ts";
import * as customKkt from "./stored/programs/custom_kkt.ts";
import * as errors from "./stored/programs/errors.ts";
import * as formats from "./stored/programs/formats.ts";
import * as handler from "./stored/programs/handler.ts";
import * as labels from "./stored/programs/labels.ts";
import * as linalg from "./stored/programs/linalg.ts";
import * as matrixForms from "./stored/programs/matrix_forms.ts";
import * as modelsAndData from "./stored/programs/models_and_data.ts";
import * as options from "./stored/programs/options.ts";
import * as referenceExamples from "./stored/programs/reference_examples.ts";
import * as solvers from "./stored/programs/solvers.ts";
import * as verdicts from "./stored/programs/verdicts.ts";

export interface Program {
  /** Uses the package as a user would, and returns what came of it. */
  run(): unknown;
  /** The part of that which is known without this solver. */
  readonly known: unknown;
}

export const PROGRAMS: Record<string, Program> = {
  "programs/curved_cones.ts": curvedCones,
  "programs/custom_kkt.ts": customKkt,
  "programs/errors.ts": errors,
  "programs/formats.ts": formats,
  "programs/handler.ts": handler,
  "programs/labels.ts": labels,
  "programs/linalg.ts": linalg,
  "programs/matrix_forms.ts": matrixForms,
  "programs/models_and_data.ts": modelsAndData,
  "programs/options.ts": options,
  "programs/reference_examples.ts": referenceExamples,
  "programs/solvers.ts": solvers,
  "programs/verdicts.ts": verdicts,
};
