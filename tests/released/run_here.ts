// Runs this checkout's command without a process of its own, which would be slow.

import { run } from "../../src/cli/mod.ts";
import type { Printed } from "./commands.ts";

export function runHere(args: string[]): Printed {
  const out: string[] = [];
  const error: string[] = [];
  const code = run(args, { out: (text) => out.push(text), error: (text) => error.push(text) });
  return { code, out: out.join(""), error: error.join("") };
}
