// Starts a worker: a Web Worker in Deno and browsers, and one of `worker_threads` in Node.

import { nodeModule, type NodeWorker } from "./host.ts";
import type { Reply, Request } from "./messages.ts";

/** A worker, whatever its kind. */
export interface Thread {
  post(request: Request): void;
  /** Whether it keeps the process open, as it does at first. */
  hold(isHeld: boolean): void;
  terminate(): void;
}

export interface Listener {
  onReply(reply: Reply): void;
  onDeath(cause: string): void;
}

const ENTRY = "./thread.js";

export function spawn(listener: Listener): Thread {
  if (typeof Worker === "function") return webThread(listener);
  const threads = nodeModule("node:worker_threads");
  if (!threads) {
    throw new Error(
      "Cannot start a worker: this runtime has none. Use Deno, a browser, or Node 20.16 or later",
    );
  }
  // The flags of the process, such as --input-type, may not suit a worker.
  const worker = new threads.Worker(new URL(ENTRY, import.meta.url), { execArgv: [] });
  return nodeThread(worker, listener);
}

function webThread({ onReply, onDeath }: Listener): Thread {
  // Bundlers look for exactly this expression.
  const worker = new Worker(new URL("./thread.js", import.meta.url), { type: "module" });
  worker.onmessage = ({ data }) => onReply(data);
  worker.onmessageerror = () => onDeath("its answer could not be read");
  worker.onerror = (event) => {
    // Otherwise the error would go on to end the page's or the process's own work.
    event.preventDefault();
    onDeath(event.message ?? `its script, ${ENTRY}, could not be loaded`);
  };
  return {
    post: (request) => worker.postMessage(request),
    hold: (isHeld) => holdWebWorker(worker, isHeld),
    terminate: () => worker.terminate(),
  };
}

/** Deno has no `ref` and `unref` here, but one method for both, under a symbol with no name. */
function holdWebWorker(worker: Worker & Partial<NodeWorker>, isHeld: boolean): void {
  if (worker.ref && worker.unref) return isHeld ? worker.ref() : worker.unref();
  for (let owner = Object.getPrototypeOf(worker); owner; owner = Object.getPrototypeOf(owner)) {
    const key = Object.getOwnPropertySymbols(owner).find(({ description }) => !description);
    if (key && typeof owner[key] === "function") return owner[key].call(worker, isHeld);
  }
}

function nodeThread(worker: NodeWorker, { onReply, onDeath }: Listener): Thread {
  worker.on("message", onReply);
  worker.on("messageerror", () => onDeath("its answer could not be read"));
  worker.on("error", (error: Error) => onDeath(error?.message ?? String(error)));
  worker.on("exit", (code: number) => onDeath(`it exited with code ${code}`));
  return {
    post: (request) => worker.postMessage(request),
    hold: (isHeld) => isHeld ? worker.ref() : worker.unref(),
    terminate: () => void worker.terminate(),
  };
}
