export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

export function geometricMean(values: readonly number[]): number {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

/** The times of at least `least` calls, made for about `milliseconds`. */
function sample(run: () => unknown, milliseconds: number, least: number): number[] {
  const times: number[] = [];
  const end = performance.now() + milliseconds;
  while (times.length < least || performance.now() < end) {
    const start = performance.now();
    run();
    times.push(performance.now() - start);
  }
  return times;
}

const ROUNDS = 10;

/**
 * The median milliseconds of one call of each, after a warm-up as long as the measurement. They
 * take turns, so that a change in the machine's speed falls on all alike.
 */
export function warmMedians(
  runs: readonly (() => unknown)[],
  milliseconds: number = 1000,
): number[] {
  for (const run of runs) sample(run, milliseconds, 2);
  const rounds = Array.from(
    { length: ROUNDS },
    () => runs.map((run) => sample(run, milliseconds / ROUNDS, 1)),
  );
  return runs.map((_, k) => median(rounds.flatMap((round) => round[k])));
}

export function printTable(
  heading: readonly string[],
  rows: readonly (readonly (string | number)[])[],
): void {
  const cells = [heading, ...rows].map((row) =>
    row.map((cell) => typeof cell === "number" ? `${+cell.toPrecision(3)}` : cell)
  );
  const widths = heading.map((_, c) => Math.max(...cells.map((row) => row[c].length)));
  // The first column is aligned to the left, and the others to the right.
  const [top, ...body] = cells.map((row) =>
    row.map((cell, c) => c === 0 ? cell.padEnd(widths[c]) : cell.padStart(widths[c]))
  );
  const rule = widths.map((width, c) => (c === 0 ? "" : ":").padStart(width, "-"));
  for (const row of [top, rule, ...body]) console.log(`| ${row.join(" | ")} |`);
  console.log();
}
