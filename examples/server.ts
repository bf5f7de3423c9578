// A server for a host with 512 MB. Start it in either way:
//
//     deno run --allow-net examples/server.ts [PORT]
//     deno serve --host 127.0.0.1 examples/server.ts

import { createHandler } from "@cvxedge/solver/http";

// The runtime, and garbage that is not yet collected, come on top of what a request is charged.
const fetch = createHandler({ maxMemoryBytes: 120e6 });
let isListening = false;

export default {
  fetch,
  onListen(address): void {
    isListening = true;
    if ("hostname" in address) {
      console.error(`Listening on http://${address.hostname}:${address.port}/`);
    }
  },
} satisfies Deno.ServeDefaultExport;

// `deno serve` listens as soon as this module has run, and grants it no access to the network.
// `deno run` leaves the listening to the module.
if (import.meta.main && Deno.permissions.querySync({ name: "net" }).state === "granted") {
  const port = Number(Deno.args[0] ?? 8000);
  setTimeout(() => isListening || Deno.serve({ hostname: "127.0.0.1", port }, fetch));
}
