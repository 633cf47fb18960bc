import type { StoredBook } from "../xlsx/book";
import type { Sheet, StoredFormula } from "../xlsx/sheet";
import { find, isOn } from "../xlsx/xml";

const PARTS: readonly (readonly [RegExp, string])[] = [
  [/\/charts\/chart[^/]*\.xml$/i, "charts"],
  [/\/media\//i, "pictures"],
  [/\/(threaded)?comments?\d*\.xml$/i, "comments"],
  [/\/pivotTables\//i, "pivot tables"],
  [/vbaProject\.bin$|\/macrosheets\//i, "macros"],
  [/\/(ctrlProps|activeX|slicers|timelines)\//i, "buttons and other controls"],
  [/\/embeddings\//i, "embedded files"],
  [/\/(connections\.xml$|queryTables\/|model\/)/i, "data connections"],
  [/\/richData\/rdRichValueTypes\.xml$/i, "linked data types"],
  [/\/tables\//i, "tables (their cells stay, and formulas refer to them by address)"],
];

const ELEMENTS = {
  conditionalFormatting: "conditional formats",
  dataValidation: "drop-down lists and other checks of input",
  hyperlink: "hyperlinks",
  autoFilter: "filters",
  sparkline: "sparklines",
  scenario: "scenarios",
  sheetProtection: "the protection of sheets",
  oddHeader: "print settings",
  oddFooter: "print settings",
  rowBreaks: "print settings",
};

async function hasShapes({ archive }: StoredBook): Promise<boolean> {
  for (const path of archive.paths.filter((one) => /\/drawings\/[^/]*\.xml$/i.test(one))) {
    if (/<(\w+:)?(sp|cxnSp)[ >]/.test(await archive.text(path))) return true;
  }
  return false;
}

/** What a workbook has that the playground cannot keep, in phrases that can follow "It will lose". */
export async function lossesOf(book: StoredBook, sheets: readonly Sheet[], linksOut: boolean): Promise<string[]> {
  const hasFormula = (test: (formula: StoredFormula) => boolean): boolean =>
    sheets.some(({ cells }) => [...cells.values()].some(({ formula }) => formula && test(formula)));
  const isGrouped = ({ rows, elements }: Sheet): boolean =>
    [...rows.values(), ...(elements.get("col") ?? [])].some(({ outlineLevel }) => Number(outlineLevel) > 0);
  const found: (readonly [boolean, string])[] = [
    ...PARTS.map(([pattern, words]) => [book.archive.paths.some((path) => pattern.test(path)), words] as const),
    [await hasShapes(book), "shapes and text boxes"],
    ...Object.entries(ELEMENTS).map(
      ([name, words]) => [sheets.some(({ elements }) => elements.has(name)), words] as const,
    ),
    [book.names.some(({ name }) => /^_xlnm\.Print/i.test(name)), "print settings"],
    [sheets.some(isGrouped), "groups of rows and columns"],
    [linksOut, "links to other workbooks (formulas that use them show errors)"],
    [hasFormula(({ kind }) => kind === "dataTable"), "what-if data tables (their last values stay, as constants)"],
    [
      hasFormula(({ kind, area }) => kind === "array" && area.rows * area.columns > 1),
      "the fixed size of array formulas (they spill instead)",
    ],
    [isOn(find(book.root, "calcPr")?.attributes.iterate), "the iteration of circular references"],
  ];
  return [...new Set(found.flatMap(([isFound, words]) => (isFound ? words : [])))];
}
