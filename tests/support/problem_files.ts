// Small problems in other tools' formats.

/** What FREE_MPS, FIXED_MPS and LP all say. */
export const AS_MODEL = `variable x, y, z, w
maximize 3*x + 2*y - z + w + 10 - (2*x^2 + 2*x*y + 2*y^2)/2
cap: x + y + w <= 1
need: y + z >= 3
link: x - w == 2
band: -1 <= y - x <= 0.5
0 <= x <= 4
y <= 9
z >= -5`;

export const FREE_MPS = `* A comment
NAME sample
OBJSENSE
    MAX
ROWS
 N gain
 N unused
 L cap
 G need
 E link
 E band
COLUMNS
 x gain 3 cap 1
 x link 1 band -1
 y gain 2 cap 1
 y need 1 band 1
 z gain -1 need 1
 w gain 1 cap 1
 w link -1 unused 7
RHS
 rhs gain -10 cap 1
 rhs need 3 link 2
 rhs band 0.5
RANGES
 rng band -1.5
BOUNDS
 UP bnd x 4
 MI bnd y
 UP bnd y 9
 LO bnd z -5
 PL bnd z
 FR bnd w
QUADOBJ
 x x -2
 x y -1
 y y -2
ENDATA
`;

const card = (...fields: string[]) =>
  " " + fields.map((field, k) => field.padEnd([3, 10, 10, 15, 10, 12][k])).join("").trimEnd();

/** The same in fixed columns, with spaces in the names "my x", "my cap" and "my rhs". */
export const FIXED_MPS = FREE_MPS.split("\n").map((line) => {
  if (!/^ \S/.test(line)) return line;
  const fields = line.trim().split(" ").map((word) => word.replace(/^(x|cap|rhs)$/, "my $1"));
  return /^[A-Z]+$/.test(fields[0]) ? card(...fields) : card("", ...fields);
}).join("\n");

export const MPS_FILES = [FREE_MPS, FIXED_MPS];

export const LP = `\\ A comment
Maximize
 gain: 3 x + 2y - z + w + 10
   - [ 2 x ^ 2 + 2 x * y + 2 y^2 ] / 2
Subject To
 cap: x + y + w <= 1
 need: y + z >= 3
 link: x - w = 2
 band: -1 <= y - x <= 0.5
Bounds
 x <= 4
 -inf <= y <= 9
 z >= -5
 w free
Generals
End
`;

/** minimize x0 subject to x in a cone of three entries, x1 = a and x2 = b. */
export const overCone = (cone: string, a: number, b: number, before = "") =>
  `VER\n3\n\n${before}OBJSENSE\nMIN\n\nVAR\n3 1\n${cone} 3\n\nCON\n2 1\nL= 2\n\nOBJACOORD\n1\n0 1\n
ACOORD\n2\n0 1 1\n1 2 1\n\nBCOORD\n2\n0 ${-a}\n1 ${-b}\n`;

/**
 * maximize <C, X> - t + 1 subject to trace X <= 1 and t I - D >> 0, with C = D = [[2, 1], [1, 2]].
 */
export const CBF_MATRICES = `# A comment
VER\n3\nOBJSENSE\nMAX\nPSDVAR\n1\n2\nVAR\n1 1\nF 1\nPSDCON\n1\n2\nCON\n2 2\nF 1\nL- 1
OBJFCOORD\n3\n0 0 0 2\n0 1 0 1\n0 1 1 2\nOBJACOORD\n1\n0 -1\nOBJBCOORD\n1
FCOORD\n2\n1 0 0 0 1\n1 0 1 1 1\nACOORD\n1\n0 0 5\nBCOORD\n1\n1 -1
HCOORD\n2\n0 0 0 0 1\n0 0 1 1 1\nDCOORD\n3\n0 0 0 -2\n0 1 0 -1\n0 1 1 -2
`;

export const powerCones = (keyword: string) => `${keyword}\n1 2\n2\n1\n3\n\n`;

export const CBF_FILES = [
  CBF_MATRICES,
  overCone("@0:POW", 2, 3, powerCones("POWCONES")),
  overCone("EXP", 2, 3),
  overCone("QR", 2, 3),
];

/** minimize x1 + 4 x2 subject to [[x1, 1], [1, x2]] >> 0, x1 >= 0.5 and x2 >= 0.25. */
export const SDPA = `" A comment
* Another
2 = mDIM
2 = nBLOCK
(2, -2) = bLOCKsTRUCT
{1.0, 4.0}
0 1 1 2 -1
0 2 1 1 0.5
0 2 2 2 0.25
1 1 1 1 1
1 2 1 1 1
2 1 2 2 1
2 2 2 2 1
`;
