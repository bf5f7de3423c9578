// Pieces of error and status messages.

/** The most characters of a user's text that a message repeats. */
const LONGEST_QUOTE = 60;
/** The most names that a list gives, unless its caller allows more. */
const MOST_LISTED = 8;
/** The most known words that a suggestion is chosen from, which bounds its time. */
const MOST_CANDIDATES = 1000;
/** A word of at least this length is near every word that it begins: at most PREFIX_DISTANCE. */
const SHORTEST_PREFIX = 3;
const PREFIX_DISTANCE = 2;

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

/** "1 row", "2 rows". */
export function count(n: number, one: string, many: string = `${one}s`): string {
  return `${n} ${n === 1 ? one : many}`;
}

/** "a, b and c", with a long list cut short. */
export function listSome(names: readonly string[], most: number = MOST_LISTED): string {
  if (names.length > most) {
    return `${names.slice(0, most).join(", ")} and ${names.length - most} more`;
  }
  return names.length > 1 ? `${names.slice(0, -1).join(", ")} and ${names.at(-1)}` : names.join("");
}

/** `; did you mean "x"?` for the nearest known word, or nothing when none is near. */
export function didYouMean(word: string, known: Iterable<string>): string {
  // A suggestion may change half of the word's letters, rounded down, or one letter.
  const mostEdits = Math.max(1, Math.floor(word.length / 2));
  let nearest = "";
  let least = Infinity;
  for (const candidate of [...known].slice(0, MOST_CANDIDATES)) {
    if (Math.max(word.length, candidate.length) > LONGEST_QUOTE) continue;
    const distance = spellingDistance(word.toLowerCase(), candidate.toLowerCase());
    if (distance <= mostEdits && distance < least) {
      nearest = candidate;
      least = distance;
    }
  }
  return nearest === "" ? "" : `; did you mean ${quote(nearest)}?`;
}

/**
 * The same for a slip of the fingers alone, as a word that is merely like it may mean another
 * thing.
 */
export function didYouMeanClosely(word: string, known: readonly string[]): string {
  const typed = word.toLowerCase();
  const letters = (text: string): string => [...text].sort().join("");
  const isSlip = (candidate: string): boolean =>
    letters(typed) === letters(candidate) ||
    (typed.length > SHORTEST_PREFIX && !/\d/.test(typed) && editDistance(typed, candidate) <= 1);
  const meant = word.length > LONGEST_QUOTE ? undefined : known.find(isSlip);
  return meant === undefined ? "" : `; did you mean ${quote(meant)}?`;
}

/**
 * The edit distance, lowered when one word begins the other, and infinite if every letter changes.
 */
function spellingDistance(a: string, b: string): number {
  const isPrefix = Math.min(a.length, b.length) >= SHORTEST_PREFIX &&
    (a.startsWith(b) || b.startsWith(a));
  const edits = editDistance(a, b);
  const distance = isPrefix ? Math.min(edits, PREFIX_DISTANCE) : edits;
  return distance < Math.max(a.length, b.length) ? distance : Infinity;
}

/**
 * Levenshtein's distance: the fewest insertions, deletions and substitutions that make a into b.
 */
function editDistance(a: string, b: string): number {
  let above = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 0; i < a.length; i++) {
    const row = [i + 1];
    for (let j = 0; j < b.length; j++) {
      const substitution = a[i] === b[j] ? 0 : 1;
      row.push(Math.min(row[j] + 1, above[j + 1] + 1, above[j] + substitution));
    }
    above = row;
  }
  return above[b.length];
}

/** Text that cannot steer a terminal: control and direction characters become a visible mark. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu, "\ufffd");
}
