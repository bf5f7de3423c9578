// Whole problems in files, those of other tools among them.
//
//     mps/, lp/, cbf/, sdpa.ts   each reads its format into a `Statement`
//     statement.ts               collects that, and makes the standard form
//     report.ts                  puts the result back in the file's names

export { LineFault } from "./lines.ts";
export { extensionOf, EXTENSIONS, type ProblemFile, readProblemFile } from "./problem_file.ts";
export { unnamedResult } from "./report.ts";
export type { Sense, Translation } from "./readers.ts";
