// deno task playground [PORT]: writes the site to build/playground, for any static host, and serves
// it.

import { ROOT } from "../../packaging/bundle.ts";
import { buildSite, serveFiles } from "./site.ts";

const files = await buildSite();
await Deno.mkdir(`${ROOT}build/playground`, { recursive: true });
for (const [name, content] of files) {
  await Deno.writeTextFile(`${ROOT}build/playground/${name}`, content);
}
const server = serveFiles(files, Number(Deno.args[0] ?? 8000));
console.log(`The playground is at http://127.0.0.1:${server.addr.port}/`);
