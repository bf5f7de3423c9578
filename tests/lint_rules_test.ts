import plugin from "../packaging/lint_rules.ts";
import { assert } from "./support/assert.ts";

/** The text of each fault that the rules find in the body of a function, after the rule's name. */
function faultsIn(body: string) {
  const source = `function f() { ${body} }`;
  return Deno.lint.runPlugin(plugin, "example.ts", source).map(({ id, range }) => [
    id.replace("cvxedge/", ""),
    source.slice(...range),
  ]);
}

/** Each case is some code, and the part of it that the rule points at when that is not all. */
function assertRefuses(rule: string, cases: [code: string, fault?: string][]) {
  for (const [code, fault = code] of cases) assert.deepEqual(faultsIn(code), [[rule, fault]], code);
}

function assertAccepts(cases: string[]) {
  for (const code of cases) assert.deepEqual(faultsIn(code), [], code);
}

Deno.test("no-comma-operator refuses the operator anywhere, and no other comma", () => {
  assertRefuses("no-comma-operator", [
    ["return evaluate(), 0;", "evaluate(), 0"],
    ["run(() => (clear(), solve()));", "clear(), solve()"],
    ["for (let i = 0; i < n; i++, k++) step();", "i++, k++"],
  ]);
  assertAccepts(["call(a, b);", "return [a, b];", "return { a, b };"]);
});

Deno.test("one-declaration lets only names of one family share a statement", () => {
  assertRefuses("one-declaration", [
    ["const rows = 1, cols = 2;"],
    ["let i, j, k;"],
    ["let i, n;"],
    ["let sum0, total1;"],
    ["let sum, sum1;"],
    ["const { a } = p, [b] = q;"],
  ]);
  assertAccepts(["const { a, b } = p;", "let i = 0, j = 0;", "let sum0 = 0, sum1 = 0, sum2 = 0;"]);
});

Deno.test("one-declaration lets a loop declare its index and one companion", () => {
  assertAccepts(["for (let p = start, end = stop; p < end; p++) step();"]);
  const rules = faultsIn("for (let p = 0, q = 0, end = n; p < end; p++) step();");
  assert.deepEqual(rules.map(([rule]) => rule), ["one-declaration"]);
});

Deno.test("no-assignment-as-value refuses an assignment whose value is read", () => {
  assertRefuses("no-assignment-as-value", [
    ["a = b = 0;", "b = 0"],
    ["const first = at += size;", "at += size"],
    ["post(running = job);", "running = job"],
    ["each((value) => sum += value);", "sum += value"],
    ["if (next = find()) step();", "next = find()"],
    ["return total += 1;", "total += 1"],
    ["const found = cache ??= make();", "cache ??= make()"],
  ]);
});

Deno.test("no-assignment-as-value accepts a statement, a loop's head, and a returned cache", () => {
  assertAccepts([
    "sum += value;",
    "[a, b] = [b, a];",
    "for (at = 0; at < n; at += 2) step();",
    "return cache ??= make();",
    "return cache ||= make();",
  ]);
});
