// Builds the playground as a handful of static files.

import { bundle } from "../../packaging/bundle.ts";
import { type Job, SHARED_TABLE } from "./job.ts";
import { fromImportMap } from "./packages.ts";

const TITLES = {
  box: "Largest box",
  diet: "Cheapest diet",
  wing: "Aircraft wing",
  floor_planning: "Floor planning",
  portfolio: "Risk-limited portfolio",
  battery: "Battery schedule",
  network_flow: "Network flow",
  mpc: "Model-predictive control",
  power_control: "Wireless power control",
  logistic_regression: "Logistic regression",
  robust_least_squares: "Robust least squares",
  analytic_centering: "Analytic centering",
  centering_with_cones: "Centering with cones",
  least_squares_in_a_box: "Least squares in a box",
};

const read = (path: string): string => Deno.readTextFileSync(new URL(path, import.meta.url));

/** The page has no command line, so a comment that shows one is left out. */
function example(name: string): Job {
  const source = read(`../${name}.cvx`).trimEnd();
  const [, param = SHARED_TABLE, file] = /--data (?:(\w+)=)?examples\/(\S+)/.exec(source) ?? [];
  if (!file) return { source, params: {}, tables: {} };
  const table = { text: read(`../${file}`), origin: file, isSample: true };
  return {
    source: source.replace(/:\n#\n#.*\n#\n/, ".\n"),
    params: {},
    tables: { [param]: table },
  };
}

/** The contents of the site, by file name. */
export async function buildSite(): Promise<Map<string, string>> {
  const examples = Object.entries(TITLES).map(([name, title]) => [title, example(name)]);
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
