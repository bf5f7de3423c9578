import { assert } from "./support/assert.ts";
import { fuzz, TARGETS } from "./support/fuzzing.ts";

for (const target of Object.keys(TARGETS)) {
  Deno.test(`${target} give a result or one of our own errors`, () => {
    const accepted = fuzz(target, 0, 1500);
    assert.ok(accepted > 30 && accepted < 1470, `${accepted} of 1500 were accepted`);
  });
}
