// The readers of other tools' files, with what they take, return and throw.

import { type ConeData, type ModelResult, solve } from "@cvxedge/solver";
import { type FileProblem, readCbf, readLp, readMps, readSdpa } from "@cvxedge/solver/formats";

const LP = `Maximize
 profit: 3 tables + 2 chairs
Subject To
 wood: 2 tables + chairs <= 10
Bounds
 chairs <= 4
End`;

// A negative upper bound takes the lower one away, with a warning.
const MPS = `NAME
ROWS
 N cost
 G floor
COLUMNS
 x cost 1 floor 1
RHS
 rhs floor -5
BOUNDS
 UP bnd x -1
ENDATA
`;

// Each is: minimize 3 x subject to x >= 2.
const CBF = "VER\n1\nOBJSENSE\nMIN\nVAR\n1 1\nF 1\nCON\n1 1\nL+ 1\n" +
  "OBJACOORD\n1\n0 3\nACOORD\n1\n0 0 1\nBCOORD\n1\n0 -2\n";
const SDPA = "1\n1\n1\n3\n0 1 1 1 2\n1 1 1 1 1\n";

function throwsSyntaxError(read: () => FileProblem): boolean {
  try {
    read();
    return false;
  } catch (error) {
    return error instanceof SyntaxError;
  }
}

export function run() {
  const file: FileProblem = readLp(LP);
  const result: ModelResult = file.solve({ reltol: 1e-7 });
  const saved: ConeData = JSON.parse(JSON.stringify(file.problem));
  const warnings: readonly string[] = readMps(MPS).warnings;
  const others = [
    readLp(new TextEncoder().encode(LP.replaceAll("\n", "\r\n"))),
    readMps(MPS),
    readCbf(CBF),
    readSdpa(SDPA),
  ];
  return {
    result,
    standardForm: { kind: saved.kind, objective: solve(saved).primalObjective },
    warns: warnings.length > 0,
    others: others.map((each) => each.solve()).map(({ objective, values }) => (
      { objective, values }
    )),
    refused: [
      () => readLp(LP.replace("End", "General\n tables\nEnd")),
      () => readLp(LP.replace("End", "")),
      () => readMps(MPS.replace("UP bnd x -1", "SC bnd x 3")),
      () => readMps(MPS.replace("ENDATA", "")),
      () => readCbf(CBF.replace("CON\n", "INT\n1\n0\nCON\n")),
      () => readSdpa("1\n1\n"),
    ].map(throwsSyntaxError),
  };
}

const workshop = { objective: 17, values: { tables: 3, chairs: 4 } };
const atTwo = { objective: 6, values: { x: [2] } };
export const known = {
  result: { ...workshop, duals: { wood: 1.5 } },
  standardForm: { kind: "cone", objective: -17 },
  warns: true,
  others: [workshop, { objective: -5, values: { x: -5 } }, atTwo, atTwo],
  refused: Array(6).fill(true),
};
