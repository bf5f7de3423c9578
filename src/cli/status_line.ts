// One line on a terminal that shows how a slow solve is going, and is gone when it ends.

import type { IterationInfo } from "../ipm/mod.ts";
import { formatNumber } from "./layout.ts";

const SILENCE_MS = 1000;
const REFRESH_MS = 100;

export class StatusLine {
  /** What goes before the figures, such as the place in a sweep. */
  prefix = "";
  private readonly start = performance.now();
  private due = this.start + SILENCE_MS;
  private length = 0;

  constructor(private readonly write: (text: string) => void, private readonly columns: number) {}

  show({ iteration, phase, gap }: IterationInfo): void {
    const now = performance.now();
    if (now < this.due) return;
    this.due = now + REFRESH_MS;
    const figures = phase === "main" ? `gap ${formatNumber(gap, 2)}` : "checking for a conflict";
    const seconds = Math.floor((now - this.start) / 1000);
    this.replace(`${seconds} s: ${this.prefix}iteration ${iteration}, ${figures}`);
  }

  clear(): void {
    if (this.length === 0) return;
    this.write(`\r${" ".repeat(this.length)}\r`);
    this.length = 0;
  }

  /** A line that filled the terminal would wrap, and could not be written over. */
  private replace(text: string): void {
    const line = text.slice(0, this.columns - 1).padEnd(this.length);
    this.write(`\r${line}`);
    this.length = line.length;
  }
}
