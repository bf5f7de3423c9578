// The syntax tree of a model. It holds no data, and is never changed once it is parsed.

/** An expression. All kinds share one shape. */
export interface Node {
  /**
   * A "sum" adds its args and a "product" folds them from the left, each arg after the first being
   * an "operand" whose `text` is its operator. An "index" has its target, then its subscripts. A
   * "slice" has two args, either of which may be "open". A "generator" has its body, then its
   * clauses: a "for", whose `text` is its index and whose arg is a slice or a vector, or an "if". A
   * "comparison" is a list of operands like a sum. A "keyword" is an argument with a name.
   */
  readonly kind:
    | "number"
    | "name"
    | "label"
    | "sum"
    | "product"
    | "operand"
    | "negate"
    | "power"
    | "transpose"
    | "index"
    | "slice"
    | "open"
    | "list"
    | "call"
    | "keyword"
    | "generator"
    | "for"
    | "if"
    | "comparison"
    | "and"
    | "or";
  /**
   * The digits of a number, a name, a label without its quotes, a function's name or an operator.
   */
  readonly text: string;
  readonly args: readonly Node[];
  /** The offsets in the source of its first character, and of the one after its last. */
  readonly at: number;
  readonly end: number;
  /** For an operand, which starts at its operator: where its sum or product starts. */
  readonly chainAt?: number;
}

export type VariableKind = "variable" | "positive" | "nonnegative" | "symmetric";

export interface Declaration {
  readonly kind: VariableKind | "param" | "let";
  readonly name: string;
  readonly at: number;
  readonly sizes: readonly Node[];
  /** The size whose indices a param holds. */
  readonly within?: Node;
  /** A param's default, or what a `let` stands for. */
  readonly value: Node | undefined;
}

export type Relation = "<=" | ">=" | "==" | "<<" | ">>";

/** sides[0] relations[0] sides[1] relations[1] sides[2] ... */
export interface Constraint {
  readonly label: string | undefined;
  readonly sides: readonly Node[];
  readonly relations: readonly Relation[];
  /** Its "for" and "if" clauses. It holds for each turn of them. */
  readonly clauses: readonly Node[];
  readonly line: number;
}

/** A model as it was parsed. */
export interface Statements {
  readonly source: string;
  readonly params: readonly Declaration[];
  readonly variables: readonly Declaration[];
  /** The `let` statements. */
  readonly definitions: readonly Declaration[];
  readonly objective: Node | undefined;
  /** 1 to minimize and -1 to maximize. */
  readonly sense: number;
  readonly constraints: readonly Constraint[];
}

/** A model whose names are checked. Its `definitions` are the lets that depend on a variable. */
export interface Syntax extends Statements {
  readonly declared: ReadonlySet<string>;
  /**
   * The names that stand alone as a size, and those of them that take their value from the data.
   */
  readonly sizeNames: ReadonlySet<string>;
  readonly openSizes: ReadonlySet<string>;
  /** The other lets. */
  readonly constants: readonly Declaration[];
  /** Those that are affine in the variables themselves, and so may be bounds that give a sign. */
  readonly plainConstraints: ReadonlySet<Constraint>;
}

/** All that a constraint evaluates, as one tree: a list of its sides, under its clauses. */
export function expressionOf({ sides, clauses }: Constraint): Node {
  const list: Node = { ...sides[0], kind: "list", args: sides };
  return { ...list, kind: "generator", args: [list, ...clauses] };
}

/** The most characters of an expression that a message or a constraint's name shows. */
const LONGEST_TEXT = 60;
/** How much source is read to find them, as comments and runs of spaces are dropped from it. */
const LONGEST_SOURCE = 200;
const ELLIPSIS = "...";

/** The source of an expression, or of the stretch from one to another, on one line. */
export function textOf({ source }: Syntax, first: Node, last: Node = first): string {
  const at = first.chainAt ?? first.at;
  const stretch = source.slice(at, Math.min(last.end, at + LONGEST_SOURCE));
  const text = stretch.replace(/("[^"\n]*")|#.*|\s+/g, (_, label) => label ?? " ").replace(
    / +/g,
    " ",
  );
  if (text.length <= LONGEST_TEXT) return text;
  return text.slice(0, LONGEST_TEXT - ELLIPSIS.length) + ELLIPSIS;
}
