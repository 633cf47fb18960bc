import { CellValueType, type ICellData, InterceptorEffectEnum, isDefaultFormat } from "@univerjs/core";
import {
  FontCache,
  INTERCEPTOR_POINT,
  InterceptCellContentPriority,
  SheetInterceptorService,
  getFontStyleString,
} from "@univerjs/preset-sheets-core";
import type { Spreadsheet } from "../../workbook/host/spreadsheet";
import { generalNumber } from "./general-number";

const USUAL_PADDING = 2;

const isNumber = ({ v, t }: ICellData): boolean =>
  t ? t === CellValueType.NUMBER && v !== "" && Number.isFinite(Number(v ?? NaN)) : typeof v === "number";

/** Univer draws an unformatted number with all its digits, or else with an exponent. This rounds it to its column. */
export function roundToColumns({ univer }: Spreadsheet): void {
  univer
    .__getInjector()
    .get(SheetInterceptorService)
    .intercept(INTERCEPTOR_POINT.CELL_CONTENT, {
      displayOnly: true,
      effect: InterceptorEffectEnum.Value,
      priority: InterceptCellContentPriority.NUMFMT - 1,
      handler(cell, { worksheet, row, col }, next) {
        if (!cell || !isNumber(cell)) return next(cell);
        const style = worksheet.getComposedCellStyleByCellData(row, col, cell);
        if (!isDefaultFormat(style.n?.pattern)) return next(cell);
        const { startColumn = col, endColumn = col } = worksheet.getMergedCell(row, col) ?? {};
        let room = -(style.pd?.l ?? USUAL_PADDING) - (style.pd?.r ?? USUAL_PADDING);
        for (let column = startColumn; column <= endColumn; column++) room += worksheet.getColumnWidth(column);
        const font = getFontStyleString(style).fontCache;
        const widthOf = (text: string): number => FontCache.getMeasureText(text, font).width;
        // Univer keeps one digit's width free.
        const shown = generalNumber(Number(cell.v), (text) => widthOf(text) + widthOf("0") <= room);
        return next(
          shown === undefined || shown === String(cell.v) ? cell : { ...cell, v: shown, t: CellValueType.NUMBER },
        );
      },
    });
}
