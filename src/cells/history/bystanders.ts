// Columns that stand among the series of a history, and whose cells show that they are none.
import { type Cell, isMissingOrZero } from "../cell";
import { isWord } from "./evidence";
import { type Frame, glanceAt } from "./frame";
import type { SeriesHeading } from "./headings";
import { type DataKind, isLevels } from "./settings";

const REMARK_HEADER =
  /(?:^|[^a-z])(?:sources?|notes?|comments?|remarks?|status|flag|rating|ticker|symbol|name|currency|ccy|exchange|sector|isin|cusip)(?:[^a-z]|$)/i;
/** What a vendor writes down the column of a security that it could not deliver. */
const FAILURE =
  /^#|error|denied|invalid|unable|unknown|unavailable|not |no access|loading|retriev|request|pending|suspend|delist|halt/i;
/** It may be a number or a date in a form that is not known. */
const FIGURES = /\d[.,]?\d/;
const CALENDAR_HEADER = /^(?:year|quarter|month|week|day|weekday|day of (?:the )?(?:week|month|year))$/i;
const FEWEST_COUNTED = 10;

const isText = (cell: Cell): boolean => typeof cell === "boolean" || isWord(cell);

function holdsRemarks(frame: Frame, { column, text, block }: SeriesHeading): boolean {
  const glance = glanceAt(frame, column).filter((cell) => !isMissingOrZero(cell));
  const isHeadedSo = REMARK_HEADER.test(text);
  if (glance.length === 0) return isHeadedSo;
  if (!glance.every(isText)) return false;
  const texts = glance.map(String);
  // Words that lead an undated table may be its times, such as the names of months.
  const mayBeTimes = block.timeColumn === undefined && column === frame.columns[0];
  const mayBeFigures = mayBeTimes || texts.some((each) => FIGURES.test(each) && each.length < 16);
  const isDoubtful = texts.some((each) => FAILURE.test(each)) || (mayBeFigures && new Set(texts).size > 1);
  if (isDoubtful && !isHeadedSo && text !== "") return false;
  return frame.rows.every((row) => typeof frame.grid[row][column] !== "number" || frame.grid[row][column] === 0);
}

function countsRows({ grid, rows }: Frame, column: number): boolean {
  const [first, last] = [grid[rows[0]][column], grid[rows.at(-1)!][column]];
  const start = [0, 1].find((lowest) => first === lowest || last === lowest);
  if (start === undefined || rows.length < FEWEST_COUNTED) return false;
  return rows.every((row, i) => grid[row][column] === start + (first === start ? i : rows.length - 1 - i));
}

/** Why a column is no series, in words that follow its name. */
export function whyNoSeries(frame: Frame, heading: SeriesHeading, kind: DataKind): string | undefined {
  const { column, text, block } = heading;
  if (holdsRemarks(frame, heading)) return "holds no numbers";
  const isDated = block.timeColumn !== undefined;
  if (isDated && CALENDAR_HEADER.test(text) && glanceAt(frame, column).every(Number.isInteger))
    return "is part of the date";
  // Undated, a count that runs down says that the newest row is first, and one among returns may be meant as ranks.
  const mayCount = isDated || (isLevels(kind) && Number(frame.grid[frame.rows[0]][column]) <= 1);
  return mayCount && countsRows(frame, column) ? "counts the rows" : undefined;
}
