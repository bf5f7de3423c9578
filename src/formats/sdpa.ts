// Reads SDPA's sparse format: minimize c'x subject to F_1 x_1 + ... + F_m x_m - F_0 >> 0, where the
// matrices are block diagonal.

import { type Budget, count, quote } from "../support/mod.ts";
import { lowerEntry, NONNEGATIVE, semidefinite } from "./cones.ts";
import { type Lines, NO_INTEGERS, numberIn, wordsOf } from "./lines.ts";
import { type Constraint, type Reading, Statement } from "./statement.ts";

/** Some solvers put more in comments, after these words. That is not passed over. */
export const SDPA_COMMENT = /^\s*("|\*(?!INTEGER$|RANK1$))/;

/** A diagonal block is a constraint for each entry, and any other is one constraint. */
interface Block {
  readonly order: number;
  readonly isDiagonal: boolean;
  readonly constraints: readonly Constraint[];
}

export function readSdpaLines(lines: Lines, budget: Budget): Reading {
  const statement = new Statement(budget);
  const m = readCount(lines, "variables");
  const blockCount = readCount(lines, "blocks");
  let entries = 0;
  const blocks = readNumbers(lines, blockCount, "block size").map((word, k) => {
    const size = lines.finite(word);
    entries += lines.whole(`${Math.abs(size)}`, "the size of a block", 1);
    lines.checkDeclared(entries, "rows");
    return addBlock(statement, `block ${k + 1}`, size, lines);
  });

  statement.addColumns(m);
  for (const [column, word] of readNumbers(lines, m, "cost").entries()) {
    statement.addCost(column, lines.finite(word));
  }
  readEntries(lines, statement, blocks);
  lines.warnOfOpenEnd();
  return {
    statement,
    variables: { nameOf: (column) => `x[${column}]`, valuesAt: (x) => ({ x: [...x] }) },
  };
}

/** Commas and brackets count as spaces. */
function itemsOf(line: string): string[] {
  return wordsOf(line.replace(/[,(){}=]/g, " "));
}

function readCount(lines: Lines, what: string): number {
  const declared = lines.whole(
    readNumbers(lines, 1, `count of ${what}`)[0],
    `the number of ${what}`,
    1,
  );
  lines.checkDeclared(declared, what);
  return declared;
}

/**
 * A list of the heading, which may run over several lines. Words may follow it, as in "2 = nBLOCK".
 */
function readNumbers(lines: Lines, length: number, what: string): string[] {
  const numbers: string[] = [];
  while (numbers.length < length) {
    const items = itemsOf(lines.require(`its last ${what}`));
    const wanted = length - numbers.length;
    for (const item of items.slice(0, wanted)) {
      lines.finite(item);
      numbers.push(item);
    }
    if (numberIn(items[wanted] ?? "") !== undefined) {
      lines.fail(`expected just ${count(length, what)}`);
    }
  }
  return numbers;
}

/** A negative size marks a diagonal block. */
function addBlock(statement: Statement, label: string, size: number, lines: Lines): Block {
  const order = Math.abs(size);
  const { line } = lines;
  if (size > 1) {
    lines.declareMatrix(order);
    const constraint = statement.addConstraint(semidefinite(order), { name: label, label, line });
    return { order, isDiagonal: false, constraints: [constraint] };
  }
  const constraints = Array.from(
    { length: order },
    (_, i) =>
      statement.addConstraint(NONNEGATIVE, { name: `${label}, entry ${i + 1}`, label, line }),
  );
  return { order, isDiagonal: true, constraints };
}

/** Each line is MATRIX BLOCK ROW COLUMN VALUE, for one triangle. */
function readEntries(lines: Lines, statement: Statement, blocks: readonly Block[]): void {
  const m = statement.columns;
  const seen = new Set<string>();
  const highest = { matrix: 0, block: 0 };
  for (let line = lines.next(); line !== undefined; line = lines.next()) {
    if (line.trim() === "*INTEGER") lines.fail(`it lists integers, ${NO_INTEGERS}`);
    const items = itemsOf(line);
    if (items.length < 5 || numberIn(items[5] ?? "") !== undefined) {
      lines.fail(
        `expected a matrix, a block, a row, a column and a value but found ${quote(line)}`,
      );
    }
    const matrix = lines.whole(items[0], "the number of the matrix", 0, m);
    const block = lines.whole(items[1], "the number of the block", 1, blocks.length);
    const { order, isDiagonal, constraints } = blocks[block - 1];
    const [i, j] = items.slice(2, 4).map((item) => lines.whole(item, "a subscript", 1, order) - 1);
    const value = lines.finite(items[4]);
    if (isDiagonal && i !== j) lines.fail(`block ${block} is diagonal but this entry is not`);

    const key = `${matrix} ${block} ${lowerEntry(i, j, order)}`;
    if (seen.has(key)) lines.fail("this entry, or its mirror image, is given twice");
    seen.add(key);
    highest.matrix = Math.max(highest.matrix, matrix);
    highest.block = Math.max(highest.block, block);

    const constraint = constraints[isDiagonal ? i : 0];
    const entry = isDiagonal ? 0 : lowerEntry(i, j, order);
    if (matrix === 0) statement.addConstant(constraint, entry, -value);
    else statement.addTerm(constraint, entry, matrix - 1, value);
  }

  // The format has neither a count of these lines nor a mark at its end.
  if (highest.matrix < m) lines.cutOff(`matrix ${m} has no entries`);
  if (highest.block < blocks.length) lines.cutOff(`block ${blocks.length} has no entries`);
}
