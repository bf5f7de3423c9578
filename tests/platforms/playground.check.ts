import { Buffer } from "node:buffer";
import { gzipSync } from "node:zlib";
import { buildSite } from "../../examples/playground/site.ts";
import { assert } from "../support/assert.ts";
import { FREE_MPS, SDPA } from "../support/problem_files.ts";
import { SLOW } from "../support/pool_problems.ts";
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
    // `fill` selects behind the editor's back, and the editor may put its own selection back.
    async function type(text: string) {
      await page.getByRole("textbox", { name: "Model", exact: true }).press("ControlOrMeta+a");
      await page.keyboard.insertText(text);
    }
    async function choose(button: string, name: string, content: string | Uint8Array) {
      const chooser = page.waitForEvent("filechooser");
      await page.getByRole("button", { name: button }).click();
      await (await chooser).setFiles({
        name,
        mimeType: "",
        buffer: Buffer.from(content as string),
      });
    }
    const drop = (selector: string, text: string, name: string) =>
      page.evaluate(`{
        const [selector, text, name] = ${JSON.stringify([selector, text, name])};
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([text], name));
        const init = { bubbles: true, cancelable: true, dataTransfer };
        document.querySelector(selector).dispatchEvent(new DragEvent("drop", init));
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
      await page.getByRole("textbox", { name: "Model", exact: true }).focus();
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
        const label of (await page.locator("[label=Examples] option").allTextContents()).reverse()
      ) {
        const before = await page.textContent("#objective");
        await page.selectOption("#examples", { label });
        await shows("#status", "optimal");
        assert.notEqual(await page.textContent("#objective"), before);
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

    await t.step("the lines of a conflict are marked until it is mended", async () => {
      await type("variable x, y\nlow: x >= 2\nidle: y <= 3\n  x <= 1");
      await shows(".conflict", "x <= 1");
      assert.deepEqual(await page.locator(".conflict").allTextContents(), [
        "low: x >= 2",
        "x <= 1",
      ]);
      await type("variable x\nminimize x\nlow: x >= 2");
      await shows("#objective", /^2$/);
      assert.equal(await page.locator(".conflict").count(), 0);
    });

    await t.step("names and functions are completed, each with a line of help", async () => {
      await type("param budget = 7  # in euros\nvariable x\nx <= bu");
      await shows(".cm-tooltip-autocomplete li", /budget.*= 7.*in euros/);
      await type("param budget = 7\nvariable x\nminimize ");
      await page.keyboard.type("softp");
      await shows(".cm-tooltip-autocomplete [aria-selected]", "log(1 + e^x)");
      // The editor takes no key for a completion that has only just appeared.
      await page.waitForTimeout(300);
      await page.keyboard.press("Tab");
      await shows(".cm-line", /softplus$/);
    });

    await t.step("a model and its table outlive a reload, and a look at the examples", async () => {
      await page.selectOption("#examples", { label: "Largest box" });
      await shows(".param", "wall");
      await type(
        "# Lunch\nparam cost[foods], fat[foods], need = 6\nnonnegative x[foods]\nminimize cost @ x\nfat @ x >= need",
      );
      await shows("#message", "Give a table for cost, fat");
      assert.deepEqual(
        [await page.isVisible("#params-card"), await page.isVisible("#values-card")],
        [false, false],
      );
      const table = "food\tcost\tfat\nrice\t1\t2\nnuts\t3\t12";
      const cells = page.getByLabel("The cells for several params");
      await cells.fill(table);
      await shows("#objective", /^1\.5$/);
      await page.getByLabel("The value of need").fill("12");
      await shows("#objective", /^3$/);

      await page.getByRole("button", { name: "Copy link" }).click();
      await page.reload();
      await shows("#objective", /^3$/);
      assert.equal(await cells.inputValue(), table);
      await page.selectOption("#examples", { label: "Aircraft wing" });
      await type("positive x\nminimize x + 49/x");
      await page.reload();
      await shows("#objective", /^14$/);
      await page.selectOption("#examples", { label: "Lunch" });
      await shows(".bars tr", /nuts\s*1$/);

      page.once("dialog", (dialog) => dialog.accept());
      await page.getByRole("button", { name: "Delete" }).click();
      await shows("#objective", /^14$/);
      assert.doesNotMatch(await page.evaluate("JSON.stringify(localStorage)"), /nuts|Lunch/);
    });

    await t.step("an edit keeps the sliders, and a leftover table does no harm", async () => {
      await page.selectOption("#examples", { label: "Cheapest diet" });
      await type("param k = 2, y[n] = [1, 3]\nvariable x\nminimize sumsq(y - x) + k");
      await shows("#objective", /^4$/);
      await page.getByLabel("The value of k").fill("5");
      await shows("#objective", /^7$/);
      await page.getByRole("textbox", { name: "Model", exact: true }).press("Control+End");
      await page.keyboard.type(" + 10");
      await shows("#objective", /^17$/);
    });

    await t.step("a second tab never writes over the first one's work", async () => {
      const other = await page.context().newPage();
      await other.goto(origin);
      await other.locator("#objective", { hasText: /^17$/ }).waitFor();
      await type("positive x\nminimize x + 81/x");
      await shows("#objective", /^18$/);
      await other.getByLabel("The value of k").fill("6");
      await other.locator("#objective", { hasText: /^18$/ }).waitFor();
      await other.close();
      await page.reload();
      await shows(".cm-content", "81/x");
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
      await shows("#status", "needs data");
      assert.equal(await page.isVisible("#error"), false);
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

      await page.getByLabel("The cells for target").fill("2023\t2024\n1.5\t2.5\n");
      await shows(".fault", '"heading: yes"');
      await page.getByLabel("The heading of target").selectOption("heading: yes");
      await shows(".bars tr", /2024\s*2$/);
      await drop(".slot", "<b id=planted>,7.5\nb,1", "t.txt");
      await shows(".bars tr", /<b id=planted>\s*7$/);
      await drop(".cm-content", Array(40).fill(1.5).join("\n"), "long.csv");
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
      await drop("body", "positive x\nminimize x + 16/x", "m.cvx");
      await shows("#objective", /^8$/);
    });

    await t.step(
      "a long solve shows its progress alone, can be stopped, and the next one runs",
      async () => {
        await type("param old = 1\nvariable x\nminimize x\nx >= old");
        await shows(".param", "old");
        await type("param old = 1\nminimize y");
        await shows("#error", "Line 2");
        await type(SLOW.source);
        await shows("#message", /iteration [1-9].* s$/);
        for (const id of ["#error", "#params-card", "#values-card"]) {
          assert.equal(await page.isVisible(id), false, id);
        }
        await page.getByRole("button", { name: "Stop" }).click();
        await shows("#status", "stopped");
        await type("positive x\nminimize x + 9/x");
        await shows("#objective", /^6$/);
      },
    );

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
