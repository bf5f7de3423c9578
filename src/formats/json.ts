import {
  type Budget,
  describeCharacter,
  InputSyntaxError,
  placeOf,
  quote,
} from "../support/mod.ts";

// White space, then a string, a number or literal, or any one character.
const TOKEN =
  /\s*(?:("[^"\\\n]*(?:\\.[^"\\\n]*)*")|([-−–]?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][-+−–]?\d+)?|true|false|null)|(\S))/y;

/**
 * Parses JSON, once a scan has bounded its nesting and its memory. The scan also finds the place of
 * a fault, refuses a repeated key, and lets typeset minus signs and spaces through.
 */
export function readJson(text: string, budget: Budget): unknown {
  /** The keys of each open object, and undefined for each open array. */
  const open: (Set<string> | undefined)[] = [];
  let wanted: "a value" | "a key in double quotes" | '":"' | '"," or a closing bracket' = "a value",
    mayClose = false,
    at = 0;
  function fail(reason: string): never {
    const { line, column } = placeOf(text, at);
    throw new InputSyntaxError(`Cannot read the JSON at line ${line}, column ${column}: ${reason}`);
  }

  TOKEN.lastIndex = 0;
  for (let match; (match = TOKEN.exec(text));) {
    const [, string, plain, sign] = match,
      token = string ?? plain ?? sign,
      keys = open.at(-1),
      couldClose = mayClose;
    at = TOKEN.lastIndex - token.length;
    budget.reserve(
      plain ? 16 : string ? 100 + 2 * string.length : sign === "[" || sign === "{" ? 70 : 0,
      "its JSON",
    );
    mayClose = true;
    if (open.length > 0 && couldClose && sign === (keys ? "}" : "]")) {
      open.pop(), wanted = '"," or a closing bracket';
    } else if (wanted === "a value" && (sign === "[" || sign === "{")) {
      if (open.push(sign === "{" ? new Set() : undefined) > budget.limits.maxDepth) {
        fail(`it nests more than ${budget.limits.maxDepth} deep`);
      }
      if (sign === "{") wanted = "a key in double quotes";
    } else if (wanted === "a value" && !sign) wanted = '"," or a closing bracket';
    else if (wanted === "a key in double quotes" && string) {
      if (keys!.size === keys!.add(string).size) {
        fail(`the key ${quote(string.slice(1, -1))} appears twice`);
      }
      wanted = '":"', mayClose = false;
    } else if (
      sign === (wanted === '":"' ? ":" : wanted[1] === "," && open.length > 0 ? "," : "")
    ) {
      wanted = sign === "," && keys ? "a key in double quotes" : "a value", mayClose = false;
    } else {
      const found = sign === '"'
        ? "a string that is not closed"
        : sign
        ? describeCharacter(text, at)
        : quote(token);
      fail(`expected ${open.length === 0 && couldClose ? "the end" : wanted} but found ${found}`);
    }
  }
  at = text.length;
  if (open.length > 0 || !mayClose) fail(`expected ${wanted} but the text ends`);
  try {
    const isTypeset = /[−–]|[^\S \t\r\n]/.test(text);
    return JSON.parse(
      isTypeset
        ? text.replace(
          /"[^"\\]*(?:\\.[^"\\]*)*"|[−–]|[^\S \t\r\n]/g,
          (found) => found[0] === '"' ? found : found.trim() && "-",
        )
        : text,
    );
  } catch {
    at = Math.max(0, text.search(/\\[^"\\/bfnrtu]|"[^"\n]*\t/));
    fail("a string holds a bad escape or a control character");
  }
}

/** Typed arrays become arrays, and numbers that JSON lacks become "Infinity", "-Infinity" and "NaN". */
export function writeJson(value: unknown): string {
  return JSON.stringify(value, (_, item) => {
    if (item instanceof Float64Array) return Array.from(item);
    return typeof item === "number" && !Number.isFinite(item) ? `${item}` : item;
  });
}
