// The pages' TypeScript runs under `deno test --doc`. This checks their models and their links.

import { compile } from "../mod.ts";
import { assert, isGranted } from "./support/assert.ts";

const ROOT = new URL("../", import.meta.url);
const ignore = !isGranted("read");

function pages() {
  const names = [...Deno.readDirSync(new URL("docs", ROOT))].map(({ name }) => `docs/${name}`);
  return ["README.md", ...names.filter((name) => name.endsWith(".md"))].map((name) => {
    const url = new URL(name, ROOT);
    return { name, url, text: Deno.readTextFileSync(url) };
  });
}

function modelsIn(text: string) {
  return [...text.matchAll(/```cvx\n([^]*?)```/g)].map(([, source]) => source);
}

Deno.test("the models in the pages solve, and the README's is the example", { ignore }, () => {
  const models = pages().flatMap(({ text }) => modelsIn(text));
  assert.ok(Deno.readTextFileSync(new URL("examples/box.cvx", ROOT)).endsWith(models[0]));
  for (const source of models) assert.equal(compile(source).solve().status, "optimal", source);
});

Deno.test("the pages link to files and headings that exist", { ignore }, () => {
  for (const { name, url, text } of pages()) {
    for (const [, path, anchor] of text.matchAll(/\]\(([^)#:]*)(?:#([^)]+))?\)/g)) {
      const target = new URL(path, url);
      assert.ok(Deno.statSync(target));
      if (!anchor) continue;
      const headings = [...Deno.readTextFileSync(target).matchAll(/^#+ (.*)/gm)];
      const anchors = headings.map(([, title]) => title.toLowerCase().replaceAll(" ", "-"));
      assert.ok(anchors.includes(anchor), `${name} links to ${path}#${anchor}`);
    }
  }
});
