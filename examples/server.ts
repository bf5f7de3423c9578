// deno serve --host 127.0.0.1 examples/server.ts

import { createHandler } from "@cvxedge/solver/http";

export default {
  fetch: createHandler({ maxMemoryBytes: 400e6 }),
} satisfies Deno.ServeDefaultExport;
