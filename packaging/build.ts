// Writes build/cvxedge.js: the whole library as one minified ES module.

import { type Bundle, bundle, gzippedSize, ROOT, SOLVERS_ONLY, WHOLE_LIBRARY } from "./bundle.ts";

function describeSize({ code }: Bundle): string {
  return `${(gzippedSize(code) / 1000).toFixed(1)} KB gzipped`;
}

const library = await bundle(WHOLE_LIBRARY);
await Deno.mkdir(`${ROOT}build`, { recursive: true });
await Deno.writeTextFile(`${ROOT}build/cvxedge.js`, library.code);
console.log(`build/cvxedge.js: ${describeSize(library)}`);
console.log(`cp, cpl and gp alone: ${describeSize(await bundle(SOLVERS_ONLY))}`);
