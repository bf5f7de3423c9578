import {
  type Budget,
  describeCharacter,
  InputSyntaxError,
  placeOf,
  quote,
} from "../support/mod.ts";

// White space, then a number or a literal, or any one character.
const TOKEN = /\s*(?:([-−–]?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][-+−–]?\d+)?|true|false|null)|(\S))/y;
const TYPESET = /[−–]|[^\S \t\r\n]/g;

const VALUE = "a value";
const KEY = "a key in double quotes";
const COLON = '":"';
const COMMA = '"," or a closing bracket';

/**
 * Parses JSON, once a scan has bounded its nesting and its memory. The scan also finds the place of
 * a fault, refuses a repeated key, and lets typeset minus signs and spaces through.
 */
export function readJson(text: string, budget: Budget): unknown {
  /** The keys of each open object, and undefined for each open array. */
  const open: (Set<string> | undefined)[] = [];
  const { maxDepth } = budget.limits;
  const isTypeset = text.search(TYPESET) >= 0;
  let wanted = VALUE;
  let mayClose = false;
  let at = 0;
  let plain = "";
  let copied = 0;
  function fail(reason: string): never {
    const { line, column } = placeOf(text, at);
    throw new InputSyntaxError(`Cannot read the JSON at line ${line}, column ${column}: ${reason}`);
  }
  /** The string that opens at `at`. */
  function readString(): string {
    let end = at + 1;
    for (; text[end] !== '"'; end++) {
      if (end >= text.length || text[end] === "\n") fail("this string is not closed on its line");
      if (
        text[end] < " " ||
        (text[end] === "\\" && !/^(["\\/bfnrt]|u[\da-fA-F]{4})/.test(text.slice(++end, end + 5)))
      ) {
        fail("this string holds a control character or a bad escape");
      }
    }
    const string = text.slice(at, TOKEN.lastIndex = end + 1);
    budget.reserve(100 + 2 * string.length, "its JSON");
    if (isTypeset) {
      plain += asPlain(text.slice(copied, at)) + string;
      copied = end + 1;
    }
    return string;
  }

  TOKEN.lastIndex = 0;
  for (let match; (match = TOKEN.exec(text));) {
    const [, literal, sign] = match;
    const keys = open.at(-1);
    const couldClose = mayClose;
    at = TOKEN.lastIndex - (literal ?? sign).length;
    mayClose = true;
    if (open.length > 0 && couldClose && sign === (keys ? "}" : "]")) {
      open.pop();
      wanted = COMMA;
    } else if (wanted === VALUE && (sign === "[" || sign === "{")) {
      budget.reserve(70, "its JSON");
      if (open.push(sign === "{" ? new Set() : undefined) > maxDepth) {
        fail(`it nests more than ${maxDepth} deep`);
      }
      if (sign === "{") wanted = KEY;
    } else if (wanted === VALUE && (literal || sign === '"')) {
      if (literal) budget.reserve(16, "its JSON");
      else readString();
      wanted = COMMA;
    } else if (wanted === KEY && sign === '"') {
      const key = readString();
      if (keys!.size === keys!.add(key).size) {
        fail(`the key ${quote(key.slice(1, -1))} appears twice`);
      }
      wanted = COLON;
      mayClose = false;
    } else if (
      (wanted === COLON && sign === ":") || (wanted === COMMA && sign === "," && open.length > 0)
    ) {
      wanted = sign === "," && keys ? KEY : VALUE;
      mayClose = false;
    } else {
      fail(
        `expected ${open.length === 0 && couldClose ? "the end" : wanted} but found ${
          sign ? describeCharacter(text, at) : quote(literal)
        }`,
      );
    }
  }
  at = text.length;
  if (open.length > 0 || !mayClose) fail(`expected ${wanted} but the text ends`);
  return JSON.parse(isTypeset ? plain + asPlain(text.slice(copied)) : text);
}

function asPlain(text: string): string {
  return text.replace(TYPESET, (sign) => sign.trim() && "-");
}

/**
 * Typed arrays become arrays, and numbers that JSON lacks become "Infinity", "-Infinity" and "NaN".
 */
export function writeJson(value: unknown): string {
  return JSON.stringify(value, (_, item) => {
    if (item instanceof Float64Array) return Array.from(item);
    return typeof item === "number" && !Number.isFinite(item) ? `${item}` : item;
  });
}
