import { DateSystem, type IStyleData, type IWorkbookData } from "@univerjs/core";
import { FormulaDataModel, type IDefinedNamesServiceParam } from "@univerjs/engine-formula";
import { DeskError } from "../../engine/errors";
import { nameFinder } from "../formulas/names";
import { storedForm } from "../formulas/stored-form";
import { type Spreadsheet, spilledRanges } from "../host/spreadsheet";
import { packArchive } from "../xlsx/archive";
import type { StoredName } from "../xlsx/book";
import { element, encodeCharacters, xmlText } from "../xlsx/xml";
import { type SheetContext, type SpilledBlock, sheetContent } from "./export-sheet";
import { StyleSheet } from "./export-styles";
import { NAMES_RESOURCE } from "./terms";

const SCHEMAS = "http://schemas.openxmlformats.org";
const SPREADSHEET = `${SCHEMAS}/spreadsheetml/2006/main`;
const LINK_TYPES = `${SCHEMAS}/officeDocument/2006/relationships`;
const CONTENT_TYPES = "application/vnd.openxmlformats-officedocument.spreadsheetml";
/** Excel calculates a workbook of an older version as it opens, which without the add-in would lose the values. */
const CALCULATION_VERSION = 191029;
const SHEET_NAME = /^(?!')[^\\/?*[\]:]{1,31}$/;

const part = (root: string, namespaces: Record<string, string>, content: string): string =>
  `<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n${element(root, namespaces, content)}`;

/** Defines `cm="1"`, the mark of a formula that spills. */
function metadataPart(): string {
  const behaviours = "copy pasteAll pasteValues merge splitFirst rowColShift clearFormats clearComments assign coerce";
  const flags = Object.fromEntries([...behaviours.split(" "), "cellMeta"].map((flag) => [flag, true]));
  const type = element("metadataType", { name: "XLDAPR", minSupportedVersion: 120000, ...flags });
  const properties = element("xda:dynamicArrayProperties", { fDynamic: 1, fCollapsed: 0 });
  const extension = element(
    "extLst",
    {},
    element("ext", { uri: "{bdbb8cdc-fa1e-496e-a857-3c3f30c029c3}" }, properties),
  );
  return part(
    "metadata",
    { xmlns: SPREADSHEET, "xmlns:xda": "http://schemas.microsoft.com/office/spreadsheetml/2017/dynamicarray" },
    element("metadataTypes", { count: 1 }, type) +
      element("futureMetadata", { name: "XLDAPR", count: 1 }, element("bk", {}, extension)) +
      element("cellMetadata", { count: 1 }, element("bk", {}, element("rc", { t: 1, v: 0 }))),
  );
}

function linksPart(links: readonly (readonly [kind: string, path: string, ...unknown[]])[]): string {
  const list = links.map(([kind, Target], i) =>
    element("Relationship", { Id: `rId${i + 1}`, Type: `${LINK_TYPES}/${kind}`, Target }),
  );
  return part("Relationships", { xmlns: `${SCHEMAS}/package/2006/relationships` }, list.join(""));
}

function typesPart(parts: readonly (readonly [kind: string, path: string, ...unknown[]])[]): string {
  const list = [
    element("Default", { Extension: "rels", ContentType: "application/vnd.openxmlformats-package.relationships+xml" }),
    element("Default", { Extension: "xml", ContentType: "application/xml" }),
    ...parts.map(([kind, path]) =>
      element("Override", { PartName: `/xl/${path}`, ContentType: `${CONTENT_TYPES}.${kind}+xml` }),
    ),
  ];
  return part("Types", { xmlns: `${SCHEMAS}/package/2006/content-types` }, list.join(""));
}

function namesIn({ resources, sheets }: IWorkbookData): StoredName[] {
  const stored: Record<string, IDefinedNamesServiceParam> = JSON.parse(
    resources?.find(({ name }) => name === NAMES_RESOURCE)?.data || "{}",
  );
  return Object.values(stored).map(({ name, formulaOrRefString, localSheetId = "", hidden = false }) => ({
    name,
    formula: formulaOrRefString.replace(/^=/, ""),
    sheet: sheets[localSheetId]?.name,
    isHidden: hidden,
  }));
}

function workbookPart(data: IWorkbookData, names: readonly StoredName[], activeTab: number): string {
  const sheets = data.sheetOrder.map((id) => data.sheets[id]);
  const tabs = sheets.map(({ name = "", hidden }, i) => {
    if (!SHEET_NAME.test(name) || name.endsWith("'")) {
      throw new DeskError(`Rename the sheet "${name}". Excel allows 31 characters, and none of \\ / ? * [ ] :`);
    }
    const state = hidden ? "hidden" : undefined;
    return element("sheet", { name: encodeCharacters(name), sheetId: i + 1, state, "r:id": `rId${i + 1}` });
  });
  const definitions = names.map(({ name, formula, sheet, isHidden }) => {
    const localSheetId = sheet === undefined ? undefined : sheets.findIndex((one) => one.name === sheet);
    return element("definedName", { name, localSheetId, hidden: isHidden }, xmlText(storedForm(formula) ?? "#REF!"));
  });
  const content = [
    element("workbookPr", { date1904: data.dateSystem === DateSystem.Date1904 }),
    element("bookViews", {}, element("workbookView", { activeTab })),
    element("sheets", {}, tabs.join("")),
    definitions.length > 0 ? element("definedNames", {}, definitions.join("")) : "",
    element("calcPr", { calcId: CALCULATION_VERSION }),
  ];
  return part("workbook", { xmlns: SPREADSHEET, "xmlns:r": LINK_TYPES }, content.join(""));
}

/** Writes the data of a Univer workbook as an xlsx file. */
export async function writeXlsx(
  data: IWorkbookData,
  spillsOn: (sheetId: string) => readonly SpilledBlock[] = () => [],
): Promise<Uint8Array> {
  const compose: SheetContext["compose"] = (...layers) =>
    [data.defaultStyle, ...layers].reduce<IStyleData>(
      (under, layer) => ({ ...under, ...(typeof layer === "string" ? data.styles[layer] : layer) }),
      {},
    );
  const styles = new StyleSheet(compose());
  const names = namesIn(data);
  const findName = nameFinder(names);
  const activeTab = data.sheetOrder.findIndex((id) => !data.sheets[id].hidden);
  const sheets = data.sheetOrder.map((id, i) => {
    const lookUp = (name: string): string | undefined => findName(name, data.sheets[id].name ?? "")?.formula;
    const context = { styles, compose, lookUp, spills: spillsOn(id), isSelected: i === activeTab };
    const xml = part("worksheet", { xmlns: SPREADSHEET }, sheetContent(data.sheets[id], context));
    return ["worksheet", `worksheets/sheet${i + 1}.xml`, xml] as const;
  });
  const linked = [
    ...sheets,
    ["styles", "styles.xml", part("styleSheet", { xmlns: SPREADSHEET }, styles.content())] as const,
    ["sheetMetadata", "metadata.xml", metadataPart()] as const,
  ];
  return packArchive([
    ["[Content_Types].xml", typesPart([["sheet.main", "workbook.xml"], ...linked])],
    ["_rels/.rels", linksPart([["officeDocument", "xl/workbook.xml"]])],
    ["xl/workbook.xml", workbookPart(data, names, activeTab)],
    ["xl/_rels/workbook.xml.rels", linksPart(linked)],
    ...linked.map(([, path, xml]) => [`xl/${path}`, xml] as const),
  ]);
}

/** An open workbook as an xlsx file, with the values that it shows. */
export function xlsxOf(spreadsheet: Spreadsheet): Promise<Uint8Array> {
  const { univer, book } = spreadsheet;
  const spilled = univer.__getInjector().get(FormulaDataModel).getArrayFormulaCellData()[book.getId()];
  return writeXlsx(book.save(), (sheetId) =>
    spilledRanges(spreadsheet, sheetId).map((range) => ({
      range,
      cellAt: (row, column) => spilled?.[sheetId]?.[row]?.[column],
    })),
  );
}
