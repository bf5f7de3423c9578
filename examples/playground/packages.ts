// Deno resolves a package to a file in its cache only once a module has imported it. These are all
// that the editor needs, indirect ones included, so that each is pinned in the import map.

import "@codemirror/autocomplete";
import "@codemirror/commands";
import "@codemirror/language";
import "@codemirror/lint";
import "@codemirror/state";
import "@codemirror/streamparser";
import "@codemirror/view";
import "@lezer/common";
import "@lezer/highlight";
import "@marijn/find-cluster-break";
import "crelt";
import "style-mod";
import "w3c-keyname";
import type { Plugin } from "esbuild";
import { fileURLToPath } from "node:url";

/** Lets esbuild find those packages. */
export const fromImportMap: Plugin = {
  name: "import map",
  setup(build): void {
    build.onResolve(
      { filter: /^(@codemirror|@lezer|@marijn|crelt|style-mod|w3c-keyname)/ },
      ({ path }) => ({ path: fileURLToPath(import.meta.resolve(path)) }),
    );
  },
};
