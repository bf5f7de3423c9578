import { chromium, type Page } from "playwright-core";
import { serveFiles } from "../../examples/playground/site.ts";

function findChromium() {
  const candidates = Deno.env.get("PATH")!.split(":").flatMap((folder) =>
    ["chromium", "chromium-browser"].map((name) => `${folder}/${name}`)
  );
  const found = Deno.env.get("CHROMIUM") ?? candidates.find((path) => {
    try {
      return Deno.statSync(path).isFile;
    } catch {
      return false;
    }
  });
  if (!found) throw new Error("Install Chromium, or set CHROMIUM to its path");
  return found;
}

/**
 * Serves the files on 127.0.0.1, and runs `body` with a page of a Chromium that can reach nothing
 * else.
 */
export async function inChromium<T>(
  files: ReadonlyMap<string, string>,
  body: (page: Page, origin: string) => Promise<T>,
) {
  await using server = serveFiles(files, 0);
  const browser = await chromium.launch({
    executablePath: findChromium(),
    args: [
      "--disable-background-networking",
      "--disable-component-update",
      "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    ],
  });
  try {
    const context = await browser.newContext({ viewport: { width: 1320, height: 760 } });
    return await body(
      await context.newPage(),
      `http://127.0.0.1:${server.addr.port}/`,
    );
  } finally {
    await browser.close();
  }
}
