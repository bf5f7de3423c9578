export { hasJsonName, readJson, writeJson } from "./json.ts";
export { decodeFile } from "./legacy_text.ts";
export { type DataFile, type FileParams, readDataFile } from "./model_data.ts";
export type { TableHints } from "./table/hints.ts";
export type { DecimalMark } from "./table/numerals.ts";
export { readTable, type Table } from "./table/table.ts";
export { decodeText, isGzip, isZip } from "./text.ts";
