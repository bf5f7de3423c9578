import { createHandler } from "../../src/http/mod.ts";

export default { fetch: createHandler() };
