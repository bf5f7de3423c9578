// Finds, reads and sums the stored files. Paths start from stored/.

import { createHash } from "node:crypto";
import { fileURLToPath } from "node:url";

export const STORED = fileURLToPath(new URL("stored/", import.meta.url));
export const CHECKSUMS = new URL("checksums.txt", import.meta.url);

export function storedFiles(folder = ""): string[] {
  const paths = [...Deno.readDirSync(STORED + folder)].flatMap(({ name, isDirectory }) =>
    isDirectory ? storedFiles(`${folder}${name}/`) : [folder + name]
  );
  return paths.sort();
}

export function programFiles() {
  return storedFiles().filter((path) => /^programs\/\w+\.ts$/.test(path));
}

export function commandFiles() {
  return storedFiles().filter((path) => /^commands\/\w+\.json$/.test(path));
}

export function linkFiles() {
  return storedFiles().filter((path) => /^links\/\w+\.json$/.test(path));
}

/** Where the results of a program or of a list of commands are kept. */
export function resultFileOf(path: string) {
  return `results/${path.replace(/\.\w+$/, ".json")}`;
}

export function readStoredJson(path: string) {
  return JSON.parse(Deno.readTextFileSync(STORED + path));
}

export function checksumOf(path: string) {
  return createHash("sha256").update(Deno.readFileSync(STORED + path)).digest("hex");
}

/** The checksums by path, from lines in the format of `sha256sum`. */
export function listedChecksums() {
  const lines = Deno.readTextFileSync(CHECKSUMS).matchAll(/^(\w+) {2}(.+)$/gm);
  return new Map([...lines].map(([, checksum, path]) => [path, checksum]));
}
