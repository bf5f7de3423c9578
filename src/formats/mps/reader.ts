// Reads MPS, fixed or free, section by section.

import { type Budget, quote } from "../../support/mod.ts";
import { type Lines, wordsOf } from "../lines.ts";
import { NamedProgram } from "../named_program.ts";
import type { Reading } from "../statement.ts";
import { freeNegativeColumns, takeBound } from "./bounds.ts";
import type { Splitter } from "./fields.ts";
import { QuadraticSection } from "./quadratic.ts";
import { RowSections } from "./rows.ts";

/** The sections whose heading may have more words after it. */
const WITH_ARGUMENT = /^(NAME|OBJSENSE?|OBJNAME|QSECTION|QCMATRIX|CSECTION)$/;
const PLAIN = /^(ROWS|LAZYCONS|COLUMNS|RHS|RANGES|BOUNDS|QUADOBJ|QMATRIX|ENDATA)$/;

const BLANK_NAME = /^ {14}\S/;

/** Sections that cannot be honoured, each with what it holds. */
const REFUSED = new Map([
  ["CSECTION", "cones"],
  ["SOS", "special ordered sets"],
  ["SETS", "special ordered sets"],
  ["INDICATORS", "indicator constraints"],
  ["GENCONS", "general constraints"],
  ["PWLOBJ", "piecewise-linear costs"],
  ["USERCUTS", "cuts for integer variables"],
]);

export function readMpsLines(lines: Lines, split: Splitter, budget: Budget): Reading {
  return new MpsReader(lines, split, new NamedProgram(lines, budget)).read();
}

class MpsReader {
  private readonly rows: RowSections;
  /** By row, and the one that the present section fills. */
  private readonly quadratics = new Map<string | undefined, QuadraticSection>();
  private quadraticRow: string | undefined;
  private section = "";
  private column: string | undefined;
  /** The name of the one set that each of RHS, RANGES and BOUNDS may hold. */
  private readonly sets = new Map<string, string>();

  constructor(
    private readonly lines: Lines,
    private readonly split: Splitter,
    private readonly program: NamedProgram,
  ) {
    this.rows = new RowSections(lines, program);
  }

  read(): Reading {
    const { lines, program } = this;
    while (this.section !== "ENDATA") {
      const line = lines.require("ENDATA");
      if (!this.opensSection(line)) this.takeData(line);
    }
    if (lines.next() !== undefined) lines.fail("more follows ENDATA, which cannot be honoured");

    this.rows.finish((row) => this.quadratics.get(row)?.products() ?? []);
    freeNegativeColumns(lines, program);
    return program.finish();
  }

  /** In the free format, data too may start in the first column, so the words decide. */
  private opensSection(line: string): boolean {
    const [first, ...rest] = wordsOf(line);
    const keyword = first.toUpperCase();
    const isKnown = WITH_ARGUMENT.test(keyword) || PLAIN.test(keyword) || REFUSED.has(keyword);
    const isAtMargin = line.startsWith(first);
    const couldBeData = this.section !== "" &&
      (!isAtMargin || rest.length === 2 || rest.length === 4 ||
        (keyword === "NAME" && this.column));
    const isHeading = rest.length === 0 ? isKnown : WITH_ARGUMENT.test(keyword) && !couldBeData;
    if (!isHeading) {
      const takesOneWord = this.section.startsWith("OBJ");
      if (rest.length > 0 || takesOneWord || !isAtMargin) return false;
      this.lines.fail(`${quote(first)} is not a section that can be read`);
    }

    this.section = keyword;
    if (REFUSED.has(keyword)) {
      const owner = rest.length > 0 ? ` of ${quote(rest[0])}` : "";
      this.lines.fail(`${keyword}${owner} holds ${REFUSED.get(keyword)}, which are not supported`);
    }
    if (keyword.startsWith("Q")) this.openQuadratic(rest.join(" "));
    if (keyword.startsWith("OBJ") && rest.length > 0) this.takeData(rest.join(" "));
    return true;
  }

  private openQuadratic(row: string): void {
    const { lines, rows, quadratics } = this;
    if (row !== "" && !rows.has(row)) lines.fail(`${quote(row)} is not in ROWS`);
    if (row === "" && this.section === "QCMATRIX") lines.fail("QCMATRIX needs the name of its row");
    this.quadraticRow = row || rows.objective;
    if (!quadratics.has(this.quadraticRow)) {
      quadratics.set(this.quadraticRow, new QuadraticSection(lines, this.program));
    }
  }

  private takeData(line: string): void {
    const { lines } = this;
    const section = this.section;
    if (section === "OBJNAME") {
      this.rows.objective = line.trim();
      return;
    }
    if (section.startsWith("OBJSENS")) return this.takeSense(line.trim());
    if (section === "" || section === "NAME") {
      lines.fail(`expected a section such as ROWS but found ${quote(line.trim())}`);
    }

    const fields = this.split(line, lines);
    if (fields.length === 0) return;
    switch (section) {
      case "ROWS":
      case "LAZYCONS":
        return this.rows.declare(fields);
      case "COLUMNS":
        // In the fixed format, a blank name repeats the one above.
        if (this.column && fields.length % 2 === 0 && BLANK_NAME.test(line)) {
          fields.unshift(this.column);
        }
        this.column = fields[0];
        return this.rows.takeColumn(fields);
      case "RHS":
      case "RANGES": {
        const set = fields.length % 2 === 1 ? fields.shift() : undefined;
        this.rows.takeSides(section, fields);
        return this.checkSet(set);
      }
      case "BOUNDS":
        return this.checkSet(takeBound(fields, lines, this.program));
      default:
        return this.quadratics.get(this.quadraticRow)!.take(fields, section);
    }
  }

  private takeSense(word: string): void {
    if (!/^M(IN|AX)(IMI[SZ]E|IMUM)?$/i.test(word)) {
      this.lines.fail(`OBJSENSE is ${quote(word)} but must be MIN or MAX`);
    }
    this.program.statement.sense = /^MAX/i.test(word) ? -1 : 1;
  }

  /** Some solvers use the first set alone and others merge them, so neither is safe to assume. */
  private checkSet(name: string | undefined): void {
    if (name === undefined) return;
    const first = this.sets.get(this.section) ?? name;
    this.sets.set(this.section, first);
    if (name === first) return;
    this.lines.fail(
      `${this.section} has the set ${quote(name)} beside ${
        quote(first)
      }; keep one, or name them alike`,
    );
  }
}
