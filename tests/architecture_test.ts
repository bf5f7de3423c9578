import { assert, isGranted } from "./support/assert.ts";

/** Each may import only from those after it. */
const LAYERS = [
  "cli",
  "http",
  "worker",
  "formats",
  "data_files",
  "warm_up.ts",
  "solve.ts",
  "model",
  "problem",
  "ipm",
  "program",
  "kkt",
  "cones",
  "linalg",
  "support",
];

const source = new URL("../src/", import.meta.url);

function filesBelow(folder: string): string[] {
  return [...Deno.readDirSync(new URL(folder, source))].flatMap(({ name, isFile }) =>
    isFile ? [folder + name] : filesBelow(`${folder}${name}/`)
  );
}

/** The files that each source file imports, by path below src/. */
function importGraph() {
  const files = filesBelow("");
  return new Map(files.map((file) => {
    const url = new URL(file, source);
    const imports = Deno.readTextFileSync(url).matchAll(
      /^(?:import|export|\}).* from "(\..*)";$/gm,
    );
    return [
      file,
      [...imports].map(([, path]) => new URL(path, url).href.slice(source.href.length)),
    ];
  }));
}

Deno.test("imports run down the layers, through each folder's front door", {
  ignore: !isGranted("read"),
}, () => {
  const layerOf = (file: string) => LAYERS.indexOf(file.split("/")[0]);
  for (const [file, imports] of importGraph()) {
    assert.ok(layerOf(file) >= 0, `${file} is in no layer`);
    for (const other of imports.filter((each) => layerOf(each) !== layerOf(file))) {
      assert.ok(
        layerOf(other) > layerOf(file) && /^(solve|\w+\/(mod|public))\.ts$/.test(other),
        `${file} imports ${other}`,
      );
    }
  }
});

/** The folders of the method. Each may import only from those after it. */
const METHOD = ["driver", "candidates", "reformulations", "path", "check", "points"];

Deno.test("no two folders of the method import each other, and the check stands alone", {
  ignore: !isGranted("read"),
}, () => {
  const folderOf = (file: string) => /^ipm\/(\w+)\//.exec(file)?.[1];
  for (const [file, imports] of importGraph()) {
    const own = folderOf(file);
    if (!own) continue;
    assert.ok(METHOD.includes(own), `${file} is in no known folder`);
    for (const other of imports.map(folderOf)) {
      assert.ok(!other || METHOD.indexOf(other) >= METHOD.indexOf(own), `${file} imports ${other}`);
      assert.ok(own !== "path" || other !== "check", `${file} imports the check`);
    }
  }
});

Deno.test("no import, even of a type, closes a cycle", { ignore: !isGranted("read") }, () => {
  const graph = importGraph();
  const cleared = new Set<string>();
  function visit(file: string, trail: string[]) {
    assert.ok(!trail.includes(file), [...trail, file].join(" -> "));
    if (!cleared.has(file)) {
      for (const other of graph.get(file)!) visit(other, [...trail, file]);
    }
    cleared.add(file);
  }
  for (const file of graph.keys()) visit(file, []);
});

Deno.test("the public names are the ones that we mean to keep", async () => {
  assert.deepEqual(Object.keys(await import("../mod.ts")), [
    "ModelError",
    "checkDerivatives",
    "compile",
    "cp",
    "cpl",
    "dense",
    "diagonal",
    "gp",
    "solve",
    "sparse",
    "warmUp",
  ]);
  assert.deepEqual(Object.keys(await import("../src/http/mod.ts")), ["createHandler"]);
  assert.deepEqual(Object.keys(await import("../src/worker/mod.ts")), ["createPool"]);
  assert.deepEqual(Object.keys(await import("../src/formats/public.ts")), [
    "readCbf",
    "readLp",
    "readMps",
    "readSdpa",
  ]);
  assert.equal(
    Object.keys(await import("../src/linalg/public.ts")).join(" "),
    "applyScaling axpy dense diagonal dot gemm gemv ger ldl ldls nrm2 potrf potrs scal sparse syev symv syrk trsm",
  );
});
