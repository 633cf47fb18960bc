import { DeskError } from "../engine/errors";
import { type Cell, isBlankOrZero, quoteCell, type Range, transpose } from "./cell";
import { applyUnit, notANumber, parseQuantity } from "./numbers";
import { DETACHMENTS, TRANCHES } from "./reading/contracts";
import { note } from "./reading/notebook";
import { placeInShape, type Shape, usedShape } from "./shape";

/** Fractions of the portfolio's original notional. */
export interface TranchePoints {
  readonly attach: number;
  readonly detach: number;
}

/** Points that a formula adds up may pass 100% by a rounding error. */
const ROUNDING = 1e-12;

function readPoint(cell: Cell, argument: string, index: number, shape: Shape): number {
  const quantity = parseQuantity(cell);
  const point = quantity ? applyUnit(quantity.value, quantity.unit) : NaN;
  if (point >= 0 && point <= 1 + ROUNDING) return Math.min(point, 1);
  const where = placeInShape(argument, index, shape);
  if (!quantity) throw notANumber(cell, where);
  const example = quantity.unit === undefined && point > 1 && point <= 100 ? point : 3;
  throw new DeskError(
    `${where}: found ${quoteCell(cell)}. Points of attachment and detachment are fractions from 0 to 1: write ${example}% or ${Number((example / 100).toPrecision(12))}.`,
  );
}

const isSingle = (range: Range): boolean => range.length === 1 && range[0].length === 1;
const sizeOf = (range: Range): string => `${range.length} × ${range[0].length}`;

/** Both ranges in one shape. A single cell goes with every cell of the other, and a row may pair with a column. */
function align(attach: Range, detach: Range): [Range, Range] {
  if (attach.length === detach.length && attach[0].length === detach[0].length) return [attach, detach];
  if (isSingle(attach)) return [detach.map((row) => row.map((cell) => (cell ? attach[0][0] : null))), detach];
  if (isSingle(detach)) {
    const isUsed = (row: number, column: number): boolean => row + column === 0 || !isBlankOrZero(attach[row][column]);
    const { rows, columns } = usedShape(attach, isUsed, "attach");
    return [attach, attach.map((row, i) => row.map((_, j) => (i < rows && j < columns ? detach[0][0] : null)))];
  }
  const isLine = attach.length === 1 || attach[0].length === 1;
  if (isLine && attach.length === detach[0].length && attach[0].length === detach.length) {
    return [attach, transpose(detach)];
  }
  throw new DeskError(
    `attach is ${sizeOf(attach)} cells and detach is ${sizeOf(detach)}. Select one detach for each attach.`,
  );
}

/** The `attach` and `detach` arguments, row by row. */
export function readTranches(attach: Range, detach: Range): { tranches: TranchePoints[]; shape: Shape } {
  const [lower, upper] = align(attach, detach);
  const isUsed = (row: number, column: number): boolean =>
    row + column === 0 || !isBlankOrZero(lower[row][column]) || !isBlankOrZero(upper[row][column]);
  const shape = usedShape(lower, isUsed, "attach");
  const tranches: TranchePoints[] = [];
  for (let row = 0; row < shape.rows; row++) {
    for (let column = 0; column < shape.columns; column++) {
      const tranche = {
        attach: readPoint(isSingle(attach) ? attach[0][0] : lower[row][column], "attach", tranches.length, shape),
        detach: readPoint(upper[row][column], "detach", tranches.length, shape),
      };
      if (tranche.detach <= tranche.attach) {
        throw new DeskError(
          `${placeInShape("detach", tranches.length, shape)}: found ${quoteCell(upper[row][column])}, which is not above attach, ${tranche.attach}. Write the lower point first.`,
        );
      }
      tranches.push(tranche);
    }
  }
  note(attach, TRANCHES, { contracts: tranches, shape });
  note(detach, DETACHMENTS, { contracts: tranches, shape });
  return { tranches, shape };
}
