// Builds the playground as a handful of static files.

import { bundle } from "../../packaging/bundle.ts";
import { type ExampleName, EXAMPLES, loadExample } from "../catalogue.ts";
import { type Job, SHARED_TABLE } from "./job.ts";
import { fromImportMap } from "./packages.ts";

const read = (path: string): string => Deno.readTextFileSync(new URL(path, import.meta.url));

/** The page has no command line, so a comment that shows one is left out. */
function example(name: ExampleName): Job {
  const { source, table } = loadExample(name);
  if (!table) return { source, params: {}, tables: {} };
  const { target = SHARED_TABLE, text, fileName: origin } = table;
  return {
    source: source.replace(/:\n#\n#.*\n#\n/, ".\n"),
    params: {},
    tables: { [target]: { text, origin, isSample: true } },
  };
}

/** The contents of the site, by file name. */
export async function buildSite(): Promise<Map<string, string>> {
  const examples = Object.entries(EXAMPLES).map((
    [name, title],
  ) => [title, example(name as ExampleName)]);
  async function script(path: string): Promise<string> {
    const { code } = await bundle(`import "./${path}";`, {
      plugins: [fromImportMap],
      define: { EXAMPLES: JSON.stringify(examples) },
      ignoreAnnotations: true,
    });
    return code;
  }
  return new Map([
    ["index.html", read("index.html")],
    ["style.css", read("style.css")],
    ["main.js", await script("examples/playground/main.ts")],
    // The pool looks for this beside the script that holds it.
    ["thread.js", await script("src/worker/thread.js")],
  ]);
}

const TYPES: Record<string, string> = { html: "text/html", css: "text/css", js: "text/javascript" };

export function serveFiles(
  files: ReadonlyMap<string, string>,
  port: number,
): Deno.HttpServer<Deno.NetAddr> {
  return Deno.serve({ hostname: "127.0.0.1", port, onListen(): void {} }, ({ url }) => {
    const name = new URL(url).pathname.slice(1) || "index.html";
    const content = files.get(name);
    const headers = { "content-type": `${TYPES[name.split(".").at(-1)!]}; charset=utf-8` };
    return content === undefined
      ? new Response("Not found", { status: 404 })
      : new Response(content, { headers });
  });
}
