import { Buffer } from "node:buffer";
import { gzipSync } from "node:zlib";
import { buildSite } from "../../examples/playground/site.ts";
import { assert } from "../support/assert.ts";
import { FREE_MPS, SDPA } from "../support/problem_files.ts";
import { inChromium } from "./browser.ts";

Deno.test("the playground", { sanitizeOps: false, sanitizeResources: false }, async (t) => {
  await inChromium(await buildSite(), async (page, origin) => {
    const faults: string[] = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    page.on(
      "request",
      (request) =>
        request.url().startsWith(origin) || /^(data|blob):/.test(request.url()) ||
        faults.push(request.url()),
    );
    const shows = (selector: string, hasText: string | RegExp) =>
      page.locator(selector, { hasText }).first().waitFor();
    const type = async (text: string) =>
      await page.getByRole("textbox", { name: "Model" }).fill(text);
    async function choose(button: string, name: string, content: string | Uint8Array) {
      const chooser = page.waitForEvent("filechooser");
      await page.getByRole("button", { name: button }).click();
      await (await chooser).setFiles({
        name,
        mimeType: "",
        buffer: Buffer.from(content as string),
      });
    }
    /** Sends an event that carries a file, or else text. */
    const send = (selector: string, kind: "drop" | "paste", text: string, name?: string) =>
      page.evaluate(`{
        const [selector, kind, text, name] = ${JSON.stringify([selector, kind, text, name])};
        const data = new DataTransfer();
        if (name) data.items.add(new File([text], name));
        else data.setData("text/plain", text);
        const init = { bubbles: true, cancelable: true, dataTransfer: data, clipboardData: data };
        document.querySelector(selector).dispatchEvent(new (name ? DragEvent : ClipboardEvent)(kind, init));
      }`);
    async function downloaded(kind: string) {
      const download = page.waitForEvent("download");
      await page.getByRole("button", { name: `Download the result as ${kind}` }).click();
      return await Deno.readTextFile(await (await download).path());
    }
    await page.goto(origin);

    await t.step(
      "opens on the box, with values, binding constraints, sensitivities and both plots",
      async () => {
        await shows("#objective", "192.45");
        await shows("#values tr", /h\s*2\.8868/);
        await shows("#constraints tr", /walls\s*binds\s*2\.89/);
        await shows(".slope", "+2.89");
        await page.getByRole("img", { name: "The objective against wall" }).locator("circle")
          .waitFor();
        assert.equal(await page.locator("#convergence path").count(), 3);
      },
    );

    await t.step("a slider re-solves from the keyboard, and the link carries it", async () => {
      await page.getByRole("textbox", { name: "Model" }).focus();
      for (const key of ["Tab", "Tab", "End"]) await page.keyboard.press(key);
      await shows("#objective", "1539.6");
      await page.getByRole("button", { name: "Copy link" }).click();
      const link = page.url();
      await page.goto("about:blank");
      await page.goto(link);
      await shows("#objective", "1539.6");
      await page.selectOption("#swept", "floor");
      await page.getByRole("img", { name: "The objective against floor" }).waitFor();
      await page.getByRole("button", { name: "Reset" }).click();
      await shows("#objective", "192.45");
    });

    await t.step("every example solves, and the floor plan is drawn", async () => {
      for (
        const label of (await page.locator("#examples option:enabled").allTextContents()).reverse()
      ) {
        const before = await page.textContent("#objective");
        await page.selectOption("#examples", { label });
        await page.locator("#objective", { hasNotText: before! }).waitFor();
        await shows("#status", "optimal");
        assert.equal(await page.isVisible("#plan"), label === "Floor planning", label);
      }
    });

    await t.step("an error is marked at its line, and a verdict names its cause", async () => {
      await type("variable x\n\nminimize cosh(x)");
      await shows("#error", /Line 3, column 10: .*exp/);
      await shows(".cm-lintRange-error", "cosh");
      await type("variable x\nlow: x >= 2\nhigh: x <= 1");
      await shows("#message", "low and high cannot hold");
      assert.equal(await page.isVisible("#error"), false);
    });

    await t.step("the user's text stays text", async () => {
      await page.goto(
        `${origin}#${new URLSearchParams({
          model:
            "# <img id=planted src=x>\nparam __proto__ = 1\nvariable x\nx >= __proto__ <b id=planted>",
        })}`,
      );
      await shows("#error", "Line 4");
      assert.equal(await page.locator("#planted").count(), 0);
    });

    await t.step("a table is chosen, pasted or dropped, and its labels stay text", async () => {
      await type(
        "param target[n]\nvariable x[n]\nlet total = sum(x)\nminimize sumsq(x - target) + total",
      );
      await shows("#error", "target needs a table");
      await choose(
        "Choose a file for target",
        "t.csv",
        Buffer.from("item,price\ncafé,£2.5\n=A1,£4.5", "latin1"),
      );
      await shows(".bars tr", /café\s*2$/);
      await shows("#lets tr", /total\s*6/);
      await shows(".slot", /Windows-1252.*column 1/);
      assert.match(await downloaded("CSV"), /\nvariable,"x","\[=A1\]",(4|3\.99)/);
      assert.deepEqual(JSON.parse(await downloaded("JSON")).labels, { n: ["café", "=A1"] });
      await page.getByRole("button", { name: "Copy link" }).click();
      assert.doesNotMatch(page.url(), /price/);

      await send(".slot textarea", "paste", "2023\t2024\n1.5\t2.5\n");
      await shows(".fault", '"heading: yes"');
      await page.getByLabel("The heading of target").selectOption("heading: yes");
      await shows(".bars tr", /2024\s*2$/);
      await send(".slot", "drop", "<b id=planted>,7.5\nb,1", "t.txt");
      await shows(".bars tr", /<b id=planted>\s*7$/);
      await send(".cm-content", "drop", Array(40).fill(1.5).join("\n"), "long.csv");
      await page.getByRole("img", { name: "x, entry by entry" }).waitFor();
    });

    await t.step("matrices are heat maps", async () => {
      await type("variable X[2, 2], Y[9, 9]\nminimize sumsq(X - 3) + sumsq(Y - eye(9))");
      await shows(".heat tr", /^1\s*3\s*3$/);
      await page.getByRole("img", { name: "A heat map of Y" }).hover({ position: { x: 2, y: 2 } });
      await shows("figure", "Y[0, 0] = 1");
    });

    await t.step("another tool's file is opened, and a fault in it is marked", async () => {
      await choose("Open", "s.dat-s.gz", gzipSync(SDPA));
      await shows("#constraints tr", /block 1\s*binds/);
      await choose("Open", "s.mps", FREE_MPS.replace("FR bnd", "BV bnd"));
      await shows("#error", /Line 32: "w" is integer/);
      await choose(
        "Open",
        "box.json",
        await Deno.readFile(new URL("../../examples/box.json", import.meta.url)),
      );
      await shows("#objective", "-5.2598");
      await type("positive x\nminimize x + 25/x");
      await page.getByRole("button", { name: "Read the text as a model" }).click();
      await shows("#objective", /^10$/);
      await send("body", "drop", "positive x\nminimize x + 16/x", "m.cvx");
      await shows("#objective", /^8$/);
    });

    await t.step("a long solve can be stopped, and the next one runs", async () => {
      await type("symmetric X[90]\nmaximize logdet(X)\ntrace(X) <= 1");
      await shows("#status", "solving");
      await page.getByRole("button", { name: "Stop" }).click();
      await shows("#status", "stopped");
      await type("positive x\nminimize x + 9/x");
      await shows("#objective", /^6$/);
    });

    await t.step("nothing overflows at phone width", async () => {
      await page.setViewportSize({ width: 360, height: 740 });
      for (
        const [label, objective] of [["Aircraft wing", "303.07"], ["Floor planning", "47.93"], [
          "Risk-limited portfolio",
          "0.0",
        ]]
      ) {
        await page.selectOption("#examples", { label });
        await shows("#objective", objective);
        assert.equal(await page.evaluate("document.documentElement.scrollWidth"), 360);
      }
    });

    assert.deepEqual(faults, []);
  });
});
