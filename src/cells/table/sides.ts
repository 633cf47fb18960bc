// A bid and an ask are read as one column, their mid.
import { type Cell, isMissing, quoteCell, type Range } from "../cell";
import { decimalMarkOf, parseQuantity } from "../numbers";
import { tableFault } from "./faults";
import type { PlacedHeading } from "./headers";
import { MID } from "./layout";

/** The headings with each bid and its ask as one. */
export function pairSides(placed: readonly PlacedHeading[], argument: string): readonly PlacedHeading[] {
  if (!placed.some(({ heading }) => heading.side === "ask")) return placed;
  const paired = new Set<PlacedHeading>();
  const joined = placed.map((bid) => {
    const { field, index, side, bare } = bid.heading;
    const isItsAsk = (other: PlacedHeading): boolean =>
      other.heading.side === "ask" && other.heading.field === field && other.heading.index === index;
    const ask = side === "bid" && placed.find((other) => isItsAsk(other) && !paired.has(other));
    if (!ask) return bid;
    if (bid.unit && ask.unit && bid.unit !== ask.unit) {
      throw tableFault(argument, `${quoteCell(bid.header)} and ${quoteCell(ask.header)} differ in unit. State one.`);
    }
    paired.add(ask);
    // Bid and Ask alone may be of something else, such as a bond, so they yield to any other quote.
    const heading = bare && index === undefined ? bid.heading : { ...bid.heading, fit: MID };
    return {
      ...bid,
      heading,
      header: `${bid.header} and ${ask.header}`,
      unit: bid.unit ?? ask.unit,
      ask: ask.position,
    };
  });
  return joined.filter((heading) => !paired.has(heading));
}

/** Where a row has no mid, its cell is text that says so. That is an error only if the column is used. */
export function midCells(rows: Range, { position, heading, unit }: PlacedHeading, askPosition: number): Cell[] {
  const mark = decimalMarkOf(rows.flatMap((row) => [row[position], row[askPosition]]));
  const isAbsent = (cell: Cell): boolean => isMissing(cell) || (cell === 0 && heading.field.sides === "positive");
  return rows.map((row) => {
    const [bidCell, askCell] = [row[position], row[askPosition]];
    if (isAbsent(bidCell) && isAbsent(askCell)) return bidCell;
    const [bid, ask] = [parseQuantity(bidCell, mark), parseQuantity(askCell, mark)];
    if (!bid && !isAbsent(bidCell)) return bidCell;
    if (!ask && !isAbsent(askCell)) return askCell;
    if (!bid || isAbsent(bidCell)) return `${String(askCell)}, with no bid`;
    if (!ask || isAbsent(askCell)) return `${String(bidCell)}, with no ask`;
    const isApart =
      heading.field.sides === "positive" && (bid.value < 0 || ask.value < 0 || isSlip(bid.value, ask.value));
    if (isApart || (bid.unit ?? unit) !== (ask.unit ?? unit)) return `${String(bidCell)} against ${String(askCell)}`;
    const mid = (bid.value + ask.value) / 2;
    return bid.unit ? `${mid.toExponential(16)}${bid.unit}` : mid;
  });
}

/** No market is this wide: one side is in another unit. */
const WIDEST_RATIO = 50;
const isSlip = (bid: number, ask: number): boolean => Math.max(bid / ask, ask / bid) > WIDEST_RATIO;
