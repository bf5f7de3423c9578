// Numbers as spreadsheets write them: with a currency sign, grouped thousands or a percent sign.

export type DecimalMark = "." | ",";

/** What may group thousands, beside whichever of "." and "," is not the decimal mark. */
const SPACERS = " \u00a0\u2009\u202f'’";

/** A percent sign divides by 10 to this power. */
const PERCENT_DIGITS = 2;

/** Its groups are the sign, the whole part, the fraction, the exponent and the unit. */
function numeralPattern(mark: DecimalMark): RegExp {
  const grouper = `[${mark === "." ? "," : "."}${SPACERS}]`;
  const signAndCurrency = "(?:[$€£](?=[-−]))?([-+−–]?)[$€£]?\\s?";
  const whole = `(\\d*|[1-9]\\d{0,2}(?:${grouper}\\d{3})+)`;
  const fraction = `(?:\\${mark}(\\d*))?`;
  const exponent = "(?:[eE]([-+−–]?\\d+))?";
  const unit = "\\s?([%€]?)";
  return new RegExp(`^${signAndCurrency}${whole}${fraction}${exponent}${unit}$`);
}

const PATTERNS = {
  ".": /* @__PURE__ */ numeralPattern("."),
  ",": /* @__PURE__ */ numeralPattern(","),
};

/** The number in a cell, when `mark` is the decimal mark and the other one groups thousands. */
export function readNumeral(cell: string, mark: DecimalMark): number | undefined {
  const match = PATTERNS[mark].exec(cell);
  if (!match) return undefined;
  const [, sign, whole, fraction = "", exponent = "0", unit] = match;
  if (whole === "" && fraction === "") return undefined;

  // A percentage moves the exponent, as dividing by 100 would round a second time.
  const power = Number(withPlainMinus(exponent)) - (unit === "%" ? PERCENT_DIGITS : 0);
  const digits = whole.replace(/\D/g, "");
  const value = Number(`${withPlainMinus(sign)}${digits}.${fraction}e${power}`);
  return Number.isFinite(value) ? value : undefined;
}

/** Whether a cell is a number with either decimal mark. */
export function isNumeral(cell: string): boolean {
  return readNumeral(cell, ".") !== undefined || readNumeral(cell, ",") !== undefined;
}

function withPlainMinus(text: string): string {
  return text.replace(/[−–]/, "-");
}
