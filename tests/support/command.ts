import { Buffer } from "node:buffer";
import { run } from "../../src/cli/mod.ts";
import { isGranted } from "./assert.ts";

/**
 * Runs the command in this process. Files are written to a temporary folder that "@" stands for.
 */
export function cvxedge(args: string[], files: Record<string, string | Uint8Array> = {}) {
  const folder = Deno.makeTempDirSync();
  let out = "";
  let error = "";
  try {
    for (const [name, content] of Object.entries(files)) {
      Deno.writeFileSync(`${folder}/${name}`, Buffer.from(content as string));
    }
    const code = run(args.map((arg) => arg.replace(/(^|=)@/, `$1${folder}/`)), {
      out: (text) => {
        out += text;
      },
      error: (text) => {
        error += text;
      },
    });
    return { code, out, error };
  } finally {
    Deno.removeSync(folder, { recursive: true });
  }
}

export const test = (name: string, body: () => void | Promise<void>) =>
  Deno.test(name, { ignore: !isGranted("read", "write", "run") }, body);
