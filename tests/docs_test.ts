// The pages' programs run under `deno test --doc`, and their HTML in tests/platforms/. This checks
// their models, commands, pictures and links.

import { drawPictures } from "../examples/gallery/pictures.ts";
import { compile } from "../mod.ts";
import { assert, isGranted } from "./support/assert.ts";
import { cvxedge, test } from "./support/command.ts";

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

Deno.test("the models in the pages solve", { ignore }, () => {
  const models = pages().flatMap(({ text }) => modelsIn(text));
  for (const source of models) assert.equal(compile(source).solve().status, "optimal", source);
});

Deno.test("what the pages quote of an example is in its file", { ignore }, () => {
  const quotes = [
    ["README.md", /compile\(`\n([^`]*)`/, "box.cvx"],
    ["docs/tutorial.md", /```csv\n([^`]*)`/, "foods.csv"],
    ["docs/tutorial.md", /```text\n([^`]*)`/, "diet.cvx"],
  ] as const;
  const read = (path: string) => Deno.readTextFileSync(new URL(path, ROOT)).replace(/^ +/gm, "");
  for (const [page, pattern, file] of quotes) {
    assert.ok(read(`examples/${file}`).trim().endsWith(pattern.exec(read(page))![1].trim()), file);
  }
});

test("each command in the pages prints the lines that are shown, in their order", () => {
  const sessions = pages().flatMap(({ text }) => [...text.matchAll(/```console\n([^]*?)```/g)]);
  const runs = sessions.flatMap(([, session]) => session.split("$ cvxedge ").slice(1));
  const [, first, promised] = /task (solve .*?) +# (.*)/.exec(pages()[0].text)!;
  for (const run of [...runs, `${first}\n${promised}`]) {
    const [command, ...shown] = run.trim().split("\n");
    const args = command.split(" ").map((arg) => arg.replace("examples/", `${ROOT.pathname}$&`));
    const { code, out } = cvxedge(args);
    assert.equal(code, shown[0] === "infeasible" ? 3 : 0, command);
    const lines = out.split("\n");
    for (const line of shown) {
      const [start, rest] = line.split("…");
      const at = lines.findIndex((own) =>
        rest === undefined ? own === line : own.startsWith(start)
      );
      assert.ok(at >= 0, `${command} does not print ${line}`);
      lines.splice(0, at + 1);
    }
  }
});

Deno.test("the gallery has each example, drawn from today's solves", { ignore }, () => {
  const gallery = pages().find(({ name }) => name === "docs/gallery.md")!.text;
  const pictures = drawPictures();
  for (const { name } of Deno.readDirSync(new URL("examples", ROOT))) {
    if (!name.endsWith(".cvx")) continue;
    const stem = name.replace(".cvx", "");
    assert.ok(gallery.includes(`(gallery/${stem}.svg)`), name);
    const stored = Deno.readTextFileSync(new URL(`docs/gallery/${stem}.svg`, ROOT));
    // Where an optimum is not unique, its numbers may move with any change of the method.
    const outline = (picture: string) => picture.replace(/-?[\d.]+/g, "");
    assert.equal(outline(stored), outline(pictures.get(stem)!), name);
  }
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
