// The TypeScript types of a model, for `compile<Params, Values>`.

import type { Declaration, Node, Syntax } from "../syntax/tree.ts";

export function declareTypes({ params, variables, openSizes }: Syntax): string {
  const isOpen = ({ kind, text }: Node): boolean => kind === "name" && openSizes.has(text);
  const isField = ({ sizes }: Declaration): boolean => sizes.length > 0 && isOpen(sizes[0]);

  function typeOf(param: Declaration, first: number = 0): string {
    const cell = param.within ? "number | string" : "number";
    const sizes = param.sizes.slice(first);
    if (sizes.length === 0) return cell;
    const arrays = sizes.length === 1 && !param.within
      ? "Vector"
      : sizes.length === 2 && first === 0
      ? "Matrix"
      : sizes.reduce((inner) => `ReadonlyArray<${inner}>`, cell);
    const byLabel = sizes.every(isOpen) ? [sizes.reduce((inner) => `Keyed<${inner}>`, cell)] : [];
    const entries = byLabel.length > 0 && first === 0 && sizes.length > 1
      ? ["readonly object[]"]
      : [];
    return [...first === 0 ? ["number"] : [], arrays, ...byLabel, ...entries].join(" | ");
  }

  function typeOfSize(size: string): string {
    const fields = params.filter((param) => isField(param) && param.sizes[0].text === size).map((
      param,
    ) =>
      `${key(param.name)}${param.value || param.sizes.length > 1 ? "?" : ""}: ${typeOf(param, 1)}`
    );
    return `readonly string[] | ${
      fields.length > 0 ? `Records<{ ${fields.join("; ")} }>` : "readonly object[]"
    }`;
  }

  const declared = new Set(params.map(({ name }) => name));
  const inputs = [
    ...[...openSizes].filter((size) => !declared.has(size)).map((size) =>
      `${key(size)}?: ${typeOfSize(size)}`
    ),
    ...params.map((param) => {
      const isSize = openSizes.has(param.name);
      const type = isSize ? `number | ${typeOfSize(param.name)}` : typeOf(param);
      return `${key(param.name)}${param.value || isField(param) ? "?" : ""}: ${type}`;
    }),
  ];
  const outputs = variables.map(({ kind, name, sizes: { length } }) =>
    `${key(name)}: number${"[]".repeat(kind === "symmetric" ? Math.max(2, length) : length)}`
  );

  const used = ["Keyed", "Matrix", "Records", "Vector"].filter((type) =>
    inputs.some((line) => new RegExp(`[:|] ${type}\\b`).test(line))
  );
  const imports = used.length > 0
    ? [`import type { ${used.join(", ")} } from "@cvxedge/solver";`]
    : [];
  const ofParams = inputs.length > 0
    ? declareInterface("Params", inputs)
    : "export type Params = Record<string, never>;";
  return [...imports, ofParams, declareInterface("Values", outputs)].join("\n\n");
}

function declareInterface(name: string, members: readonly string[]): string {
  return `export interface ${name} {\n${members.map((member) => `  ${member};\n`).join("")}}`;
}

function key(name: string): string {
  return /^\p{ID_Start}\p{ID_Continue}*$/u.test(name) ? name : JSON.stringify(name);
}
