import { Buffer } from "node:buffer";
import { gzipSync } from "node:zlib";
import { cvxedge, test } from "../support/command.ts";
import { LP, SDPA } from "../support/problem_files.ts";
import { assert, assertClose } from "../support/assert.ts";

const ROOT = `${import.meta.dirname}/../..`;
const BOX = `${ROOT}/examples/box.cvx`;

test("the report shows the objective, the variables, what binds and what matters", () => {
  const { code, out, error } = cvxedge(["solve", BOX]);
  assert.deepEqual([code, error], [0, ""]);
  assert.match(
    out,
    /^optimal, objective 192\.45\n[^]* {2}h +2\.8867[^]*Binding[^]*walls +2\.887[^]*matter most.*\n +wall +100 +2\.887 +\+1\.500%/,
  );
});

test("--json prints the result alone, and progress goes to standard error", () => {
  const files = { "box.json.gz": gzipSync(Deno.readFileSync(`${ROOT}/examples/box.json`)) };
  const { out, error } = cvxedge(["solve", "@box.json.gz", "--json", "--progress"], files);
  const { primalObjective, iterations } = JSON.parse(out);
  assertClose(Math.exp(-primalObjective), 192.45009);
  assert.equal(error.trim().split("\n").length, iterations + 2);
});

test("the exit code tells the status", () => {
  const codes = ["x >= 1", "2 <= x <= 1", "x <= 1"].map((constraint) =>
    cvxedge(["solve", "@m.cvx"], { "m.cvx": `variable x; minimize x; ${constraint}` }).code
  );
  assert.deepEqual([...codes, cvxedge(["solve", BOX, "--maxiters", "1"]).code], [0, 3, 4, 1]);
});

test("--set and --data fill params from any kind of file", () => {
  const files = {
    "m.cvx": Buffer.from(
      "\ufeffparam A[m, n], b[m], c[n], ρ\r\nvariable x[n]\r\nminimize c @ x + ρ\r\nA @ x ≥ b",
      "utf16le",
    ),
    "A.csv": "Costs\nrow;u;v\none;0,5;0\ntwo;0;2\n;;\n",
    "b.json": "[1, 4]",
    "c.csv": "cost\n1\n10\n",
    "rho.csv": "rho\n-2\n",
  };
  for (
    const last of [["--data", "c=@c.csv", "--data=ρ=@rho.csv"], [
      "--set",
      "c=[1,10]",
      "--set",
      "ρ=−2",
    ]]
  ) {
    assertClose(
      JSON.parse(
        cvxedge(
          ["solve", "@m.cvx", "--json", "--data", "A=@A.csv", "--data", "b=@b.json", ...last],
          files,
        ).out,
      ).objective,
      20,
    );
  }
});

test("check reports the class and size", () => {
  assert.match(cvxedge(["check", BOX]).out, /^geometric program: 3 variables, 6 constraints\n/);
  assert.equal(
    JSON.parse(cvxedge(["check", `${ROOT}/examples/box.json`, "--json"]).out).class,
    "geometric",
  );
});

test("a sweep goes on past a value at which the model means nothing", () => {
  const { code, out, error } = cvxedge(["solve", BOX, "--sweep", "wall=0:200:3"]);
  assert.equal(code, 2);
  assert.match(out, /\n0,invalid,,,,\n100,optimal,192\.45.*\n200,optimal/);
  assert.match(error, /^At wall = 0: .* not positive/);
});

test("the report says what it took from a table", () => {
  const files = {
    "m.cvx": "param d[n]; variable x[n]; minimize sum(x); x >= d",
    "d.csv": "Demand\n,d\n0,2.5\n1,3\n",
  };
  const { out } = cvxedge(["solve", "@m.cvx", "--data", "d=@d.csv"], files);
  assert.match(out, /objective 5\.5\n[^]*d +2 by 1, from line 3, without the labels in column 1/);
});

test("--sweep prints CSV, with a row for each value whatever its status", () => {
  const files = { "m.cvx": "param cap; variable X[1, 2]; maximize sum(X); 0 <= X <= cap" };
  const { code, out } = cvxedge(["solve", "@m.cvx", "--sweep", "cap=-1:3:3"], files);
  const [heading, first, ...others] = out.trim().split("\n");
  assert.deepEqual([code, heading, first], [
    0,
    'cap,status,objective,"X[0, 0]","X[0, 1]"',
    "-1,infeasible,,,",
  ]);
  assertClose(others.map((row) => row.replace(",optimal", "").split(",").map(Number)), [[
    1,
    2,
    1,
    1,
  ], [3, 6, 3, 3]]);
});

test("a user's mistake gets exit code 2 and a message", () => {
  const files = {
    "bad.json": '{"kind": "gp",\n}',
    "bad.cvx": "variable x\nminimize \x1b[2J",
    "gap.csv": "1,,2",
    "cut.gz": gzipSync("variable x").subarray(0, 15),
    "null.json": "null",
  };
  const mistakes: [string[], RegExp][] = [
    [[], /must start with "solve", "check" or "types"/],
    [["solve"], /needs a file/],
    [["solve", BOX, "--maxiter", "3"], /did you mean "--maxiters"/],
    [["solve", BOX, "--abstol"], /--abstol needs a value/],
    [["solve", BOX, "--abstol", "tiny"], /--abstol is "tiny" but must be a number/],
    [["solve", BOX, "--set", "wall="], /must be a number/],
    [["solve", BOX, "--set", "wal=1"], /did you mean "wall"/],
    [["solve", BOX, "--sweep", "wall=1:2"], /FROM:TO:COUNT/],
    [
      ["solve", BOX, "--data", "wall=@gap.csv"],
      /gap\.csv: .* line 1, column 2: this cell is empty/,
    ],
    [["solve", "@none.cvx"], /none\.cvx: .* no such file/],
    [["solve", "@"], /it is a folder/],
    [["solve", "@cut.gz"], /Cannot read the file/],
    [["solve", "@null.json"], /must be an object/],
    [["solve", "@bad.json"], /bad\.json: .* line 2, column 1/],
    [["solve", "@bad.cvx"], /line 2, column 10: .*\n {2}minimize \ufffd\[2J\n {11}\^\n$/],
  ];
  for (const [args, message] of mistakes) {
    const { code, out, error } = cvxedge(args, files);
    assert.deepEqual([code, out], [2, ""]);
    assert.match(error, message);
  }
});

test("--help names every option, and --version is the packages'", () => {
  assert.match(
    cvxedge(["--help"]).out,
    /--progress[^]*--maxiters[^]*--abstol[^]*--reltol[^]*--feastol[^]*--refinement/,
  );
  for (const name of ["deno.json", "package.json"]) {
    assert.equal(
      cvxedge(["--version"]).out,
      `${JSON.parse(Deno.readTextFileSync(`${ROOT}/${name}`)).version}\n`,
    );
  }
});

test("the process reads standard input and survives a closed pipe", async () => {
  for (const closesEarly of [false, true]) {
    const args = ["run", "--allow-read", `${ROOT}/cli.ts`, "solve", "-", "--json"];
    const child = new Deno.Command(Deno.execPath(), {
      args,
      stdin: "piped",
      stdout: "piped",
      stderr: "piped",
    }).spawn();
    if (closesEarly) await child.stdout.cancel();
    await new Blob(["variable x[9000]; minimize sumsq(x - 1/3)"]).stream().pipeTo(child.stdin);
    const [out, error] = await Promise.all([
      closesEarly ? "" : new Response(child.stdout).text(),
      new Response(child.stderr).text(),
    ]);
    assert.deepEqual([(await child.status).code, error], [0, ""]);
    if (!closesEarly) assert.equal(JSON.parse(out).values.x.length, 9000);
  }
});

const SHOP =
  "param gain[goods], stock[goods]; nonnegative sold[goods]; maximize gain @ sold; shelf: sold <= stock";
const SHOP_FLAGS = ["solve", "@m.cvx", "--data", "gain=@gain.csv", "--data", "stock=@stock.csv"];

test("the portfolio is reported by asset", () => {
  const { out } = cvxedge([
    "solve",
    `${ROOT}/examples/portfolio.cvx`,
    "--data",
    `returns=${ROOT}/examples/returns.csv`,
  ]);
  assert.match(
    out,
    /share\[large caps\] +0\.\d+\n[^]*share\[gold\] +0[^]*Expressions[^]*deviation +0\.02\n/,
  );
});

test("tables are lined up by label, and labels that differ are told", () => {
  const files = { "m.cvx": SHOP, "gain.csv": "tin,1\noil,10\n", "stock.csv": "oil,tin\n2,3\n" };
  const { out, error } = cvxedge([...SHOP_FLAGS, "--gradients", "stock"], files);
  assert.match(
    out,
    /objective 23\n[^]*sold\[tin\] +3\n[^]*10 at most, at \[oil\][^]*stock\[oil\] +10\n/,
  );
  assert.doesNotMatch(error, /differently/);

  const other = cvxedge([...SHOP_FLAGS, "--json"], { ...files, "stock.csv": "tin,zinc\n2,3\n" });
  assertClose(JSON.parse(other.out).objective, 32);
  assert.match(other.error, /stock and gain label goods differently.*"zinc" for "oil"/);
});

test("a sweep can be spaced geometrically, and can go by label", () => {
  const files = {
    "m.cvx": "param a, c[n]; variable x[n]; minimize sumsq(x - a*c)",
    "c.csv": "tin,1\noil,2\n",
  };
  const sweep = (range: string) =>
    cvxedge(["solve", "@m.cvx", "--data", "c=@c.csv", "--labels", "--sweep", `a=${range}`], files);
  const lines = sweep("0.001:10:5:log").out.trim().split("\n");
  assert.equal(lines[0], "a,status,objective,x[tin],x[oil]");
  assert.deepEqual(lines.slice(1).map((line) => line.split(",")[0]), [
    "0.001",
    "0.01",
    "0.1",
    "1",
    "10",
  ]);
  assert.equal(sweep("0:1:3:log").code, 2);
});

test("another tool's file is told by its extension, or by --format", () => {
  const files = {
    "a.LP.gz": gzipSync(LP),
    "b.txt": SDPA,
    "c.lp": LP.replace("Generals", "Generals\n z"),
  };
  assert.match(
    cvxedge(["solve", "@a.LP.gz"], files).out,
    /^optimal[^]* {2}w +-[^]*Binding[^]*link/,
  );
  assert.match(cvxedge(["check", "@a.LP.gz"], files).out, /^quadratic program: 4 variables/);
  assertClose(
    JSON.parse(cvxedge(["solve", "@b.txt", "--format", "dat-s", "--json"], files).out).objective,
    4,
    1e-5,
  );
  const { code, error } = cvxedge(["solve", "@c.lp"], files);
  assert.equal(code, 2);
  assert.match(error, /c\.lp: Cannot read the LP file at line 16: "z" is integer/);
});

test("what a table leaves out or in doubt goes to standard error, and --heading settles it", () => {
  const files = {
    "m.cvx": "param A[m, n]; variable x; minimize (x - sum(A))^2",
    "a.csv": "0,1,2\n10,20,30\n",
    "b.csv": Buffer.from("name,price\ncafé,£12\n", "latin1"),
  };
  function solved(...flags: string[]) {
    const { out, error } = cvxedge(["solve", "@m.cvx", "--json", ...flags], files);
    return [Math.round(JSON.parse(out).values.x), error.replace(/^.*\.csv: /gm, "")] as const;
  }
  assert.match(solved("--data", "A=@a.csv").join(), /^63,Line 1 .* pandas/);
  assert.deepEqual(solved("--data", "A=@a.csv", "--heading", "no"), [63, ""]);
  assert.match(solved("--data", "A=@a.csv", "--heading", "A=yes").join(), /^60,Left out .* line 1/);
  assert.match(
    solved("--data", "A=@b.csv").join(),
    /^12,.*Windows-1252\n.*column 1 \(labels, "café"\)/,
  );
  assert.match(cvxedge(["solve", "@m.cvx", "--heading", "B=yes"], files).error, /no --data/);
});
