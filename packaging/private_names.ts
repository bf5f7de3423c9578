// Short names for the private members of classes. Every file draws on the same few, which gzip
// packs far better than a different name for each member.

const LETTERS = [..."tesinrolahcudfpm"];

function sources(folder: string): string[] {
  return [...Deno.readDirSync(folder)].map(({ name }) => name).sort().flatMap((name) =>
    name.endsWith(".ts") ? Deno.readTextFileSync(`${folder}/${name}`) : sources(`${folder}/${name}`)
  );
}

/**
 * The members that are private and that no other file mentions, so that no object can hold two with
 * one short name. A subclass shares its object with another file, and is left out.
 */
export function privateNames(root: string, reserved: RegExp): Record<string, string> {
  const files = sources(`${root}src`);
  const words = files.map((text) => new Set(text.match(/\w+/g)));
  const isOwn = (name: string): boolean =>
    name.length > 1 && !reserved.test(name) && words.filter((each) => each.has(name)).length === 1;
  return Object.fromEntries(
    files.filter((text) => !/class \w+ extends/.test(text)).flatMap((text) => {
      // A member whose name is one letter already, such as the slacks s, keeps it.
      const free = LETTERS.filter((letter) =>
        !new RegExp(`(\\.|readonly |private |^  )${letter}\\b`, "m").test(text)
      );
      const members = new Set(text.match(/(?<=private (readonly |get )?)(?!readonly |get )\w+/g));
      return [...members].filter(isOwn).slice(0, free.length).map((name, k) => [name, free[k]]);
    }),
  );
}
