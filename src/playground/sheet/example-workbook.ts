import { type IWorkbookData, Tools } from "@univerjs/core";
import type { Desk } from "../../functions/open-desk";
import { type Area, addressOf, parseAddress } from "../../taskpane/area";
import { type Example, looksOf } from "../../taskpane/examples/example";
import { NAMES_RESOURCE, WHOLE_WORKBOOK } from "../../workbook/exchange/terms";
import type { Kept } from "../storage/record";
import { blankSheet, workbookOf } from "./blank";
import { cellData, styledSheet } from "./contents";

/** A workbook of an example and a blank sheet. Inserting the example into an open one would redraw it at each step. */
export async function exampleWorkbook(example: Example, desk: Desk): Promise<Pick<Kept, "data" | "selection">> {
  const areaOf = (address: string): Area => parseAddress(address, example.name)!;
  const blocks = await example.blocks(desk);
  const sheet = {
    ...blankSheet(example.name),
    ...styledSheet(example.widths, looksOf(blocks, example.name)),
    id: "example",
  };
  for (const { at, entries = [] } of blocks) {
    const { row, column } = areaOf(at);
    entries.forEach((cells, down) =>
      cells.forEach((entry, across) => {
        const cell = ((sheet.cellData[row + down] ??= {})[column + across] ??= {});
        Object.assign(cell, Tools.removeNull(cellData(entry)));
      }),
    );
  }
  const names = Object.entries(example.names ?? {}).map(([name, address]) => [
    name,
    { id: name, name, formulaOrRefString: addressOf(areaOf(address), "$"), localSheetId: WHOLE_WORKBOOK },
  ]);
  const resources: IWorkbookData["resources"] = [
    { name: NAMES_RESOURCE, data: JSON.stringify(Object.fromEntries(names)) },
  ];
  return { data: { ...workbookOf(sheet, blankSheet()), resources }, selection: addressOf(areaOf(example.focus)) };
}
