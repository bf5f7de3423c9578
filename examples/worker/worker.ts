import { warmUp } from "../../mod.ts";
import { createHandler } from "../../src/http/mod.ts";

// The global scope has a time limit of its own, so this spares the first request's.
warmUp();

export default { fetch: createHandler() };
