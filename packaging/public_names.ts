// The property names that the library's bundle must keep. Every other one is private to it.

/** What the library uses of the language and the web platform. */
// deno-fmt-ignore
const BUILT_IN_OWNERS = [
  Object, Function, Array, Float64Array, ArrayBuffer, Number, String, RegExp, Map, Set, Math, JSON, Promise, Error, console,
  Request, Response, Headers, TextDecoder, ReadableStream, ReadableStreamDefaultReader, ReadableStreamDefaultController,
];
/** Keys of plain objects that the platform makes or reads. */
const BUILT_IN_KEYS = ["value", "done", "next", "lastIndex", "pull", "allow", "error"];

/** Members of the library's own that only happen to be spelt like a built-in or a quoted word. */
// deno-fmt-ignore
const NAMESAKES = new Set([
  "all", "cone", "curvature", "feasibility", "gradient", "hessian", "link", "positive", "product",
  "term", "variable", "argument", "divisor", "inequality", "unknown", "append", "apply",
  "list", "symbol", "norm", "infeasible", "minimize", "text", "symmetric", "group",
]);

function builtInNames(): string[] {
  const names = [...BUILT_IN_KEYS, ...Object.getOwnPropertyNames(Object.prototype)];
  for (let owner of BUILT_IN_OWNERS.flatMap((each) => [each, Reflect.get(each, "prototype")])) {
    for (; owner instanceof Object; owner = Object.getPrototypeOf(owner)) {
      names.push(...Object.getOwnPropertyNames(owner));
    }
  }
  return names;
}

/** Every name in the documented interface of the entry points. */
function documentedNames(root: string): string[] {
  const args = ["doc", "--json", "mod.ts", "src/linalg/public.ts", "src/http/mod.ts"];
  const { stdout } = new Deno.Command(Deno.execPath(), { args, cwd: root, stderr: "inherit" })
    .outputSync();
  return [...new TextDecoder().decode(stdout).matchAll(/"name":\s*"(\w+)"/g)].map((match) =>
    match[1]
  );
}

/** `code` is the bundle. A word that it has in quotes may be used as a key. */
export function publicNames(root: string, code: string): string[] {
  const quoted = [...code.matchAll(/"(\w+)"/g)].map((match) => match[1]);
  const incidental = [...builtInNames(), ...quoted].filter((name) => !NAMESAKES.has(name));
  return [...new Set([...incidental, ...documentedNames(root)])].filter((name) =>
    /^\w+$/.test(name)
  );
}
