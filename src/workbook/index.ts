// What the playground needs to open and to download xlsx files.
export { xlsxOf } from "./exchange/export";
export { type ImportedWorkbook, readXlsx } from "./exchange/import";
export { checkFileSize } from "./xlsx/limits";
