import { Buffer } from "node:buffer";
import {
  decodeFile,
  decodeText,
  readJson,
  readTable,
  writeJson,
} from "../../src/data_files/mod.ts";
import { Budget } from "../../src/support/mod.ts";
import { assert } from "../support/assert.ts";
import { fc, forAll } from "../support/property.ts";

const json = (text: string) => readJson(text, new Budget());

Deno.test("text is decoded from UTF-8 and UTF-16, with or without a mark", () => {
  const text = "positive α, é";
  for (const marked of [text, `\ufeff${text}`]) {
    for (
      const bytes of [
        Buffer.from(marked),
        Buffer.from(marked, "utf16le"),
        Buffer.from(marked, "utf16le").swap16(),
      ]
    ) assert.equal(decodeText(bytes), text);
  }
});

Deno.test("readJson agrees with JSON.parse", () => {
  forAll(fc.tuple(fc.json(), fc.constantFrom(0, 2, "\t")), 300, ([text, indent]) => {
    const spaced = JSON.stringify(JSON.parse(text), null, indent).replaceAll("\n", "\r\n");
    assert.deepEqual(json(spaced), JSON.parse(spaced));
  });
});

Deno.test("typeset minus signs and spaces are read outside strings, and kept inside", () => {
  assert.deepEqual(json('{"a−b":\u00a0[−1, 2e−3]}'), { "a−b": [-1, 0.002] });
});

Deno.test("a fault in JSON has a place and a cause", () => {
  const faults: [string, RegExp][] = [
    ['{\n  "c": [1, 2,]\n}', /line 2, column 14: expected a value but found "]"/],
    ['{"c": 1, "c": 2}', /column 10: the key "c" appears twice/],
    ['{"h": 1, "\\u0068": 2}', /column 10: the key "h" appears twice/],
    ["{“c”: 1}", /column 2: expected a key in double quotes but found "“"/],
    ['{"c": [NaN]}', /column 8: expected a value/],
    ['{"c": [1 2]}', /column 10: expected "," or a closing bracket/],
    ['{"c": [1}', /column 9/],
    ['{"c": "1', /column 7: this string is not closed/],
    ['{"c": "\\x"}', /column 7: this string holds .* a bad escape/],
    ['{"c": [1', /the text ends/],
    ["{} {}", /expected the end/],
    ["", /the text ends/],
    ["[".repeat(1e5), /nests more than 200 deep/],
  ];
  for (const [text, message] of faults) {
    assert.throws(() => json(text), { name: "SyntaxError", message });
  }
});

Deno.test("non-finite numbers are written as strings", () => {
  assert.equal(
    writeJson({ x: Float64Array.of(1, NaN), a: -Infinity, b: null }),
    '{"x":[1,"NaN"],"a":"-Infinity","b":null}',
  );
});

Deno.test("a table reads the same however it was saved", () => {
  const tables = [
    "1.5,-2\n3000,0.04",
    "1.5, -2\r\n3000, 0.04\r\n\r\n,\r\n",
    "a,b\n1.5,-2\n\n3e3,4%\n",
    "Returns, by month; final\n\nα,é\ufffd\n1.5,−2\n3000,.04",
    'name,"a, b","c\n""d"""\nfirst,"1.5","-2"\n"second, too","3,000.0",0.04',
    "sep=;\na;b\n1,5;-2\n3.000;0,04\n;\n",
    "date;a;b\n31.01.2024;1,5;-2\n29.02.2024;3 000;4 %",
    "1,5\t-2\n3000\t0,04",
    "a b\n  1.5   -2\n 3000 0.04",
    "# note\n,,\n,1.5,-2,\n,3000,0.04,\n",
    '"1,5","-2"\n"3000","0,04"',
    "a,note,b\n$,,%\n$1.5,checked,$-2\n3000,,4%",
    "```csv\n1.5,-2,2023-01\n3000,0.04,2023-02\n```",
    "１．５,－２\n3000,0.04",
    "1.5,\t-2\t\n3000,\t0.04",
    ",a,b\n0,1.5,-2\n1,3000,0.04",
    '"","a","b"\n"1",1.5,-2\n"2",3000,0.04',
    ",0,1\n0,1.5,-2\n1,3000,0.04",
    "item,a,b\nx,1.5,-2\n,,\ny,3000,0.04",
    ",10,20\nx,1.5,-2\ny,3000,0.04",
    "item,a,b\n# 1,1.5,-2\ny,3000,0.04",
    'item,a,b\nx,1.5,-2\n"# 2 pencil",3000,0.04',
    "# rows,2,2\nitem,a,b\nx,1.5,-2\ny,3000,0.04",
    '"Title"\n"1.5",-2\n"3000",0.04',
    "item,a,b\n# 1,1.5,-2\n# 2,3000,0.04",
    "# made in 2024\n1.5,-2\n# 7,8\n3000,0.04",
    "n,a,b\nx,CHF 1.5,CHF -2\ny,CHF 3'000,0.04 CHF",
    "n;a;b\nx;1,5 zł;-2 kr\ny;R$ 3.000,00;₹0,04",
    "n,a,b\nx,¥1.5,(2.00)\ny,￥3000,US$0.04",
    "n,a,b\nx,1.5,($2)\ny,3000,0.04",
    "n,a,b\nx,1.5,$ (2)\ny,3000,0.04",
    "name,USD 2023,USD 2024\nx,1.5,-2\ny,3000,0.04",
    '"a" "b"\n"7" 1.5 -2\n"3" 3000 0.04',
    '"a"\t"b"\n"1"\t1.5\t-2\n"2"\t3000\t0.04',
    ",a,b\nx,1.5,-2\nLtd; old,3000,0.04",
    "n\ta\tb\nx|y\t1.5\t-2\nu|v;w\t3000\t0.04",
    "n;a;b\nx;1,5;-2\nu|v;3000;0,04",
    "d,a,b\n1-Jan-20,1.5,-2\n02 February 2020,3000,0.04",
    "d,a,b\n9:30 AM,1.5,-2\n10pm,3000,0.04",
    "d,a,b\n2024Q1,1.5,-2\n2Q24,3000,0.04",
    "tenor,a,b\n2Y,1.5,-2\n10Y,3000,0.04",
    "region,NA,EU\nNA,1.5,-2\n0-17,3000,0.04",
    "item,a,b\n,kg,m\nx,1.5,-2\ny,3000,0.04",
  ];
  for (const table of tables) {
    assert.deepEqual(readTable(table).rows, [[1.5, -2], [3000, 0.04]], table);
  }
  assert.deepEqual(readTable("price\n1,5\n2\n", { isList: true, decimalMark: "," }).rows, [[1.5], [
    2,
  ]]);
  assert.deepEqual(readTable("item,d\nx,1.5\n\ny,2").rows, [[1.5], [2]]);
  assert.deepEqual(readTable("1,5\n2,25\n").rows, [[1, 5], [2, 25]]);
  assert.deepEqual(readTable("1,5", { isList: true }).rows, [[1, 5]]);
  assert.deepEqual(readTable("1.234;5", { decimalMark: "," }).rows, [[1234, 5]]);
});

Deno.test("a table that is damaged or ambiguous is refused at its place", () => {
  const faults: [string, RegExp][] = [
    ["a,b\n1,2.5\n3,\n", /line 3, column 2: this cell is empty/],
    ["1,,3\n4,5,6", /line 1, column 2: this cell is empty/],
    [",2.5\n3,4", /line 1, column 1: this cell is empty/],
    ["1\n\n3\n4", /line 2, column 1: this cell is empty/],
    ["1,2,3\n4,5", /line 2: this row has 2 cells but another has 3/],
    ["1.5,2x\n3,4", /line 1, column 2: "2x" is not a finite number/],
    ["N/A\n3\n4", /line 1, column 1: "N\/A"/],
    ["1.2.3.4\n3\n4", /line 1, column 1/],
    ["1,NA\n2,NA", /line 1, column 2: "NA"/],
    ["1.5\n1e999", /line 2, column 1/],
    ["1.234;5\n6;7", /"1.234" could be 1.234 or 1234; pass --decimal/],
    ['"1,234",5', /"1,234" could be 1234 or 1.234/],
    ["1,5;2.25", /column 2: "2.25" .* decimal mark/],
    ["1,5\n2\n3,25", /line 1: "1,5" could be one number or two/],
    ["name,2023,2024\na,1.5,2\nb,3,4", /heading of years/],
    ["a,1.5\nb,2\nTotal,3.5", /line 3, column 1: "Total" looks like a summary/],
    ['1,"2\n3,4', /quote is not closed/],
    ["price\n\n3\n4", /line 2, column 1: this cell is empty/],
    ["price\nabout 2.5\n3\n4", /line 2, column 1: "about 2.5" could be a heading/],
    ["a,b\n1.5,\n2,", /line 2, column 2: this cell is empty/],
    ["2.5,1kg\n4,3kg", /line 1, column 2: "1kg" is not/],
    ["plant,York,Bath,Total\nLeeds,4,6,10", /line 1, column 4: "Total" looks like a total/],
    ["plant,All shops,York,Bath\nLeeds,10,4,6", /column 2: "All shops" looks like a total/],
    ["a,b\n", /no numbers/],
    ["item,demand\na,\nb,2\nc,3", /line 2, column 2: .* numbers are missing/],
    ["item,demand\na,unlimited\nb,2\nc,3", /line 2, column 2: .* numbers are missing/],
    [",a,b\n202301,1.5,2\n202302,3,4", /line 1, column 1: one column has no heading/],
    ["a b\n1 1.5 2\n4 3 4\n3 5 6", /one column has no heading/],
    ["(1),(2)\n1.5,2\n3,4", /heading of column numbers or data; pass --heading/],
    ["name,price\na,CHF 12\nb,free", /line 3, column 2: "free"/],
    ["name,price,n\na,$12 each,1\nb,$3 each,2", /line 2, column 2/],
    ["a;x1,5\nb;x2,5", /Cannot read the table/],
    ["0,1,2\n1.5,2.0,3.5", /heading of column numbers/],
    ["a,flag,b\n1,TRUE,2\n3,FALSE,4", /line 2, column 2: "TRUE"/],
    ["a,b\n1,2\n,\n3,4", /line 3: its cells are empty/],
    ["%%MatrixMarket matrix coordinate real general\n2 2 1\n1 1 5", /Matrix Market/],
  ];
  for (const [table, message] of faults) {
    assert.throws(() => readTable(table), { name: "SyntaxError", message }, table);
  }
  assert.throws(() => readTable("1,5\n2,25\n", { isList: true }), /one number or two/);
});

Deno.test("bytes that are not UTF-8 are read as Windows-1252", () => {
  const bytes = Uint8Array.of(
    0x43,
    0x61,
    0x66,
    0xe9,
    0x92,
    0x73,
    0x2c,
    0xa3,
    0x31,
    0x2c,
    0x80,
    0x32,
  );
  assert.deepEqual(decodeFile(bytes), { text: "Café’s,£1,€2", isLegacy: true });
  assert.deepEqual(decodeFile(Buffer.from("Café")), { text: "Café", isLegacy: false });
  assert.equal(decodeFile(Buffer.from("\ufeffé", "utf16le")).text, "é");
});

Deno.test("R's row names are labels, and its headings go with the right columns", () => {
  for (const names of [["7", "3"], ["x", "y"]]) {
    const { texts, headings } = readTable(`"a" "b"\n"${names[0]}" 1 2\n"${names[1]}" 3 4`);
    assert.deepEqual([texts[0].cells, headings], [names, ["a", "b"]]);
  }
  assert.deepEqual(readTable('"x"\n"1" 5\n"2" 6').rows, [[5], [6]]);
});

Deno.test("the caller can settle whether the first row is a heading", () => {
  const read = (text: string, hasHeading: boolean) => readTable(text, { hasHeading }).rows;
  assert.deepEqual(read("0,1,2\n4,5,6", true), [[4, 5, 6]]);
  assert.deepEqual(read("0,1,2\n4.5,5.5,6.5", false), [[0, 1, 2], [4.5, 5.5, 6.5]]);
  assert.deepEqual(read("Sales\nname,2023,2024\na,1,2", true), [[1, 2]]);
  assert.deepEqual(read("a,b\n1,2", true), [[1, 2]]);
  assert.deepEqual(read("a b\n1 1.5 2\n4 3 4", true), [[1.5, 2], [3, 4]]);
  assert.throws(() => read("a,b\n1,2", false), /line 1, column 1: "a" is not/);
  assert.throws(() => read("1,2", true), /no numbers/);
});

Deno.test("a table tells what was left out of it, and what was in doubt", () => {
  const notes = (text: string) => readTable(text).notes.join("\n");
  assert.equal(notes("1,2\n3,4"), "");
  assert.match(
    notes("# draft\nname,cost,note\nx,1,\ny,2,late"),
    /line 2 \(a heading, "name"\), column 1 \(labels, "x"\), column 3 \(labels, "late"\) and line 1 \(a comment/,
  );
  assert.match(notes("0,1,2\n4,5,6"), /Line 1 .* pandas/);
  assert.match(notes("name,2020,2025\na,1,2"), /heading of years/);
  assert.match(notes("name,v\na,1\n# b,2"), /could mark a comment: line 3/);
  assert.match(notes("Cost matrix\n1 2.5 3\n4 5.5 6"), /column 1 was read as numbers/);
  assert.match(notes("$1\n€2"), /Column 1 mixes \$ and €/);
});
