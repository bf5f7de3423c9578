// Reads the Conic Benchmark Format, in which each keyword is followed by a count and that many
// lines.

import { type Budget, count, quote } from "../../support/mod.ts";
import { lowerEntry } from "../cones.ts";
import { type Lines, NO_INTEGERS, wordsOf } from "../lines.ts";
import { type Reading, Statement } from "../statement.ts";
import { columnOf, type Slot, Structure } from "./structure.ts";

const LATEST_VERSION = 4;

export function readCbfLines(lines: Lines, budget: Budget): Reading {
  return new CbfReader(lines, new Statement(budget)).read();
}

class CbfReader {
  private readonly structure: Structure;
  private readonly seen = new Set<string>();
  private keyword = "";

  constructor(private readonly lines: Lines, private readonly statement: Statement) {
    this.structure = new Structure(lines, statement);
  }

  read(): Reading {
    const { lines } = this;
    for (let line = lines.next(); line !== undefined; line = lines.next()) {
      const keyword = line.trim().toUpperCase();
      if (this.seen.size === 0 && keyword !== "VER") lines.fail("it must start with VER");
      if (this.seen.has(keyword)) lines.fail(`${keyword} appears twice`);
      this.seen.add(keyword);
      this.keyword = keyword;
      if (!this.readStructure() && !this.readData()) {
        lines.fail(`expected a keyword that can be honoured but found ${quote(line.trim())}`);
      }
    }
    this.checkComplete();
    return { statement: this.statement, variables: this.structure };
  }

  private readStructure(): boolean {
    const { lines } = this;
    const structure = this.structure;
    switch (this.keyword) {
      case "VER":
        lines.whole(this.words(1)[0], "the version", 1, LATEST_VERSION);
        return true;
      case "OBJSENSE": {
        const [sense] = this.words(1);
        if (!/^M(IN|AX)$/i.test(sense)) lines.fail(`OBJSENSE is ${quote(sense)}, not MIN or MAX`);
        this.statement.sense = /^MAX$/i.test(sense) ? -1 : 1;
        return true;
      }
      case "POWCONES":
      case "POW*CONES":
        return this.readWeights();
      case "VAR":
        return this.readCones("variables", (cone, size) => structure.addScalars(cone, size));
      case "CON":
        return this.readCones("rows", (cone, size) => structure.addRows(cone, size));
      case "PSDVAR":
        return this.each(1, ([order]) => structure.addMatrixVariable(this.order(order)));
      case "PSDCON":
        return this.each(1, ([order]) => structure.addMatrixConstraint(this.order(order)));
      case "INT":
        return this.each(
          1,
          ([j]) => lines.fail(`x[${lines.finite(j)}] is integer, ${NO_INTEGERS}`),
        );
      default:
        return false;
    }
  }

  private readData(): boolean {
    const { lines, statement } = this;
    const addToRow = (slot: Slot, column: number, value: number): void =>
      slot && statement.addTerm(...slot, column, value);
    switch (this.keyword) {
      case "OBJBCOORD":
        statement.offset = lines.finite(this.words(1)[0]);
        return true;
      case "OBJACOORD":
        return this.each(
          2,
          ([j, value]) => statement.addCost(this.scalar(j), lines.finite(value)),
        );
      case "OBJFCOORD":
        return this.each(4, (words) => statement.addCost(...this.matrixTerm(words)));
      case "ACOORD":
        return this.each(
          3,
          ([i, j, value]) => addToRow(this.row(i), this.scalar(j), lines.finite(value)),
        );
      case "FCOORD":
        return this.each(5, ([i, ...words]) => addToRow(this.row(i), ...this.matrixTerm(words)));
      case "BCOORD":
        return this.each(2, ([i, word]) => {
          const slot = this.row(i);
          const value = lines.finite(word);
          if (slot) statement.addConstant(...slot, value);
        });
      case "HCOORD":
        return this.each(
          5,
          ([i, j, k, l, value]) =>
            statement.addTerm(...this.matrixSlot(i, k, l), this.scalar(j), lines.finite(value)),
        );
      case "DCOORD":
        return this.each(
          4,
          ([i, k, l, value]) =>
            statement.addConstant(...this.matrixSlot(i, k, l), lines.finite(value)),
        );
      default:
        return false;
    }
  }

  private readWeights(): true {
    const { lines } = this;
    const [cones, total] = this.words(2).map((word) => lines.whole(word, "a count", 0));
    const all: number[][] = [];
    while (all.length < cones) {
      const weights: number[] = [];
      this.each(1, ([word]) => {
        if (!(lines.finite(word) > 0)) lines.fail("the weight of a power cone must be positive");
        weights.push(lines.finite(word));
      });
      all.push(weights);
    }
    if (all.flat().length !== total) lines.fail(`the weights do not number ${total}, as declared`);
    this.structure.weights.set(this.keyword.replace("CONES", ""), all);
    return true;
  }

  private readCones(what: string, add: (cone: string, size: number) => void): true {
    const { lines } = this;
    const [total, cones] = this.words(2).map((word) => lines.whole(word, "a count", 0));
    lines.checkDeclared(total, what);
    let left = total;
    for (let k = 0; k < cones; k++) {
      const [cone, word] = this.words(2);
      const size = lines.whole(word, "the size of this cone", 1, left);
      add(cone.toUpperCase(), size);
      left -= size;
    }
    if (left > 0) lines.fail(`the cones hold ${total - left} ${what} but ${total} are declared`);
    return true;
  }

  /** Reads a count, and then that many lines of so many words each. */
  private each(width: number, take: (words: string[]) => void): true {
    const total = this.lines.whole(this.words(1)[0], `the count of ${this.keyword}`, 0);
    for (let k = 0; k < total; k++) take(this.words(width));
    return true;
  }

  private words(width: number): string[] {
    const line = this.lines.require(`the end of ${this.keyword}`);
    const words = wordsOf(line);
    if (words.length === width) return words;
    this.lines.fail(
      `expected ${count(width, "item")} of ${this.keyword} but found ${quote(line.trim())}`,
    );
  }

  private order(word: string): number {
    const order = this.lines.whole(word, "the order of a matrix", 1);
    this.lines.declareMatrix(order);
    return order;
  }

  private pick<T>(items: readonly T[], word: string, what: string): T {
    if (items.length === 0) {
      this.lines.fail(`${this.keyword} needs a ${what} to be declared above`);
    }
    return items[this.lines.whole(word, `the index of the ${what}`, 0, items.length - 1)];
  }

  private scalar(word: string): number {
    return this.pick(this.structure.scalars, word, "variable");
  }

  private row(word: string): Slot {
    return this.pick(this.structure.rows, word, "row");
  }

  private subscripts(words: readonly string[], order: number): number[] {
    return words.map((word) => this.lines.whole(word, "a subscript", 0, order - 1));
  }

  /** The column and the weight of an entry of F in <F, X>. Off the diagonal it counts twice. */
  private matrixTerm([index, k, l, value]: readonly string[]): [column: number, weight: number] {
    const matrix = this.pick(this.structure.matrices, index, "matrix variable");
    const [i, j] = this.subscripts([k, l], matrix.order);
    return [columnOf(matrix, i, j), (i === j ? 1 : 2) * this.lines.finite(value)];
  }

  private matrixSlot(index: string, k: string, l: string): NonNullable<Slot> {
    const constraint = this.pick(this.structure.matrixConstraints, index, "matrix constraint");
    const order = constraint.cone.parameter!;
    const [i, j] = this.subscripts([k, l], order);
    return [constraint, lowerEntry(i, j, order)];
  }

  /** The format has no mark at its end, so a cut between keywords shows only in what is missing. */
  private checkComplete(): void {
    const { lines } = this;
    const { rows, matrixConstraints } = this.structure;
    const hasAny = (...keywords: string[]): boolean => keywords.some((each) => this.seen.has(each));
    if (!hasAny("OBJSENSE")) lines.cutOff("it has no OBJSENSE");
    if (rows.length > 0 && !hasAny("ACOORD", "FCOORD")) {
      lines.cutOff("its rows have no coefficients");
    }
    if (matrixConstraints.length > 0 && !hasAny("HCOORD")) {
      lines.cutOff("it has PSDCON but no HCOORD");
    }
    if (!hasAny("OBJACOORD", "OBJFCOORD", "ACOORD", "FCOORD", "HCOORD")) {
      lines.cutOff("it has no coefficients");
    }
    const constants = matrixConstraints.length > 0 ? "DCOORD" : "BCOORD";
    if (rows.length + matrixConstraints.length > 0 && !hasAny(constants)) {
      lines.warn(`it has no ${constants}, so check that it is not cut off`);
    }
    if (!hasAny("OBJACOORD", "OBJFCOORD")) {
      lines.warn("it has no objective, so check that it is not cut off");
    }
    lines.warnOfOpenEnd();
  }
}
