export const VERSION = "0.1.0";

export const HELP = `cvxedge ${VERSION}: solves convex and geometric programs

Usage
  cvxedge solve FILE [flags]   solve a .cvx model, a .json problem, or an .mps, .qps, .lp,
                               .cbf, .dat-s or .sdpa file; any may be gzipped
  cvxedge check FILE [flags]   report its class and size without solving
  cvxedge types FILE           print the TypeScript types of a model's params and values
  FILE may be - for standard input, with --format EXTENSION for another tool's file.

Params of a model
  --set NAME=VALUE             a number, or JSON
  --data FILE                  a CSV or JSON file, for every param that it has a column for
  --data NAME=FILE             the same for one param, or for those over one size
  --label-column [NAME=]HEADING
                               a column of numbers, such as ids, that holds labels
  --decimal point|comma        the decimal mark, when a CSV file leaves it in doubt
  --heading [NAME=]yes|no      whether the first row of a CSV file is a heading
  --sweep NAME=FROM:TO:COUNT   solve for evenly spaced values, and print CSV; add :log for
                               geometric spacing

Other tools' files
  --maximize, --minimize       in place of the file's own sense

Output
  --json                       print the result alone, as JSON
  --by-label                   in that JSON, objects by label in place of arrays
  --gradients NAME,...         differentiate the objective by these array params
  --labels                     name the columns of a sweep by label, not by index
  --progress                   print the iteration table on standard error
  -h, --help                   print this text
  -V, --version                print the version

Solver
  --maxiters N                 the most iterations (100)
  --time-limit SECONDS         end each solve with its best iterate after so long
  --abstol X, --reltol X       tolerances on the gap (1e-7, 1e-6)
  --feastol X                  tolerance on the residuals (1e-7)
  --refinement N               refinement steps for each KKT solve (as needed)
  --shorten-conflict yes|no    solve again to name fewer constraints in a conflict (yes)

Exit codes
  0 optimal, 1 unknown, 2 bad usage, input or output, 3 infeasible, 4 unbounded
`;
