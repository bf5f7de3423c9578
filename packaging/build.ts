// Writes build/cvxedge.js: the whole library as one minified ES module.

import { bundleLibrary, gzippedSize, ROOT, SOLVERS_ONLY, WHOLE_LIBRARY } from "./bundle.ts";

const code = await bundleLibrary(WHOLE_LIBRARY);
await Deno.mkdir(`${ROOT}build`, { recursive: true });
await Deno.writeTextFile(`${ROOT}build/cvxedge.js`, code);
const kilobytes = (text: string): string => `${(gzippedSize(text) / 1000).toFixed(1)} KB gzipped`;
console.log(`build/cvxedge.js: ${kilobytes(code)}`);
console.log(`cp, cpl and gp alone: ${kilobytes(await bundleLibrary(SOLVERS_ONLY))}`);
