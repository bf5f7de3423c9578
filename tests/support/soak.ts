// Serves 10,000 requests of five kinds, a tenth of them bad, and prints how memory and answers held
// up.

import { box } from "../../examples/box.ts";
import { createHandler } from "../../src/http/mod.ts";

declare const gc: () => void;

const GOOD = [{ kind: "gp", ...box }, { kind: "cone", c: [1], G: [[-1]], h: [-3] }, {
  kind: "model",
  source: "param a = 4; positive x; minimize x + a/x",
}];
const BAD = [{ kind: "model", source: "variable x[2e9]" }, {
  kind: "model",
  source: "variable x; minimize y",
}];
const handle = createHandler();
const answers = new Set<string>();
const used: number[] = [];

for (let k = 1; k <= 10_000; k++) {
  const body = JSON.stringify(k % 10 === 0 ? BAD[k / 10 % 2] : GOOD[k % 3]);
  answers.add(
    await (await handle(new Request("http://127.0.0.1/", { method: "POST", body }))).text(),
  );
  if (k % 5000 > 0) continue;
  gc();
  gc();
  const { heapUsed, external } = Deno.memoryUsage();
  used.push(heapUsed + external);
}
console.log(JSON.stringify({ distinctAnswers: answers.size, growth: used[1] - used[0] }));
