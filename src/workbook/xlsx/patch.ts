import type { Cell } from "../../cells/cell";
import { type Area, type Place, areaAt, localAddress, parseAddress } from "../../taskpane/area";
import { cellXml } from "./cell-xml";
import { Cursor, type Sheet, cellKey } from "./sheet";
import { type Attributes, element, isOn, startTag, visitXml, xmlText } from "./xml";

export interface CellChange extends Place {
  readonly value: Cell;
  /**
   * What becomes of the cell's formula: it is `kept`, perhaps with a new area, or written out in full in the place of
   * a shared one. A cell that shows part of another's result is `spilled`, and any other is a `constant`.
   */
  readonly role: "kept" | "spilled" | "constant" | { readonly text: string };
  readonly area?: Area;
}

interface Span {
  readonly start: number;
  readonly attributes: Attributes;
}

/** The style that Excel gives a cell that was not in the file. */
function styleAround({ rows, elements }: Sheet, { row, column }: Place): string | undefined {
  if (isOn(rows.get(row)?.customFormat)) return rows.get(row)!.s;
  return elements.get("col")?.find(({ min, max }) => Number(min) <= column + 1 && column + 1 <= Number(max))?.style;
}

function grown(written: string | undefined, changes: readonly CellChange[]): string | undefined {
  const used = parseAddress(written ?? "");
  if (!used) return written;
  let [top, left, bottom, right] = [used.row, used.column, used.row + used.rows - 1, used.column + used.columns - 1];
  for (const { row, column } of changes) {
    [top, left, bottom, right] = [
      Math.min(top, row),
      Math.min(left, column),
      Math.max(bottom, row),
      Math.max(right, column),
    ];
  }
  return localAddress(areaAt({ sheet: "", row: top, column: left }, bottom - top + 1, right - left + 1));
}

/** A sheet's XML with some cells changed or added. Every other character stays as it is. */
export function patchSheet(xml: string, sheet: Sheet, unsorted: readonly CellChange[]): string {
  const keyOf = ({ row, column }: Place): number => cellKey(row, column);
  const changes = [...unsorted].sort((one, other) => keyOf(one) - keyOf(other));
  const isAdded = (change: CellChange): boolean => !sheet.cells.has(keyOf(change));
  const [added, changed] = [changes.filter(isAdded), new Map(changes.map((change) => [keyOf(change), change]))];
  const cursor = new Cursor(sheet.name);
  const pieces: string[] = [];
  let [copied, next, prefix, isInData] = [0, 0, "", false];
  let [cell, formula]: (Span | undefined)[] = [];
  let [formulaXml, formulaText] = ["", ""];

  /** No attribute can hold this character, so it is the start of the tag. */
  const tagStart = (end: number): number => xml.lastIndexOf("<", end - 1);
  const isEmptyTag = (end: number): boolean => xml[end - 2] === "/";

  function replace(start: number, end: number, text: string): void {
    pieces.push(xml.slice(copied, start), text);
    copied = end;
  }

  function write(change: CellChange, attributes: Attributes): string {
    const { role, value, area } = change;
    // These two point at the metadata of the old value and of the formula.
    const kept = { ...attributes, vm: undefined, cm: role === "kept" ? attributes.cm : undefined };
    if (role === "constant") return cellXml(kept, value, undefined, prefix);
    if (role === "spilled") return cellXml(kept, value, "", prefix);
    if (role !== "kept") return cellXml(kept, value, element(`${prefix}f`, {}, xmlText(role.text)), prefix);
    const resized = area && startTag(`${prefix}f`, { ...formula!.attributes, ref: localAddress(area) }) + formulaText;
    return cellXml(kept, value, resized ?? formulaXml, prefix);
  }

  /** The added cells that come before a key and have not been written. */
  function cellsBefore(key: number): string {
    let text = "";
    for (; next < added.length && keyOf(added[next]) < key; next++) {
      text += write(added[next], { r: localAddress(areaAt(added[next])), s: styleAround(sheet, added[next]) });
    }
    return text;
  }

  function rowsBefore(row: number): string {
    let text = "";
    while (next < added.length && added[next].row < row) {
      text += element(`${prefix}row`, { r: added[next].row + 1 }, cellsBefore(cellKey(added[next].row + 1, 0)));
    }
    return text;
  }

  function insert(at: number, text: string): void {
    if (text !== "") replace(at, at, text);
  }

  function appendTo(name: string, end: number, content: string): void {
    if (content === "") return;
    if (!isEmptyTag(end)) insert(tagStart(end), content);
    // The tag of a row that gains cells has been written anew, and open.
    else if (copied === end) insert(end, `${content}</${prefix}${name}>`);
    else replace(end - 2, end, `>${content}</${prefix}${name}>`);
  }

  visitXml(xml, sheet.path, {
    open(name, attributes, end) {
      const start = tagStart(end);
      if (name === "sheetData") [isInData, prefix] = [true, xml.slice(start + 1, xml.indexOf(name, start))];
      else if (name === "dimension" && attributes.ref) {
        replace(start, end, xml.slice(start, end).replace(attributes.ref, grown(attributes.ref, added)!));
      } else if (!isInData) return;
      else if (name === "f") formula = { start, attributes };
      else if (name === "row") {
        cursor.enterRow(attributes);
        insert(start, rowsBefore(cursor.row));
        if (added[next]?.row === cursor.row)
          replace(start, end, startTag(`${prefix}row`, { ...attributes, spans: undefined }));
      } else if (name === "c") {
        cursor.enterCell(attributes);
        insert(start, cellsBefore(cellKey(cursor.row, cursor.column)));
        cell = { start, attributes };
      }
    },
    close(name, _, end) {
      if (!isInData) return;
      if (name === "f") {
        formulaXml = xml.slice(formula!.start, end);
        formulaText = formulaXml.slice(formulaXml.indexOf(">") + 1);
      } else if (name === "c") {
        const change = changed.get(cellKey(cursor.row, cursor.column));
        if (change) replace(cell!.start, end, write(change, cell!.attributes));
      } else if (name === "row") appendTo(name, end, cellsBefore(cellKey(cursor.row + 1, 0)));
      else if (name === "sheetData") {
        appendTo(name, end, rowsBefore(Infinity));
        isInData = false;
      }
    },
  });
  return pieces.join("") + xml.slice(copied);
}
