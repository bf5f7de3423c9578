export { hasJsonName, readJson, writeJson } from "./json.ts";
export { decodeFile } from "./legacy_text.ts";
export { paramsOfTables } from "./table/labels.ts";
export type { DecimalMark } from "./table/numerals.ts";
export { readTable, type Table, type TableHints } from "./table/table.ts";
export { decodeText, isGzip, isZip } from "./text.ts";
