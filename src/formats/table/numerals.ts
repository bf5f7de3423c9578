// Numbers as spreadsheets write them.

export type DecimalMark = "." | ",";

const SPACERS = " \u00a0\u2009\u202f'’";

function pattern(mark: DecimalMark): RegExp {
  const whole = `(\\d*|[1-9]\\d{0,2}(?:[${mark === "." ? "," : "."}${SPACERS}]\\d{3})+)`;
  return new RegExp(
    `^(?:[$€£](?=[-−]))?([-+−–]?)[$€£]?\\s?${whole}(?:\\${mark}(\\d*))?(?:[eE]([-+−–]?\\d+))?\\s?([%€]?)$`,
  );
}

const PATTERNS = { ".": /* @__PURE__ */ pattern("."), ",": /* @__PURE__ */ pattern(",") };

/** The number in a cell, when `mark` is the decimal mark and the other one groups thousands. */
export function readNumeral(cell: string, mark: DecimalMark): number | undefined {
  const [, sign, whole = "", fraction = "", exponent = "0", unit] = PATTERNS[mark].exec(cell) ?? [];
  if (whole + fraction === "") return undefined;
  const power = Number(exponent.replace(/[−–]/, "-")) - (unit === "%" ? 2 : 0);
  const value = Number(
    `${sign.replace(/[−–]/, "-")}${whole.replace(/\D/g, "")}.${fraction}e${power}`,
  );
  return Number.isFinite(value) ? value : undefined;
}

export function isNumeral(cell: string): boolean {
  return (readNumeral(cell, ".") ?? readNumeral(cell, ",")) !== undefined;
}
