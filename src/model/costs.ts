// What each step from a model's text to its standard form is charged to the `Budget`. The figures
// are estimates, made so that a limit is met before the memory or the time is really used.

/** Bytes of memory, for one of each. */
export const BYTES = {
  /** A node of the syntax tree. */
  node: 120,
  /** A declared name. */
  declaration: 300,

  /** A label, beside its characters, and an entry that is given with its own. */
  label: 160,
  labelledEntry: 120,
  /** An item of a loop that is kept, and a relation of a constraint in one turn. */
  loopItem: 16,
  link: 500,
  /** A turn in the groups of a loop that filters on a key. */
  keyedTurn: 120,

  /** An entry of a dense tensor. */
  entry: 16,
  /** The array behind a tensor. A matrix is charged one more for each row. */
  array: 50,
  /** A nonzero of a sparse matrix: its value and its column. */
  sparseEntry: 12,
  /** A row of a sparse matrix. */
  sparseRow: 8,

  /** A scalar variable, whether declared or auxiliary, or a smooth term. */
  symbol: 360,
  /** An operation that waits to be lowered, and the record that the entries of one array share. */
  placeholder: 450,
  symbolInfo: 190,
  /** What a term, and a guess of where to start, add to their symbol. */
  term: 60,
  guess: 120,
  /** A constant that depends on a param, and what one that depends on the solution adds. */
  traced: 140,
  pullback: 160,
  /** A linear form that shares its ids and its weights with another. */
  shiftedForm: 80,
  /** A linear form that shares its ids with another, and each of its own weights. */
  scaledForm: 130,
  scaledWeight: 8,
  /** A linear form with arrays of its own, and each of its symbols. */
  summedForm: 240,
  summedSymbol: 24,
  /** A form from a block that is kept as an object, and each of its symbols. */
  keptForm: 160,
  keptSymbol: 16,
  /** A row of a block. */
  blockRow: 12,
  /** An operand of a sum of signomials, and each of its monomials. */
  signomial: 100,
  monomial: 60,

  /** A constraint of a convex program with a name of its own, and one that shares its name. */
  constraint: 200,
  row: 60,
  /** A row of G or A, a row of F with its curve, and a nonzero in storage that grows. */
  linearRow: 40,
  termRow: 100,
  coefficient: 30,
  /** The place of one that depends on a param. */
  use: 80,

  /** An entry of the dense matrix of a quadratic form, as a triplet. */
  quadraticEntry: 60,
  /** An entry of that matrix, as products are multiplied out. */
  expandedEntry: 120,
  /** A nonzero and a row of that matrix, through its ordering and its symbolic factorisation. */
  quadraticNonzero: 80,
  quadraticRow: 150,
  /** An entry of a matrix whose eigenvectors are found: three dense copies. */
  eigenEntry: 24,
};

/** Units of work, for one of each. A unit is about one floating-point operation. */
export const WORK = {
  /** Evaluating a node of the syntax tree, and starting a turn of a loop. */
  node: 400,
  turn: 600,
  /** Making an entry of a tensor. */
  entry: 100,
  /** Passing an argument to an atom. */
  argument: 200,
  /** Adding an entry to the total of a tensor. */
  totalTerm: 20,
  /** A term of an entry of a sum or a matrix product, or a nonzero of F in F x. */
  multiplyAdd: 30,
  /** Comparing a symbol of two factors, or multiplying two out. */
  factor: 300,
  /** Merging a symbol into a linear form. */
  mergedSymbol: 50,
  /** Evaluating a smooth term with its two derivatives. */
  curve: 150,
  /** A nonzero of F, in the Hessian of the smooth terms. */
  hessianCoefficient: 60,
  /** Times n^3: the Cholesky factor and the inverse of a matrix of order n. */
  inverse: 3,
  /** Times n^3: the eigenvalues and eigenvectors of a symmetric matrix of order n. */
  eigenvectors: 25,
  /** Times n^2: a step of elimination on a matrix of order n, in twice the precision. */
  wideUpdate: 20,
};
