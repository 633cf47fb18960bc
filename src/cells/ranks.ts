import { DeskError } from "../engine/errors";
import { type Cell, isBlankOrZero, quoteCell, type Range } from "./cell";
import { parseQuantity } from "./numbers";
import { RANKS } from "./reading/contracts";
import { note } from "./reading/notebook";
import { placeInShape, type Shape, usedShape } from "./shape";

/** One contract on the `first` to the `last` default, counted from 1. */
export interface RankLayer {
  readonly first: number;
  readonly last: number;
}

const ALL = /^\s*all\s*$/i;
/** Excel's AutoCorrect may turn the dots into an ellipsis. */
const LAYER = /^(\d+)\s*(?:\.{2,3}|…|to)\s*(\d+)$/;
const ORDINAL = /^(\d+)(?:st|nd|rd|th)$/;

function parseLayer(cell: Cell): RankLayer | undefined {
  if (typeof cell === "number") return { first: cell, last: cell };
  if (typeof cell !== "string") return undefined;
  const text = cell.trim().toLowerCase();
  const ends = LAYER.exec(text) ?? ORDINAL.exec(text);
  if (ends) return { first: Number(ends[1]), last: Number(ends[2] ?? ends[1]) };
  const quantity = parseQuantity(text);
  return quantity && quantity.unit === undefined ? parseLayer(quantity.value) : undefined;
}

function badRank(cell: Cell, where: string, names: number): DeskError {
  const size = names === 1 ? "1 name" : `${names} names`;
  return new DeskError(
    `${where}: found ${quoteCell(cell)}, and the portfolio has ${size}. Write a whole number from 1 to ${names}, a rising span such as "1..${names}", or "all" on its own.`,
  );
}

function layersIn(range: Range, names: number): { layers: RankLayer[]; shape: Shape } {
  const shape = usedShape(range, (row, column) => !isBlankOrZero(range[row][column]), "rank");
  const corner = range[0][0];
  if (shape.rows === 0) throw badRank(corner, "rank", names);
  const layers: RankLayer[] = [];
  if (shape.rows * shape.columns === 1 && typeof corner === "string" && ALL.test(corner)) {
    for (let rank = 1; rank <= names; rank++) layers.push({ first: rank, last: rank });
    return { layers, shape: { rows: names, columns: 1 } };
  }
  for (let row = 0; row < shape.rows; row++) {
    for (let column = 0; column < shape.columns; column++) {
      const layer = parseLayer(range[row][column]);
      if (
        !layer ||
        !Number.isInteger(layer.first) ||
        layer.first < 1 ||
        layer.last < layer.first ||
        layer.last > names
      ) {
        throw badRank(range[row][column], placeInShape("rank", layers.length, shape), names);
      }
      layers.push(layer);
    }
  }
  return { layers, shape };
}

/** The `rank` argument: a rank, a span such as `2..4`, a range of those, or `all`, which spills down. */
export function readRanks(range: Range, names: number): { layers: RankLayer[]; shape: Shape } {
  const { layers, shape } = layersIn(range, names);
  note(range, RANKS, { contracts: layers, shape });
  return { layers, shape };
}
