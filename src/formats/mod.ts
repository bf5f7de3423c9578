export { readJson, writeJson } from "./json.ts";
export { readTable, type Table, type TableHints } from "./table/table.ts";
export { decodeText, isGzip } from "./text.ts";
