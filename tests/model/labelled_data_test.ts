// Params as an application has them: records, objects and maps by label.

import { compile, type Params, solve } from "../../mod.ts";
import { CompiledModel } from "../../src/model/mod.ts";
import { Budget } from "../../src/support/mod.ts";
import { assert } from "../support/assert.ts";
import { range } from "../support/naive.ts";
import { fc, forAll } from "../support/property.ts";

const BY_LABEL = { byLabel: true } as const;

const diet = compile(`param cost[foods], protein[foods], most[foods] = inf
  nonnegative servings[foods]; let spent = cost*servings
  minimize sum(spent); enough: protein @ servings >= 14; limit: servings <= most`);
const foods = [{ name: "rice", cost: 1, protein: 2 }, { name: "beans", cost: 2, protein: 7 }];

Deno.test("records, objects and maps give the same params, and the answer comes by label", () => {
  const forms: Params[] = [
    { foods },
    {
      foods: foods.map(({ name, cost, protein }, id) => ({
        id,
        Cost: cost,
        name,
        note: "",
        protein,
      })),
    },
    { cost: { rice: 1, beans: 2 }, protein: new Map([["Beans ", 7], ["RICE", 2]]) },
    { foods: ["rice", "beans"], cost: [1, 2], protein: foods.toReversed() },
    { foods: foods.map((food) => ({ ...food, cost: 9 })), cost: { beans: 2, rice: 1 } },
  ];
  for (const params of forms) {
    const { values, expressions, duals, gradients } = diet.solve(params, {
      ...BY_LABEL,
      gradients: ["cost"],
    });
    assert.deepEqual([values.servings, expressions.spent, duals.limit, gradients.cost], [
      { rice: 0, beans: 2 },
      { rice: 0, beans: 4 },
      { rice: 0, beans: 0 },
      { rice: 0, beans: 2 },
    ]);
  }
});

Deno.test("what is left out takes the default, and Infinity is no bound", () => {
  const limited = [foods[0], { ...foods[1], most: 1 }];
  const forms: Params[] = [
    { foods: limited },
    { foods, most: { beans: 1 } },
    { foods, most: [Infinity, 1] },
    { foods, most: JSON.parse('["Infinity", 1]') },
  ];
  for (const params of forms) assert.deepEqual(diet.solve(params).values.servings, [3.5, 1]);
  assert.equal(
    compile("param top = inf; positive x; maximize x; x <= top; x <= 2").solve().objective,
    2,
  );
  assert.throws(() => diet.solve({ foods, most: -Infinity }), /held at infinity/);
  assert.throws(() => diet.solve({ foods, cost: Infinity }), /only a bound may be infinite/);
});

const copy = compile("param cost[plants, shops]; variable x[plants, shops]; x == cost");
const routes = [["Leeds", "York", 4], ["Leeds", "Bath", 6], ["Hull", "York", 5], [
  "Hull",
  "Bath",
  3,
]]
  .map(([from, to, cost]) => ({ from, to, cost }));
const COSTS = { Leeds: { York: 4, Bath: 6 }, Hull: { York: 5, Bath: 3 } };

Deno.test("a matrix is given as records of its entries, or by label, whichever way round", () => {
  const turned = routes.map(({ from, to, cost }) => ({ to, from, km: cost }));
  const forms: Params[] = [
    { cost: routes },
    { cost: COSTS },
    { cost: turned, plants: ["Leeds", "Hull"] },
    { cost: routes.map(({ from, to, cost }) => ({ shop: to, plant: from, cost })) },
    { plants: Object.entries(COSTS).map(([name, cost]) => ({ name, cost })) },
    {
      plants: [{ name: "Leeds", cost: [4, 6] }, { name: "Hull", cost: [5, 3] }],
      shops: ["York", "Bath"],
    },
  ];
  for (const params of forms) assert.deepEqual(copy.solve(params, BY_LABEL).values.x, COSTS);

  for (const [fallback, value] of [["0", 0], ["9", 9], ["2*base", 14]]) {
    const model = compile(
      `param base = 7, cost[plants, shops] = ${fallback}; variable x[plants, shops]; x == cost`,
    );
    assert.deepEqual(model.solve({ cost: routes.slice(0, 3) }).values.x, [[4, 6], [5, value]]);
  }
});

Deno.test("a missing field, an unknown label or a repeated pair names its record and its field", () => {
  const faults: [() => unknown, RegExp][] = [
    [
      () => diet.solve({ foods: [foods[0], { name: "beans", cost: 2 }] }),
      /the field "protein" of foods\[1\] is missing/,
    ],
    [
      () => diet.solve({ foods: [{ name: "rice", cost: 1, protien: 2 }] }),
      /foods\[0\] has no field "protein".*"protien"/,
    ],
    [
      () => diet.solve({ foods: [{ ...foods[0], cost: "1" }] }),
      /"cost" of foods\[0\] is the string "1"/,
    ],
    [() => diet.solve({ foods: [foods[0], null] }), /foods\[1\] is null/],
    [
      () => diet.solve({ foods: [foods[0], foods[0]] }),
      /"name" labels both foods\[0\] and foods\[1\]/,
    ],
    [
      () => diet.solve({ foods, most: { bean: 1 } }),
      /"bean", which is not a label of foods; did you mean "beans"/,
    ],
    [() => diet.solve({ foods, cost: { rice: 1 } }), /cost has no entry for "beans"/],
    [() => diet.solve({ foods: [{ cost: 1, protein: 2 }], most: { rice: 1 } }), /no field of text/],
    [
      () => diet.solve({ cost: [1, 2], protein: [2, 7], most: { beans: 1 } }),
      /nothing gives their order/,
    ],
    [() => copy.solve({ cost: routes.slice(0, 3) }), /no entry for "Hull", "Bath"/],
    [
      () => copy.solve({ cost: [...routes, routes[1]] }),
      /"Leeds", "Bath", in cost\[1\] and cost\[4\]/,
    ],
    [
      () => copy.solve({ cost: routes, plants: ["Leeds"] }),
      /the field "from" of cost\[2\] has "Hull"/,
    ],
    [() => copy.solve({ cost: [{ from: "a", cost: 1 }] }), /must have 2 labels/],
    [() => copy.solve({ cost: [[1], [2]], plants: ["a", "a"] }, BY_LABEL), /plants has "a" twice/],
  ];
  for (const [fault, message] of faults) assert.throws(fault, { name: "TypeError", message });
});

const NETWORK = `param supply[nodes], from[links] in nodes, to[links] in nodes, cost[links]
  nonnegative flow[links]; minimize cost @ flow
  balance: sum(flow[e] for e in links if from[e] == v) - sum(flow[e] for e in links if to[e] == v) == supply[v] for v in nodes`;

Deno.test("a loop runs over a size, a param holds its labels, and a subscript picks by label", () => {
  const links = [["Ash", "Oak", 9], ["Ash", "Elm", 3], ["Elm", "Oak", 4]].map((
    [from, to, cost],
  ) => ({ from, to, cost }));
  const params = { links, supply: { Ash: 5, Elm: 0, Oak: -5 } };
  const network = compile(NETWORK);
  const { objective, duals } = network.solve(params, BY_LABEL);
  assert.deepEqual([objective, Object.keys(duals.balance)], [35, ["Ash", "Elm", "Oak"]]);
  assert.equal(network.solve({ ...params, from: [0, 0, 1] }).objective, 35);
  assert.throws(
    () => network.solve({ ...params, from: [0, 0, 3] }),
    /from\[2\] is 3 but must be a label of nodes/,
  );
  assert.throws(() => network.solve({ ...params, to: ["Oak", "Elm", "Yew"] }), /to\[2\] has "Yew"/);
  assert.equal(
    compile(`${NETWORK}; flow[e] <= 1 for e in links if to[e] == "Elm"`).solve(params).objective,
    43,
  );

  const picky = compile(`param cap[foods] = 5; variable x[foods]; maximize sum(x)
    x[f] <= cap[f] for f in foods if f != "#1 rice"; x["#1 rice"] <= 1; sum(x[["beans", "oats"]]) <= 7`);
  assert.equal(picky.solve({ foods: ["beans", "#1 rice", "oats", "rye"] }).objective, 13);
  assert.throws(
    () => picky.solve({ foods: ["beans", "#1 rise"] }),
    /not a label of foods; did you mean "#1 rise"/,
  );
  assert.throws(() => picky.solve({ cap: [1, 2] }), /the data gives foods none/);
});

Deno.test("any text is a plain label", () => {
  const label = fc.oneof(
    fc.constantFrom("__proto__", "constructor", "=1+1", "<b>", "rows", "0", ""),
    fc.string(),
  );
  const source = "param c[items]; variable x[items]; fixed: x == c";
  forAll(fc.uniqueArray(label, { minLength: 1, maxLength: 6 }), 200, (labels) => {
    const c = Object.fromEntries(labels.map((key, k) => [key, k]));
    const items = labels.map((name, k) => ({ name, c: k }));
    for (const params of [{ c }, { items }, JSON.parse(JSON.stringify({ c }))]) {
      const { values } = solve({ kind: "model", source, params }, BY_LABEL);
      assert.deepEqual(values.x, c);
    }
  });
});

Deno.test("a prepared model takes new labels, and keeps its own copy of the records", () => {
  const own = structuredClone(foods);
  const prepared = diet.prepare({ foods: own }, BY_LABEL);
  own[1].cost = 100;
  assert.equal(prepared.solve().objective, 4);
  assert.deepEqual(prepared.solve({ cost: { beans: 8, rice: 1 } }).values.servings, {
    rice: 7,
    beans: 0,
  });
  assert.throws(
    () => prepared.solve({ foods: [{ name: "tofu", cost: 1, protein: 14 }] }),
    /not a label/,
  );
  const next = prepared.solve({ foods: [{ name: "tofu", cost: 1, protein: 14 }], cost: undefined });
  assert.deepEqual(next.values.servings, { tofu: 1 });
  assert.equal(diet.solve({ foods }, { start: diet.solve({ foods }, BY_LABEL) }).iterations, 0);
});

Deno.test("100,000 records bind in memory in proportion to their number", () => {
  const model = new CompiledModel(
    "param A[rows, cols] = 0; variable x[cols]; A @ x <= 1",
    new Budget(),
  );
  const [small, large] = [10_000, 100_000].map((count) => {
    const A = range(count).map((k) => ({
      row: `r${k >> 1}`,
      col: `c${(k * 7) % (count / 4)}`,
      A: 1,
    }));
    const budget = new Budget();
    assert.equal(model.summarize({ A }, budget).variables, count / 4);
    return budget;
  });
  assert.ok(large.memory < 10.5 * small.memory && large.work < 10.5 * small.work);
});

Deno.test("a field may be a getter, or be spelt otherwise in a later record", () => {
  const model = compile(`param gain[foods], cap[foods] = inf; nonnegative x[foods]
    maximize gain @ x; x <= cap; sum(x) <= 10`);
  class Food {
    constructor(readonly name: string, readonly gain: number) {}
    get cap() {
      return 1;
    }
  }
  class Fruit extends Food {}
  assert.equal(model.solve({ foods: [new Food("a", 1), new Fruit("b", 2)] }).objective, 3);
  const foods = [{ name: "a", gain: 1, cap: 1 }, { name: "b", gain: 2, Cap: 1 }];
  assert.equal(model.solve({ foods }).objective, 3);
  assert.throws(() => model.solve({ foods: [] }), /"foods" is an empty list/);
});

Deno.test("where the labels are ids, a number picks by id and not by position", () => {
  const model = compile(`param site[jobs] in sites, home in sites, price[sites]; variable x
    minimize x; x >= sum(price[site[j]] for j in jobs) + price[home]/10`);
  const price = new Map([[1, 10], [2, 20], [3, 300]]);
  const forms = [{ jobs: [{ site: 1 }, { site: 2 }] }, { site: [1, 2] }, {
    site: Float64Array.of(1, 2),
  }];
  for (const form of forms) assert.equal(model.solve({ ...form, price, home: 1 }).objective, 31);
  assert.throws(() => model.solve({ site: [0], price, home: 1 }), /"0", which is not a label/);
  assert.equal(model.solve({ site: [1, 2], price: [10, 20, 300], home: 1 }).objective, 322);
});

Deno.test("a prepared model keeps an array with its labels when an object comes in a new order", () => {
  const prepared = compile("param gain[f], cap[f]; nonnegative x[f]; maximize gain @ x; x <= cap")
    .prepare({ gain: { a: 1, b: 2 }, cap: [1, 100] }, { byLabel: true });
  for (const gain of [{ a: 1, b: 2 }, { b: 2, a: 1 }, { b: 3, a: 1 }]) {
    assert.deepEqual(prepared.solve({ gain }).values.x, { a: 1, b: 100 });
  }
});
