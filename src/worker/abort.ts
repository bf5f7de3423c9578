/** The solves that share a signal share a listener, as Node warns of more than ten. */
const callbacksOf = /* @__PURE__ */ new WeakMap<AbortSignal, Set<() => void>>();

/** Returns the function that takes the callback off again. */
export function onAbort(signal: AbortSignal, callback: () => void): () => void {
  const callbacks = callbacksOf.get(signal) ?? new Set();
  if (!callbacksOf.has(signal)) {
    callbacksOf.set(signal, callbacks);
    signal.addEventListener("abort", () => callbacks.forEach((each) => each()));
  }
  callbacks.add(callback);
  return () => callbacks.delete(callback);
}
