import { assert } from "../support/assert.ts";

export async function inTemporaryFolder<T>(
  files: Record<string, string>,
  body: (folder: string) => Promise<T>,
) {
  const folder = await Deno.makeTempDir();
  try {
    for (const [name, content] of Object.entries(files)) {
      await Deno.writeTextFile(`${folder}/${name}`, content);
    }
    return await body(folder);
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
}

/** Runs a command that must succeed, and returns what it printed. */
export async function runIn(cwd: string, command: string, ...args: string[]) {
  const env = { PATH: `${Deno.execPath().replace(/[^/]*$/, "")}:${Deno.env.get("PATH")}` };
  const { success, stdout, stderr } = await new Deno.Command(command, { args, cwd, env }).output();
  const [out, error] = [stdout, stderr].map((bytes) => new TextDecoder().decode(bytes));
  assert.ok(success, `${command} ${args.join(" ")} failed:\n${out}${error}`);
  return out;
}
