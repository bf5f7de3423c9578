import { gp } from "../../mod.ts";
import { Random } from "../random.ts";
import { Rows, type Workload } from "./workload.ts";

/**
 * Sizes the gates of a random circuit for least delay under one area budget. Gate i has the size
 * x_i >= 1 and the arrival time T_i; its delay is (wire_i + the input loads that it drives) / x_i.
 */
export function gateSizing(gates: number): Workload {
  const random = new Random(gates);
  const load = random.uniforms(gates, 0.5, 1.5);
  const wire = random.uniforms(gates, 1, 3);
  const area = random.uniforms(gates, 1, 2);
  const budget = 3 * area.reduce((sum, each) => sum + each);
  const inputs = Array.from(
    { length: gates },
    (_, i) => i < 2 ? [] : [...new Set([0, 1].map(() => i - 1 - random.below(Math.min(i, 8))))],
  );
  const driven = inputs.map((): number[] => []);
  inputs.forEach((list, i) => list.forEach((j) => driven[j].push(i)));

  const n = 2 * gates + 1;
  const delay = n - 1;
  const terms = new Rows(n);
  const bounds = new Rows(n);
  const K = [1];
  const lines: string[] = [];
  terms.add(0, [delay, 1]);
  for (let i = 0; i < gates; i++) {
    const T = gates + i;
    const loads = driven[i].map((k) => ` + ${load[k]}*x[${k}]`).join("");
    for (const j of inputs[i].length > 0 ? inputs[i] : [-1]) {
      const first = terms.rows;
      if (j >= 0) terms.add(0, [gates + j, 1], [T, -1]);
      terms.add(Math.log(wire[i]), [i, -1], [T, -1]);
      for (const k of driven[i]) terms.add(Math.log(load[k]), [k, 1], [i, -1], [T, -1]);
      K.push(terms.rows - first);
      lines.push(`${j >= 0 ? `T[${j}] + ` : ""}(${wire[i]}${loads})/x[${i}] <= T[${i}]`);
    }
    bounds.add(0, [i, -1]);
    if (driven[i].length === 0) {
      bounds.add(0, [T, 1], [delay, -1]);
      lines.push(`T[${i}] <= D`);
    }
  }
  area.forEach((each, i) => terms.add(Math.log(each / budget), [i, 1]));
  K.push(gates);

  const problem = { K, F: terms.toSparse(), g: terms.rhs, G: bounds.toSparse(), h: bounds.rhs };
  const source = `param area[n], budget
    positive x[n], T[n], D
    minimize D
    subject to
      x >= 1
      area @ x <= budget
      ${lines.join("\n")}`;
  return {
    name: `gate sizing, ${gates} gates`,
    solve: () => gp(problem),
    peer: { builder: "geometric", data: { K, F: terms, G: bounds } },
    model: { source, params: { area, budget }, geometric: true },
  };
}
