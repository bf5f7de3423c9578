// The long run: deno task fuzz [COUNT [FIRST_SEED]]

import { fuzz, TARGETS } from "./support/fuzzing.ts";

const [count = 100_000, firstSeed = 0] = Deno.args.map(Number);
for (const target of Object.keys(TARGETS)) {
  console.log(`${target}: ${fuzz(target, firstSeed, count)} of ${count} accepted, none crashed`);
}
