// The property names that a bundle must keep. Every other one is private to the library and is
// shortened, which saves a tenth of the download.

import { execPath } from "node:process";

/** The members of the language's and the web platform's own objects. */
function builtInNames(): string[] {
  const names = [
    "value",
    "done",
    "next",
    "return",
    "groups",
    "index",
    "cause",
    "fatal",
    "headers",
    "status",
  ];
  for (
    const key of Object.getOwnPropertyNames(globalThis).filter((key) =>
      /^([A-Z]|console$)/.test(key) && !/^(Deno|GPU|Web)/.test(key)
    )
  ) {
    const owner = Reflect.get(globalThis, key);
    for (let each of [owner, owner?.prototype]) {
      for (; each instanceof Object; each = Object.getPrototypeOf(each)) {
        names.push(...Object.getOwnPropertyNames(each));
      }
    }
  }
  return names.concat(Object.getOwnPropertyNames(Object.prototype));
}

/** Every name in the documented interface of the entry points. */
function documentedNames(root: string, entries: readonly string[]): string[] {
  const { stdout } = new Deno.Command(execPath, {
    args: ["doc", "--json", ...entries],
    cwd: root,
    stderr: "inherit",
  }).outputSync();
  return [...new TextDecoder().decode(stdout).matchAll(/"name":\s*"(\w+)"/g)].map((match) =>
    match[1]
  );
}

/** `code` is the unminified bundle. A word that it has in quotes may be used as a key. */
export function publicNames(root: string, code: string): string[] {
  const quoted = [...code.matchAll(/"(\w+)"/g)].map((match) => match[1]);
  const documented = documentedNames(root, ["mod.ts", "src/linalg/public.ts", "src/http/mod.ts"]);
  return [...new Set([...builtInNames(), ...documented, ...quoted])].filter((name) =>
    /^\w+$/.test(name)
  );
}
