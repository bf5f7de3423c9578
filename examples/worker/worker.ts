import { warmUp } from "@cvxedge/solver";
import { createHandler } from "@cvxedge/solver/http";

// The global scope has a time limit of its own, so this spares the first request's.
warmUp();

export default { fetch: createHandler() };
