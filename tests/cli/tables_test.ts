// Tables as people have them, through the command.

import { assert } from "../support/assert.ts";
import { cvxedge, test } from "../support/command.ts";

/** Each model copies its params, so that the values show how the tables were read. */
const MATRIX =
  "param cost[plants, shops], supply[plants] = 1; variable x[plants, shops]; x == cost";
const FOODS =
  "param cost[foods], unit_fat[foods]; variable x[foods], y[foods]; x == cost; y == unit_fat";
const COSTS = { x: { Leeds: { York: 4, Bath: 6 }, Hull: { York: 5, Bath: 3 } } };
const WIDE = "plant,York,Bath\nLeeds,4,6\nHull,5,3\n";
const LONG = "from,to,cost\nLeeds,York,4\nLeeds,Bath,6\nHull,York,5\nHull,Bath,3\n";

function read(model: string, flags: string, a: string, b = "") {
  const args = ["solve", "@m.cvx", "--json", "--by-label", ...flags.split(" ")];
  const { code, out, error } = cvxedge(args, { "m.cvx": model, "a.csv": a, "b.csv": b });
  return { code, error, values: code === 0 ? JSON.parse(out).values : undefined };
}

test("a matrix is read from a wide table, a long one, records, and a table that lies the other way", () => {
  const supply = "plant,supply\nhull ,10\nLEEDS,60\n";
  const tables = [
    WIDE,
    LONG,
    LONG.replace("cost", "km"),
    LONG.replace("cost", "cost,days").replace(/\d$/gm, "$&,1"),
    "shop,Leeds,Hull\nYork,4,5\nBath,6,3\n",
    "town,Leeds,Hull\nYork,4,5\nBath,6,3\n",
    "to,from,cost\nYork,Leeds,4\nBath,Leeds,6\nYork,Hull,5\nBath,Hull,3\n",
    '{"Leeds": {"York": 4, "Bath": 6}, "Hull": {"Bath": 3, "York": 5}}',
  ];
  for (const table of tables) {
    assert.deepEqual(
      read(MATRIX, "--data cost=@a.csv --data supply=@b.csv", table, supply).values,
      COSTS,
      table,
    );
  }
  assert.deepEqual(read(MATRIX, "--data @a.csv", LONG).values, COSTS);
  assert.deepEqual(read(MATRIX, "--data @a.csv", tables[6]).values, COSTS);
  assert.match(read(MATRIX, "--data cost=@a.csv", tables[4]).error, /transposed/);
});

test("one table fills every param that has a column, and passes over the rest", () => {
  const expected = { x: { bread: 2, milk: 3.5 }, y: { bread: 1, milk: 5 } };
  const table = "food,Cost,sold,Unit fat,note\nbread,2,n/a,1,\nmilk,3.5,7,5,new\n";
  for (
    const flags of [
      "--data @a.csv",
      "--data foods=@a.csv",
      "--data cost=@a.csv --data unit_fat=@a.csv",
    ]
  ) {
    assert.deepEqual(read(FOODS, flags, table).values, expected, flags);
  }
  assert.deepEqual(
    read(FOODS, "--data @a.csv", ",bread,milk\ncost,2,3.5\nunit_fat,1,5\n").values,
    expected,
  );
  const dated = "added,food,cost,unit_fat\n2024-01-15,bread,2,1\n2024-02-20,milk,3.5,5\n";
  assert.deepEqual(read(FOODS, "--data @a.csv", dated).values, expected);
  const records =
    '[{"name":"bread","cost":2,"unit_fat":1},{"name":"milk","cost":3.5,"unit_fat":5}]';
  assert.deepEqual(read(FOODS, "--data @a.csv", records).values, expected);

  // Ids that no param asks for still line two tables up.
  const { values } = read(
    FOODS,
    "--data @a.csv --data @b.csv",
    "id,cost\n7,2\n9,3\n",
    "id,unit_fat\n9,5\n7,1\n",
  );
  assert.deepEqual(values, { x: { 7: 2, 9: 3 }, y: { 7: 1, 9: 5 } });
});

test("a column of labels fills a param that is in a size", () => {
  const model = `param supply[nodes], from[links] in nodes, to[links] in nodes
    variable x[links]; x == supply[from] - supply[to]`;
  const cases = [
    ["town,supply\nAsh,5\nElm,1\n", "from,to\nElm,Ash\nAsh,Elm\n"],
    ["id,supply\n2,5\n1,1\n", "from,to\n1,2\n2,1\n"],
    ["supply\n5\n1\n", "from,to\n1,0\n0,1\n"],
  ];
  for (const [nodes, links] of cases) {
    assert.deepEqual(read(model, "--data @a.csv --data @b.csv", nodes, links).values, {
      x: [-4, 4],
    }, links);
  }
});

test("a leading column of ids or dates stays data, with a warning, until it is marked", () => {
  const ids = "plant,York,Bath\n101,4,6\n102,5,3\n";
  const plain = read(MATRIX, "--data cost=@a.csv", ids);
  assert.match(plain.error, /looks like ids; .* --label-column plant/);
  assert.deepEqual(plain.values.x[0], { plant: 101, York: 4, Bath: 6 });
  assert.deepEqual(
    read(MATRIX, "--data cost=@a.csv --label-column cost=Plant", ids).values.x[101],
    COSTS.x.Leeds,
  );
  assert.match(
    read(MATRIX, "--data cost=@a.csv", "20240102,1.5\n20240103,2\n").error,
    /dates; .* --label-column 1/,
  );

  const long = "a,b,cost\n1,1,4\n1,2,6\n2,1,5\n2,2,3\n";
  assert.match(read(MATRIX, "--data cost=@a.csv", long).error, /--label-column a --label-column b/);
  const marked = read(MATRIX, "--data cost=@a.csv --label-column a --label-column b", long);
  assert.deepEqual(marked.values.x, { 1: { 1: 4, 2: 6 }, 2: { 1: 5, 2: 3 } });
});

test("what would be misread is refused, with its cause", () => {
  const both = "--data cost=@a.csv --data supply=@b.csv";
  const faults: [ReturnType<typeof read>, RegExp][] = [
    [
      read(MATRIX, both, WIDE, "plant,supply\nHull,10\nLeeds.,60\n"),
      /"Leeds\.", .* did you mean "Leeds"/,
    ],
    [
      read(MATRIX, "--data cost=@a.csv", LONG.replace("Hull,Bath,3\n", "")),
      /no entry for "Hull", "Bath"/,
    ],
    [read(MATRIX, "--data cost=@a.csv", `${LONG}hull,Bath,1\n`), /two entries for "hull", "Bath"/],
    [
      read(MATRIX, "--data cost=@a.csv", "plant,York,Bath,Total\nLeeds,4,6,10\n"),
      /"Total" looks like a total/,
    ],
    [read(MATRIX, "--data cost=@a.csv --label-column site", WIDE), /"site", which heads no column/],
    [
      read(FOODS, "--data @a.csv", WIDE),
      /no column for "cost" or "unit_fat"; its headings are "plant"/,
    ],
    [read(FOODS, "--data cost=@a.csv", WIDE), /no column for "cost"/],
    [
      read(FOODS, "--data @a.csv", "food,cost,unit_fat\nbread,free,1\nmilk,3,5\n"),
      /line 2, column 2: "free"/,
    ],
    [read(FOODS, "--data @a.csv --data @b.csv", "cost\n1\n2\n", "cost\n1\n2\n"), /in two files/],
  ];
  for (const [{ code, error }, message] of faults) {
    assert.equal(code, 2, `${message}`);
    assert.match(error, message);
  }
});

test("--maximize and --minimize set the sense of another tool's file", () => {
  const files = { "p.lp": "Minimize\n x\nBounds\n 1 <= x <= 4\nEnd\n", "m.cvx": "variable x" };
  assert.match(cvxedge(["solve", "@p.lp", "--maximize"], files).out, /^optimal, objective 4\n/);
  assert.match(cvxedge(["solve", "@m.cvx", "--maximize"], files).error, /for other tools' files/);
});

test("the types of a model take its data with no cast, and refuse a misspelt name", async () => {
  const source = `param cost[foods], rate[foods, days] = 0, at[foods] in days = 0, need, λ = 1
    variable x[foods], t; symmetric S[2]`;
  const program = `${cvxedge(["types", "@m.cvx"], { "m.cvx": source }).out}
    import { compile } from "@cvxedge/solver";
    interface Food { name: string; cost: number }
    declare const foods: Food[];
    const model = compile<Params, Values>("");
    const { x, S, t } = model.solve({ foods, need: 1 }).values;
    export const sum: number = x[0] + S[0][1] + t +
      model.solve({ foods: [{ name: "rice", cost: 1 }], need: 1 }, { byLabel: true }).values.x.rice +
      model.prepare({ cost: new Map([["rice", 1]]), rate: [[1]], at: ["Monday"] }).solve({ λ: 2 }).values.t +
      compile("").solve({ foods }, { byLabel: true }).values.servings.beans;
    // @ts-expect-error: there is no such param
    model.solve({ foods, need: 1, neeed: 1 });
    // @ts-expect-error: there is no such variable
    model.solve({ foods, need: 1 }).values.y;
    // @ts-expect-error: a field is misspelt
    model.solve({ foods: [{ name: "rice", cots: 1 }], need: 1 });
    // @ts-expect-error: a param is missing
    model.solve({ foods });`;
  const file = await Deno.makeTempFile({ suffix: ".ts" });
  try {
    await Deno.writeTextFile(file, program);
    const args = ["check", "--config", `${import.meta.dirname}/../../deno.json`, file];
    const { success, stderr } = await new Deno.Command(Deno.execPath(), { args }).output();
    assert.ok(success, new TextDecoder().decode(stderr));
  } finally {
    await Deno.remove(file);
  }
});

test("labels that look like numbers are found in any column, and line the tables up", () => {
  const expected = (a: string, b: string) => ({ x: { [a]: 2, [b]: 1 }, y: { [a]: 7, [b]: 3 } });
  for (
    const [a, b, title] of [["5Y", "2Y", "term"], ["NA", "EU", "zone"], ["102", "101", "food"]]
  ) {
    const fat = `${title},unit_fat\n${b},3\n${a},7\n`;
    for (
      const cost of [`cost,${title}\n2,${a}\n1,${b}\n`, `id,${title},cost\n1,${a},2\n2,${b},1\n`]
    ) {
      assert.deepEqual(
        read(FOODS, "--data @a.csv --data @b.csv", cost, fat).values,
        expected(a, b),
        cost,
      );
    }
  }
});

test("a long table may have numbers for labels, under the name of their size", () => {
  const table = "plant,shop,cost\nA,1,4\nA,2,5\nB,1,6\nB,2,3\n";
  for (const flags of ["--data @a.csv", "--data cost=@a.csv"]) {
    assert.deepEqual(read(MATRIX, flags, table).values.x, { A: { 1: 4, 2: 5 }, B: { 1: 6, 2: 3 } });
    assert.match(read(MATRIX, flags, table.replace("shop", "week")).error, /--label-column/);
  }
  const twoColumns = LONG.replace("cost", "km,price").replace(/\d$/gm, "$&,1");
  assert.match(read(MATRIX, "--data cost=@a.csv", twoColumns).error, /head its column "cost"/);
});

test("an empty cell takes its param's default, and another param's column gets a warning", () => {
  const model = FOODS.replace("unit_fat[foods]", "unit_fat[foods] = 9");
  const table = "food,cost,unit_fat\nbread,2,\nmilk,3,5\n";
  assert.deepEqual(read(model, "--data @a.csv", table).values.y, { bread: 9, milk: 5 });
  const { error } = read(model, "--data cost=@a.csv", "food,unit_fat\nbread,1\nmilk,5\n");
  assert.match(error, /"unit_fat" fills cost/);
});

test("ids in a table pick by id", () => {
  const model = "param site[jobs] in sites, price[sites]; variable x[jobs]; x == price[site]";
  const tables = ["job,site\na,1\nb,2\n", "site,price\n1,10\n2,20\n3,300\n"] as const;
  const { values } = read(model, "--data jobs=@a.csv --data sites=@b.csv", ...tables);
  assert.deepEqual(values.x, { a: 10, b: 20 });
});
