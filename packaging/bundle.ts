import * as esbuild from "esbuild";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";

export const ROOT = fileURLToPath(new URL("..", import.meta.url));

/** Everything but the command. */
export const WHOLE_LIBRARY = `export * from "./mod.ts";
  export * as linalg from "./src/linalg/public.ts";
  export { createHandler } from "./src/http/mod.ts";`;

/** What a program that imports only the three solvers carries. */
export const SOLVERS_ONLY = `export { cp, cpl, gp } from "./mod.ts";`;

export interface Bundle {
  readonly code: string;
  /** The files that have bytes in the code, by their paths from the project's root. */
  readonly sources: readonly string[];
}

/** Bundles and minifies a module, given as text that imports from the project's root. */
export async function bundle(source: string, options: esbuild.BuildOptions = {}): Promise<Bundle> {
  try {
    const { outputFiles, metafile } = await esbuild.build({
      stdin: { contents: source, resolveDir: ROOT, loader: "ts" },
      absWorkingDir: ROOT,
      alias: {
        "@cvxedge/solver": "./mod.ts",
        "@cvxedge/solver/linalg": "./src/linalg/public.ts",
        "@cvxedge/solver/http": "./src/http/mod.ts",
        "@cvxedge/solver/formats": "./src/formats/public.ts",
        "@cvxedge/solver/worker": "./src/worker/mod.ts",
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
      metafile: true,
    });
    const [{ inputs }] = Object.values(metafile.outputs);
    const sources = Object.keys(inputs).filter((path) => inputs[path].bytesInOutput > 0);
    return { code: outputFiles[0].text, sources };
  } finally {
    await esbuild.stop();
  }
}

export function gzippedSize(code: string): number {
  return gzipSync(code, { level: 9 }).length;
}
