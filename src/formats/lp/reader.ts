// Reads CPLEX's LP format: an objective, constraints and bounds.

import { type Budget, didYouMean, quote } from "../../support/mod.ts";
import { type Lines, NO_INTEGERS } from "../lines.ts";
import { type Column, NamedProgram, type Range } from "../named_program.ts";
import type { Reading } from "../statement.ts";
import { isInfinity, readBound, readSum } from "./expression.ts";
import { Tokens } from "./tokens.ts";

const MIRRORED: Readonly<Record<string, string>> = { "<=": ">=", ">=": "<=", "=": "=" };
/** Each suggestion searches the names. */
const MOST_SUGGESTIONS = 10;
const RELATION = '"<=", ">=" or "="';

export function readLpLines(lines: Lines, budget: Budget): Reading {
  return new LpReader(new Tokens(lines), new NamedProgram(lines, budget)).read();
}

class LpReader {
  private readonly rowNames = new Set<string>();
  private objectiveColumns: readonly number[] = [];
  /** The columns that a bound was the first to name. */
  private readonly boundOnly: Column[] = [];

  constructor(private readonly tokens: Tokens, private readonly program: NamedProgram) {}

  read(): Reading {
    const { tokens, program } = this;
    this.readObjective();
    let emptyLine: number | undefined;
    for (;;) {
      const { text: section, line } = tokens.expect("section", 'a sign, a section or "End"');
      if (section === "end") break;
      if (section.endsWith("imize")) tokens.lines.fail("it has a second objective", line);
      // A section above the constraints that is empty is more likely a variable such as "bin".
      if (section === "subject to" && emptyLine) {
        tokens.lines.fail("this word opens a section, so it cannot be a name here", emptyLine);
      }
      if (tokens.is("section")) emptyLine ??= line;
      while (!tokens.is("section")) this.readItem(section);
    }
    if (!tokens.is("over")) tokens.fail('more follows "End", which cannot be honoured');

    this.warnOfDoubts();
    return program.finish();
  }

  private warnOfDoubts(): void {
    const { tokens, program, boundOnly } = this;
    for (const { text, line } of tokens.exponents) {
      const letter = /e/i.exec(text)![0];
      if (!program.columns.has(letter)) continue;
      tokens.lines.warn(
        `${text} is read as one number; put a space before the variable ${letter}`,
        line,
      );
    }

    for (const { name, upper, hasLower, line } of program.columns.values()) {
      if (hasLower || upper >= 0) continue;
      tokens.lines.warn(
        `${quote(name)} has a negative upper bound, and still the lower bound 0`,
        line,
      );
    }

    // A bound may come before the constraints, so its name's other uses are known only now.
    const used = new Set(this.objectiveColumns);
    for (const { terms, products } of program.rows) {
      for (const column of terms.keys()) used.add(column);
      for (const { i, j } of products) used.add(i).add(j);
    }
    const strays = boundOnly.filter(({ index }) => !used.has(index));
    const names = [...program.columns.values()].filter(({ index }) => used.has(index)).map((
      { name },
    ) => name);
    for (const [k, { name, line }] of strays.entries()) {
      const hint = k < MOST_SUGGESTIONS ? didYouMean(name, names) : "";
      tokens.lines.warn(
        `${quote(name)} has a bound, but is in no constraint and not in the objective${hint}`,
        line,
      );
    }
  }

  private readObjective(): void {
    const { tokens, program, program: { statement } } = this;
    if (!tokens.is("section") || !tokens.current.text.endsWith("imize")) {
      tokens.unexpected('"Minimize" or "Maximize"');
    }
    statement.sense = tokens.advance().text === "maximize" ? -1 : 1;
    if (tokens.is("label")) tokens.advance();

    const { terms, constant, products } = readSum(tokens, program);
    if (!Number.isFinite(constant)) tokens.lines.fail("the objective is infinite", tokens.lastLine);
    for (const [column, cost] of terms) statement.addCost(column, cost);
    for (const { i, j, weight, line } of products) statement.addProduct(i, j, weight, line);
    statement.offset = constant;
    this.objectiveColumns = [...terms.keys(), ...products.flatMap(({ i, j }) => [i, j])];
  }

  /** A section that cannot be honoured may be there, so long as it is empty. */
  private readItem(section: string): void {
    const { tokens } = this;
    if (tokens.is("over")) tokens.unexpected('"End"');
    if (section === "subject to" || section === "lazy") return this.readConstraint();
    if (section === "bounds") return this.readColumnBounds();

    const name = quote(tokens.current.text);
    if (section === "integer") tokens.fail(`${name} is integer, ${NO_INTEGERS}`);
    tokens.fail(`${name} is in the ${section} section, which is not supported`);
  }

  /** [NAME:] [NUMBER RELATION] SUM RELATION NUMBER, or [NAME:] NUMBER RELATION SUM. */
  private readConstraint(): void {
    const { tokens, program } = this;
    const { line } = tokens.current;
    const isLabelled = tokens.is("label");
    const name = this.newRowName(isLabelled ? tokens.advance().text : undefined);
    const range = { name, line, lower: -Infinity, upper: Infinity };

    let sum = readSum(tokens, program);
    const isNumber = !sum.isEmpty && sum.terms.size + sum.products.length === 0;
    const relation = tokens.expect("relation", `a sign, ${RELATION}`).text;
    if (isNumber) {
      const bound = sum.constant;
      sum = readSum(tokens, program);
      if (sum.isEmpty) tokens.unexpected("a sum");
      restrict(range, MIRRORED[relation], bound - sum.constant);
      if (!isLabelled && tokens.is("relation") && tokens.current.line > line) {
        tokens.lines.fail("this could be one range or two constraints; name each", line);
      }
      if (tokens.is("relation")) this.readFarSide(range, relation, sum.constant);
    } else {
      restrict(range, relation, readBound(tokens) - sum.constant);
    }

    if (tokens.current.text === "->") {
      tokens.fail(`${quote(name)} is an indicator constraint, which is not supported`);
    }
    // Otherwise "x <= 2 y" would end at the 2, and y would open the next constraint.
    if (tokens.current.line === tokens.lastLine && !tokens.is("label") && !tokens.is("over")) {
      tokens.fail(`the right side of ${quote(name)} must be one number`);
    }
    program.rows.push({ ...range, terms: sum.terms, products: sum.products });
  }

  /** NAME free, or a name with a bound on either side or on both. */
  private readColumnBounds(): void {
    const { tokens, program } = this;
    const opensWithName = tokens.is("name") && !isInfinity(tokens);
    const bound = opensWithName ? NaN : readBound(tokens);
    const relation = opensWithName ? undefined : tokens.expect("relation", RELATION).text;
    const { text, line } = tokens.expect("name", "a variable");

    const range = { name: text, line, lower: NaN, upper: NaN };
    if (relation) {
      restrict(range, MIRRORED[relation], bound);
      if (tokens.is("relation")) this.readFarSide(range, relation, 0);
    } else if (tokens.is("name") && /^free$/i.test(tokens.current.text)) {
      tokens.advance();
      Object.assign(range, { lower: -Infinity, upper: Infinity });
    } else {
      restrict(range, tokens.expect("relation", `"free", ${RELATION}`).text, readBound(tokens));
    }

    if (!program.columns.has(text)) this.boundOnly.push(program.column(text, line));
    const column = program.column(text, line);
    column.line = line;
    if (!Number.isNaN(range.upper)) column.upper = range.upper;
    if (!Number.isNaN(range.lower)) Object.assign(column, { lower: range.lower, hasLower: true });
  }

  private readFarSide(range: Range, relation: string, constant: number): void {
    const { tokens } = this;
    if (relation === "=" || tokens.current.text !== relation) {
      tokens.fail(`the two relations of ${quote(range.name)} must be both "<=" or both ">="`);
    }
    restrict(range, tokens.advance().text, readBound(tokens) - constant);
  }

  /** An unnamed row goes by its number, as in c3. A name that is taken gets that number too. */
  private newRowName(given: string | undefined): string {
    const number = this.rowNames.size + 1;
    let name = given ?? `c${number}`;
    while (this.rowNames.has(name)) name += `#${number}`;
    this.rowNames.add(name);
    return name;
  }
}

function restrict(range: Range, relation: string, bound: number): void {
  if (relation !== "<=") range.lower = bound;
  if (relation !== ">=") range.upper = bound;
}
