// The parts of each runtime that the pool uses. They are declared here so that it needs the types
// of none, and reached with no import so that a bundler has nothing to resolve.

interface NodePort {
  postMessage(message: unknown): void;
  on(event: string, listener: (value: never) => void): void;
}

export interface NodeWorker extends NodePort {
  terminate(): unknown;
  ref(): void;
  unref(): void;
}

interface NodeModules {
  "node:os": { availableParallelism(): number };
  "node:worker_threads": {
    Worker: new (url: URL, options: { execArgv: string[] }) => NodeWorker;
    parentPort: NodePort;
  };
}

interface Host {
  readonly process?: {
    getBuiltinModule?<Name extends keyof NodeModules>(name: Name): NodeModules[Name];
  };
  readonly navigator?: { readonly hardwareConcurrency?: number };
  /** In a Web Worker. */
  readonly postMessage?: (message: unknown) => void;
  onmessage?: (event: { data: never }) => void;
}

export const host = globalThis as unknown as Host;

/** Undefined in a browser. */
export function nodeModule<Name extends keyof NodeModules>(
  name: Name,
): NodeModules[Name] | undefined {
  return host.process?.getBuiltinModule?.(name);
}

export function countCores(): number {
  return host.navigator?.hardwareConcurrency ?? nodeModule("node:os")?.availableParallelism() ?? 1;
}
