// deno task gallery: draws the pictures of docs/gallery.md.

import { drawPictures } from "./pictures.ts";

for (const [name, picture] of drawPictures()) {
  Deno.writeTextFileSync(new URL(`../../docs/gallery/${name}.svg`, import.meta.url), picture);
}
