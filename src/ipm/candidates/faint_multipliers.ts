import { integers, type LinearMap } from "../../linalg/mod.ts";
import type { DualPoint } from "../check/mod.ts";

/** A term is faint while it is within this many times the imbalance, and that is small itself. */
const FAINT = 1e3;
const SMALL_IMBALANCE = 1e-6;

/** Marks the entries of z whose terms in the gradient can hardly be told from its imbalance. */
export function faintMultipliers(dual: DualPoint): Int32Array {
  const { imbalance, multipliers: { z, znl }, terms, at: { program, evaluation } } = dual;
  const isFaint = integers(z.length);
  if (!(imbalance <= SMALL_IMBALANCE)) return isFaint;

  const mark = (M: LinearMap, first: number): void => {
    if (typeof M === "function") return;
    const { rows, rowStart, columns, values } = M;
    for (let i = 0; i < rows; i++) {
      let share = 0;
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
        const term = Math.abs(z[first + i] * values[k]);
        if (term > 0) share = Math.max(share, term / terms[columns[k]]);
      }
      if (share <= FAINT * imbalance) isFaint[first + i] = 1;
    }
  };
  if (dual.minorant) mark(evaluation.jacobian, 0);
  mark(program.G, znl.length);
  return isFaint;
}
