// What to write in place of what other modelling languages, or paper, would have.

import { didYouMeanClosely, quote } from "../../support/mod.ts";

const NO_WHOLE_NUMBERS =
  "integer and binary variables are not supported, as they are not convex; " +
  "relax one to a range, as in 0 <= k <= 1";
export const USE_OF_LABELS =
  'a label stands in double quotes, and only as in x["rice"] or after "if"; ' +
  "the Frobenius norm is norm(X)";
const INDEX_AFTER = 'write it after what it repeats, as in "x[i] <= 1 for i in 0:n"';

/** Each entry is the spellings that it answers, between spaces, and then the answer. */
type Advice = readonly (readonly [spellings: string, advice: string])[];

const FOR_CHARACTERS: Advice = [
  ["| ‖", "write abs(x) or norm(x)"],
  ["%", 'comments start with "#"'],
  ['"', "close the label with another, on the same line"],
  ["{ }", "use round brackets, and ranges like 0:n"],
  ["∑", "write sum(x[i] for i in 0:n)"],
  ["∀ ∈", 'write "for i in 0:n" after the constraint'],
  ["&", 'join conditions with "and"'],
  ["√", "write sqrt(x)"],
];

const FOR_WORDS: Advice = [
  ["integer int integers binary bin bool boolean", NO_WHOLE_NUMBERS],
  ["psd sdp semidefinite", 'declare the matrix "symmetric", and add the constraint X >> 0'],
  ["var variables free real continuous", 'declare it with "variable"'],
  ["nonneg", 'declare it with "nonnegative"'],
  ["negative nonpositive", 'declare it with "variable", and add the constraint x <= 0'],
  ["complex hermitian", "complex variables are not supported; declare the two parts apart"],
  ["parameter params parameters const constant data", 'declare it with "param"'],
  ["set", "a set is a size, as in param cost[foods], and a loop runs over it with for f in foods"],
  ["def function", "functions cannot be defined; write the expression where it is used"],
  ["st such", 'write "subject to"'],
  ["for forall if", INDEX_AFTER],
  ["else", 'there is no "else"; write one sum or constraint for each case'],
];

const FOR_FUNCTIONS: Advice = [
  ["log1p", "write log(1 + x)"],
  ["expm1", "write exp(x) - 1"],
  ["ln", "write log(x)"],
  ["log2 log10 lg", "write log(x)/log(b) for the base b"],
  ["exp2 exp10 pow power sqr cbrt", 'write a power with "^"'],
  ["cosh", "write (exp(x) + exp(-x))/2"],
  ["relu hinge", "write pos(x)"],
  ["multiply", 'write "*", which acts entry by entry'],
  ["matmul inner", 'write "@"'],
  ["outer", "write x @ y'"],
  ["transpose", "write X'"],
  ["norm2 norminf pnorm", "write norm(x, p)"],
  ["sigma_max opnorm", "write norm(X, 2)"],
  ["normnuc", "write nuclear(X)"],
  ["tv", "write norm(diff(x), 1)"],
  ["var variance std", "write it with sumsq(x - mean(x))"],
  ["bmat", "write block([[A, B], [C, D]])"],
  ["vec flatten", "write reshape(X, -1)"],
  ["concatenate hcat vcat stack", "write hstack or vstack"],
  ["det", "use logdet(X)"],
  ["inv", "use matrix_frac(x, P), tr_inv(P) or invpos(x)"],
  ["len length size shape", "name the size where it is declared, as in param c[n]"],
  ["range", "write a range as 0:n"],
  [
    "sin cos tan sinh tanh asin acos atan erf sigmoid logit softmax sign floor ceil round mod median argmax argmin rank",
    "it is not supported, as it is neither convex nor concave; pass a constant's value as a param",
  ],
];

function adviceOn(word: string, table: Advice): string {
  const entry = table.find(([spellings]) => spellings.split(" ").includes(word.toLowerCase()));
  return entry ? `; ${entry[1]}` : "";
}

/** For a character at `at` that has no meaning. */
export function hintForCharacter(source: string, at: number): string {
  if (source[at] !== ".") return adviceOn(source[at], FOR_CHARACTERS);

  const after = source.slice(at + 1, at + 3);
  if (/^s\.t\b/i.test(source.slice(Math.max(0, at - 1), at + 3))) return '; write "subject to"';
  if (/^T(?!\w)/.test(after)) return "; write the transpose as X'";
  if (/^[*/^]/.test(after)) return `; write "${after[0]}" alone, which acts entry by entry`;
  if (after.startsWith(".")) return "; write a range as 0:n, which stops before its end";
  return /^[a-z]/i.test(after) ? "; there are no methods, so write sum(x) for x.sum()" : "";
}

/** For a word of another language, where a statement starts or a declaration goes on. */
export function hintForWord(word: string): string {
  return adviceOn(word, FOR_WORDS);
}

/** For a call of something that is not among the `known` functions. */
export function hintForFunction(name: string, known: readonly string[]): string {
  return adviceOn(name, FOR_FUNCTIONS) || didYouMeanClosely(name, known) ||
    "; the package's docs/models.md lists those that there are";
}

/** For a token that cannot follow the one before. `isKnown` tells the names declared so far. */
export function hintForToken(
  { kind, text }: { readonly kind: string; readonly text: string },
  followsNumber: boolean,
  isKnown: (name: string) => boolean,
): string {
  if (text === "<" || text === ">") return `; inequalities are not strict, so write "${text}="`;
  if (text === "=") return '; write "==" for an equality';
  if (text === "!=") return '; "!=" is not convex, and may stand only after "if"';
  if (text === ":") return "; a range is FROM:TO, with no step, and stands only in an index";
  if (kind === "name" && !isKnown(text)) {
    const ofWord = hintForWord(text);
    if (ofWord) return ofWord;
    if (followsNumber) {
      return `; numbers carry no units, so put ${quote(text)} in a comment, after "#"`;
    }
  }
  return kind === "name" || kind === "number" || text === "(" ? '; a product needs its "*"' : "";
}
