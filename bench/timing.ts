export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

export function geometricMean(values: readonly number[]): number {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

/** The times of at least `least` calls, made for about `milliseconds`. */
function sample(run: () => unknown, milliseconds: number, least: number): number[] {
  const times: number[] = [];
  for (
    const end = performance.now() + milliseconds;
    times.length < least || performance.now() < end;
  ) {
    const start = performance.now();
    run();
    times.push(performance.now() - start);
  }
  return times;
}

/** The median time of one call in milliseconds, after a warm-up as long as the measurement. */
export function warmMedian(run: () => unknown, milliseconds: number = 1000): number {
  sample(run, milliseconds, 2);
  return median(sample(run, milliseconds, 5));
}

export function printTable(
  heading: readonly string[],
  rows: readonly (readonly (string | number)[])[],
): void {
  const cells = [heading, ...rows].map((row) =>
    row.map((cell) => typeof cell === "number" ? `${+cell.toPrecision(3)}` : cell)
  );
  const widths = heading.map((_, c) => Math.max(...cells.map((row) => row[c].length)));
  const lines = cells.map((row) =>
    `| ${
      row.map((cell, c) => c === 0 ? cell.padEnd(widths[c]) : cell.padStart(widths[c])).join(" | ")
    } |`
  );
  lines.splice(
    1,
    0,
    `| ${
      widths.map((width, c) => c === 0 ? "-".repeat(width) : `${"-".repeat(width - 1)}:`).join(
        " | ",
      )
    } |`,
  );
  console.log(`${lines.join("\n")}\n`);
}
