/// <reference lib="dom" />
// Files come in from the user's disk and go back to it. None leaves the browser.

import { decodeFile, isGzip, isZip } from "../../src/data_files/mod.ts";
import { html } from "./dom.ts";

/** The most bytes of a file, once unpacked. */
const LONGEST = 5e7;
/** How long the browser gets to start a download. */
const DOWNLOAD_MS = 60_000;

export async function readFile(file: File): Promise<{ text: string; isLegacy: boolean }> {
  const start = new Uint8Array(await file.slice(0, 4).arrayBuffer());
  if (isZip(start)) {
    throw new Error(`${file.name} is a zip or a workbook. Export it as CSV, or paste its cells.`);
  }
  const stream = isGzip(start)
    ? file.stream().pipeThrough(new DecompressionStream("gzip"))
    : file.stream();

  const reader = stream.getReader();
  const chunks: BlobPart[] = [];
  let length = 0;
  for (;;) {
    const { value } = await reader.read().catch(() => {
      throw new Error(`${file.name} is damaged, or cannot be read.`);
    });
    if (!value) return decodeFile(new Uint8Array(await new Blob(chunks).arrayBuffer()));
    length += value.length;
    if (length > LONGEST) {
      throw new Error(`${file.name} is longer than ${LONGEST / 1e6} MB. Use the command for it.`);
    }
    chunks.push(value);
  }
}

export function chooseFile(use: (file: File) => void): void {
  const input = html("input", { type: "file" });
  input.onchange = () => input.files?.[0] && use(input.files[0]);
  input.click();
}

/** Drops of anything but a file are left to the browser. The innermost target takes a file. */
export function acceptDrops(target: HTMLElement, use: (file: File) => void): void {
  function claim(event: DragEvent): boolean {
    if (!event.dataTransfer?.types.includes("Files")) return false;
    event.preventDefault();
    event.stopPropagation();
    return true;
  }
  target.addEventListener("dragover", (event) => target.classList.toggle("dropping", claim(event)));
  target.addEventListener("dragleave", () => target.classList.remove("dropping"));
  target.addEventListener("drop", (event) => {
    target.classList.remove("dropping");
    if (claim(event) && event.dataTransfer!.files[0]) use(event.dataTransfer!.files[0]);
  });
}

export function download(name: string, type: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text], { type }));
  html("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_MS);
}
