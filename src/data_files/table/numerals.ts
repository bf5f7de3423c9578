// Numbers as spreadsheets write them: with a currency, grouped thousands or a percent sign, or in
// an accountant's brackets.

export type DecimalMark = "." | ",";

/** What may group thousands, beside whichever of "." and "," is not the decimal mark. */
const SPACERS = " \u00a0\u2009\u202f'’";

/** A percent sign divides by 10 to this power. */
const PERCENT_DIGITS = 2;

/** The codes of the currencies that are most traded, and some usual short names. */
const CURRENCY_CODES =
  "AED|ARS|AUD|BDT|BGN|BRL|CAD|CHF|CLP|CNY|COP|CZK|DKK|EGP|EUR|GBP|HKD|HUF|IDR|ILS|INR|ISK|JPY|KES|" +
  "KRW|MXN|MYR|NGN|NOK|NZD|PEN|PHP|PKR|PLN|QAR|RMB|RON|RUB|SAR|SEK|SGD|THB|TRY|TWD|UAH|USD|VND|ZAR";
const CURRENCY_NAMES = "S?Fr\\.?|[Kk]r\\.?|Rs\\.?|Rp|zł|Kč|Ft|lei|円|元|원";
/** A sign may have a country before it, as in US$ and R$. */
const CURRENCY = /* @__PURE__ */ "(?:[A-Z]{0,2}\\p{Sc}|".concat(
  CURRENCY_CODES,
  "|",
  CURRENCY_NAMES,
  ")",
);

/** Its groups are the sign, the whole part, the fraction, the exponent and the unit. */
function numeralPattern(mark: DecimalMark): RegExp {
  const grouper = `[${mark === "." ? "," : "."}${SPACERS}]`;
  const signAndCurrency = `(?:${CURRENCY}\\s?(?=[-−]))?([-+−–]?)${CURRENCY}?\\s?`;
  const whole = `(\\d*|[1-9]\\d{0,2}(?:${grouper}\\d{3})+)`;
  const fraction = `(?:[${mark}](\\d*))?`;
  const exponent = "(?:[eE]([-+−–]?\\d+))?";
  const unit = `\\s?(%|${CURRENCY})?`;
  return new RegExp(`^${signAndCurrency}${whole}${fraction}${exponent}${unit}$`, "u");
}

const CURRENCY_PATTERN = /* @__PURE__ */ new RegExp(CURRENCY, "u");
const PATTERNS = {
  ".": /* @__PURE__ */ numeralPattern("."),
  ",": /* @__PURE__ */ numeralPattern(","),
};

/** An accountant's negative number, with whatever stands before and after its brackets. */
const IN_BRACKETS = /^([^\d()]{0,5})\(([^()]+)\)([^\d()]{0,5})$/;

/** The number in a cell, when `mark` is the decimal mark and the other one groups thousands. */
export function readNumeral(cell: string, mark: DecimalMark): number | undefined {
  const [, before, inside, after] = IN_BRACKETS.exec(cell) ?? [];
  const match = PATTERNS[mark].exec(inside ? `-${before}${inside.trim()}${after}` : cell);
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

/** The currency of a numeral, or "". */
export function currencyOf(cell: string): string {
  return CURRENCY_PATTERN.exec(cell)?.[0] ?? "";
}

function withPlainMinus(text: string): string {
  return text.replace(/[−–]/, "-");
}
