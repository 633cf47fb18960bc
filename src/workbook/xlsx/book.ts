import type { DateSystem } from "../../cells/date-system";
import { DeskError } from "../../engine/errors";
import { type Area, parseAddress } from "../../taskpane/area";
import { type Archive, openArchive } from "./archive";
import { unreadable } from "./limits";
import { type XmlElement, decodeCharacters, find, findAll, isOn, parseXml, visitXml } from "./xml";

/** A link from one part to another. Its `kind` is the last word of its type, such as `worksheet`. */
export interface PartLink {
  readonly id: string;
  readonly kind: string;
  readonly path: string;
}

export interface SheetEntry {
  readonly name: string;
  readonly path: string;
  /** `hidden` or `veryHidden`. */
  readonly state?: string;
}

export interface StoredName {
  readonly name: string;
  readonly formula: string;
  /** The only sheet on which it is known. */
  readonly sheet?: string;
  readonly isHidden: boolean;
}

export interface StoredTable {
  readonly name: string;
  readonly area: Area;
  readonly headerRows: number;
  readonly totalRows: number;
  readonly columns: readonly string[];
}

/** All of an xlsx file but its sheets' cells. */
export interface StoredBook {
  readonly archive: Archive;
  readonly path: string;
  readonly root: XmlElement;
  readonly links: readonly PartLink[];
  /** Those with cells, and not those that hold a chart. */
  readonly sheets: readonly SheetEntry[];
  readonly names: readonly StoredName[];
  readonly tables: readonly StoredTable[];
  readonly strings: readonly string[];
  readonly dateSystem: DateSystem;
  /** The values of a cell's `cm` that mark its formula as one that spills. */
  readonly dynamicMarks: ReadonlySet<string>;
  part(kind: string): Promise<XmlElement | undefined>;
}

export const linksPath = (path: string): string => path.replace(/[^/]*$/, "_rels/$&.rels");

const readPart = async (archive: Archive, path: string): Promise<XmlElement> =>
  parseXml(await archive.text(path), path);

function resolve(source: string, target: string): string {
  const steps = target.startsWith("/") ? [] : source.split("/").slice(0, -1);
  for (const step of target.split("/")) {
    if (step === "..") steps.pop();
    else if (step !== "." && step !== "") steps.push(step);
  }
  return steps.join("/");
}

async function readLinks(archive: Archive, source: string): Promise<PartLink[]> {
  if (!archive.has(linksPath(source))) return [];
  return findAll(await readPart(archive, linksPath(source)), "Relationship").map(
    ({ attributes: { Id = "", Type = "", Target = "" } }) => ({
      id: Id,
      kind: Type.slice(Type.lastIndexOf("/") + 1),
      path: resolve(source, Target),
    }),
  );
}

async function readStrings(archive: Archive, path: string | undefined): Promise<string[]> {
  if (path === undefined || !archive.has(path)) return [];
  const strings: string[] = [];
  let [runs, isPhonetic] = ["", false];
  visitXml(await archive.text(path), path, {
    open: (name) => (isPhonetic ||= name === "rPh"),
    close(name, text) {
      if (name === "t" && !isPhonetic) runs += text;
      else if (name === "rPh") isPhonetic = false;
      else if (name === "si") [strings[strings.length], runs] = [decodeCharacters(runs), ""];
    },
  });
  return strings;
}

async function readTables(archive: Archive, sheets: readonly SheetEntry[]): Promise<StoredTable[]> {
  const tables: StoredTable[] = [];
  for (const sheet of sheets) {
    for (const { kind, path } of await readLinks(archive, sheet.path)) {
      if (kind !== "table") continue;
      const root = await readPart(archive, path);
      const { displayName = "", ref = "", headerRowCount = "1", totalsRowCount = "0" } = root.attributes;
      const area = parseAddress(ref, sheet.name);
      if (!area) throw unreadable(`its table ${displayName} has no place`);
      const columns = findAll(root, "tableColumns", "tableColumn").map(({ attributes }) =>
        decodeCharacters(attributes.name ?? ""),
      );
      const [headerRows, totalRows] = [Number(headerRowCount), Number(totalsRowCount)];
      tables.push({ name: displayName, area, headerRows, totalRows, columns });
    }
  }
  return tables;
}

function dynamicMarksIn(metadata: XmlElement | undefined): Set<string> {
  const types = findAll(metadata, "metadataTypes", "metadataType").map(({ attributes }) => attributes.name);
  const isDynamic = (block: XmlElement): boolean =>
    findAll(block, "rc").some(({ attributes }) => types[Number(attributes.t) - 1] === "XLDAPR");
  return new Set(findAll(metadata, "cellMetadata", "bk").flatMap((block, i) => (isDynamic(block) ? `${i + 1}` : [])));
}

export async function openBook(zip: Uint8Array): Promise<StoredBook> {
  const archive = await openArchive(zip);
  const path = (await readLinks(archive, "")).find(({ kind }) => kind === "officeDocument")?.path;
  if (path?.endsWith(".bin")) throw new DeskError("it is a binary .xlsb workbook. Save it as xlsx.");
  const root = path === undefined ? undefined : await readPart(archive, path);
  if (path === undefined || root?.name !== "workbook") throw unreadable("it is another kind of file");

  const links = await readLinks(archive, path);
  const pathOf = (kind: string): string | undefined => links.find((link) => link.kind === kind)?.path;
  const part: StoredBook["part"] = async (kind) => {
    const found = pathOf(kind);
    return found === undefined || !archive.has(found) ? undefined : readPart(archive, found);
  };
  const tabs = findAll(root, "sheets", "sheet").map(({ attributes }) => {
    const name = decodeCharacters(attributes.name ?? "");
    const id = Object.entries(attributes).find(([key]) => key.endsWith(":id"))?.[1];
    const link = links.find((one) => one.id === id);
    if (!link) throw unreadable(`its sheet ${name} is missing`);
    return { ...link, name, state: attributes.state === "visible" ? undefined : attributes.state };
  });
  const sheets = tabs.filter(({ kind }) => kind === "worksheet");
  if (sheets.length === 0) throw unreadable("it has no sheet of cells");

  return {
    archive,
    path,
    root,
    links,
    sheets,
    part,
    names: findAll(root, "definedNames", "definedName").map(({ attributes, text }) => ({
      name: attributes.name ?? "",
      formula: decodeCharacters(text),
      sheet: tabs[Number(attributes.localSheetId)]?.name,
      isHidden: isOn(attributes.hidden),
    })),
    tables: await readTables(archive, sheets),
    strings: await readStrings(archive, pathOf("sharedStrings")),
    dateSystem: isOn(find(root, "workbookPr")?.attributes.date1904) ? 1904 : 1900,
    dynamicMarks: dynamicMarksIn(await part("sheetMetadata")),
  };
}
