import * as esbuild from "esbuild";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { minify } from "terser";
import * as linalg from "../src/linalg/public.ts";
import { privateNames } from "./private_names.ts";
import { publicNames } from "./public_names.ts";

export const ROOT = fileURLToPath(new URL("..", import.meta.url));

const ROUTINES = Object.keys(linalg).join();

/** Everything but the command. */
export const WHOLE_LIBRARY = `export * from "./mod.ts";
  import { ${ROUTINES} } from "./src/linalg/public.ts";
  export const linalg = { ${ROUTINES} };
  export { createHandler } from "./src/http/mod.ts";`;

/** What a program that imports only the three solvers carries. */
export const SOLVERS_ONLY = `export { cp, cpl, gp } from "./mod.ts";`;

/** Bundles and minifies a module, given as text that imports from the project's root. */
export async function bundle(source: string, options: esbuild.BuildOptions = {}): Promise<string> {
  try {
    const { outputFiles } = await esbuild.build({
      stdin: { contents: source, resolveDir: ROOT, loader: "ts" },
      absWorkingDir: ROOT,
      alias: {
        "@cvxedge/solver": "./mod.ts",
        "@cvxedge/solver/linalg": "./src/linalg/public.ts",
        "@cvxedge/solver/http": "./src/http/mod.ts",
      },
      bundle: true,
      minify: true,
      format: "esm",
      platform: "neutral",
      target: "es2022",
      // Plain assignments in constructors start faster than class fields.
      tsconfigRaw: { compilerOptions: { useDefineForClassFields: false } },
      ...options,
      write: false,
    });
    return outputFiles[0].text;
  } finally {
    await esbuild.stop();
  }
}

/**
 * A bundle of the library alone, made smaller still: private property names are shortened, and
 * terser's choice of local names compresses better than esbuild's.
 */
export async function bundleLibrary(source: string): Promise<string> {
  const reserveProps = new RegExp(`^(${publicNames(ROOT, await bundle(source)).join("|")})$`);
  const mangleCache = privateNames(ROOT, reserveProps);
  const mangled = await bundle(source, { mangleProps: /../, reserveProps, mangleCache });
  const { code } = await minify(mangled, {
    module: true,
    ecma: 2020,
    compress: { passes: 3, loops: false, pure_getters: true, lhs_constants: false },
    format: { ascii_only: true },
  });
  return code!;
}

export function gzippedSize(code: string): number {
  return gzipSync(code, { level: 9 }).length;
}
