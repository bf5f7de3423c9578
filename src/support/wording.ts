// Pieces of error and status messages.

const LONGEST_QUOTE = 60;
const MOST_CANDIDATES = 1000;

/** User text in double quotes, escaped and cut to a readable length. */
export function quote(text: string): string {
  return JSON.stringify(text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}...` : text);
}

/** A short account of any value, for "what was found". */
export function describe(value: unknown): string {
  if (value === undefined) return "missing";
  if (typeof value === "string") return `the string ${quote(value)}`;
  if (typeof value === "function") return "a function";
  if (Array.isArray(value)) return `an array of ${count(value.length, "entry", "entries")}`;
  if (value instanceof Promise) return "a promise";
  if (typeof value === "bigint") return "a bigint";
  return typeof value === "object" && value !== null ? "an object" : String(value);
}

export function count(n: number, one: string, many: string = `${one}s`): string {
  return `${n} ${n === 1 ? one : many}`;
}

/** "a, b and c", with a long list cut short. */
export function listSome(names: readonly string[], most: number = 8): string {
  if (names.length > most) {
    return `${names.slice(0, most).join(", ")} and ${names.length - most} more`;
  }
  return names.length > 1 ? `${names.slice(0, -1).join(", ")} and ${names.at(-1)}` : names.join("");
}

/** `; did you mean "x"?` for the nearest known word, or nothing when none is near. */
export function didYouMean(word: string, known: Iterable<string>): string {
  let nearest = "";
  let least = Math.max(1, word.length / 2) + 0.5;
  for (const candidate of [...known].slice(0, MOST_CANDIDATES)) {
    if (Math.max(word.length, candidate.length) > LONGEST_QUOTE) continue;
    const a = word.toLowerCase();
    const b = candidate.toLowerCase();
    const extendsIt = Math.min(a.length, b.length) > 2 && (a.startsWith(b) || b.startsWith(a));
    const distance = Math.min(editDistance(a, b), extendsIt ? 2 : Infinity);
    if (distance < least && distance < Math.max(a.length, b.length)) {
      [nearest, least] = [candidate, distance];
    }
  }
  return nearest && `; did you mean ${quote(nearest)}?`;
}

function editDistance(a: string, b: string): number {
  let above = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 0; i < a.length; i++) {
    const row = [i + 1];
    for (let j = 0; j < b.length; j++) {
      row.push(Math.min(row[j] + 1, above[j + 1] + 1, above[j] + (a[i] === b[j] ? 0 : 1)));
    }
    above = row;
  }
  return above[b.length];
}

/** Text that cannot steer a terminal: control and direction characters become a visible mark. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu, "\ufffd");
}
