// Far enough out, the constants of a problem are lost in the rounding of its rows, and constraints
// that conflict seem to hold. So there a row must hold with room for that rounding. Where the
// objective has grown with the rows, its own error bound prices their rounding instead.

import { copyOf } from "../../linalg/mod.ts";
import type { Iterate } from "../iterate/iterate.ts";
import { CLEARLY } from "../tolerances.ts";
import { conesWithout } from "./membership.ts";
import type { Rows } from "./rows.ts";
import { FAR_GROWTH } from "./thresholds.ts";

/** The units that a solve starts with say what is far. A poor one can only cost a verdict. */
export class FarOut {
  private readonly rowUnits: Float64Array;
  private readonly objectiveUnit: number;

  constructor({ units }: Iterate) {
    this.rowUnits = copyOf(units.of.all);
    this.objectiveUnit = units.objective;
  }

  /** Whether some far row has no such room. Linear rows alone hide no conflict that way. */
  swamps({ cone, values, terms, objectiveTerms }: Rows): boolean {
    if (cone.curved.length + values.znl.length === 0) return false;
    const growth = FAR_GROWTH * Math.max(1, objectiveTerms / this.objectiveUnit);
    const isFar = (row: number): boolean => terms.all[row] > growth * this.rowUnits[row];
    const firstOfZ = terms.all.length - cone.size;
    for (let row = terms.x.length; row < firstOfZ + cone.orthant.size; row++) {
      if (isFar(row) && !(-values.all[row] > CLEARLY * terms.all[row])) return true;
    }
    const far = cone.curved.filter(({ at, size }) =>
      terms.z.subarray(at, at + size).some((_, i) => isFar(firstOfZ + at + i))
    );
    if (far.length === 0) return false;
    const tight = new Set(
      conesWithout(cone, "primal", values.z.map((value) => -value), terms.z, -CLEARLY),
    );
    return far.some((part) => tight.has(part));
  }
}
