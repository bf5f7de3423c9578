import { buildSite } from "../../examples/playground/site.ts";
import { assert } from "../support/assert.ts";
import { inChromium } from "./browser.ts";

Deno.test("the playground", { sanitizeOps: false, sanitizeResources: false }, async (t) => {
  await inChromium(await buildSite(), async (page, origin) => {
    const faults: string[] = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    page.on(
      "request",
      (request) =>
        request.url().startsWith(origin) || request.url().startsWith("data:") ||
        faults.push(request.url()),
    );
    const shows = (selector: string, hasText: string | RegExp) =>
      page.locator(selector, { hasText }).first().waitFor();
    const type = async (text: string) =>
      await page.getByRole("textbox", { name: "Model" }).fill(text);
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
      await type("variable x\n\nminimize sqrt(x^2 + 1)");
      await shows("#error", /Line 3, column 10: .*hypot/);
      await shows(".cm-lintRange-error", "sqrt");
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
      for (const [label, objective] of [["Aircraft wing", "303.07"], ["Floor planning", "47.93"]]) {
        await page.selectOption("#examples", { label });
        await shows("#objective", objective);
        assert.equal(await page.evaluate("document.documentElement.scrollWidth"), 360);
      }
    });

    assert.deepEqual(faults, []);
  });
});
