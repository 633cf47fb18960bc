// Columns that pass for series by their headers, or have none, but whose numbers show what they are.
import { DeskError } from "../../engine/errors";
import type { Steps } from "../../engine/steps";
import { shorten } from "../cell";
import type { SeriesLine } from "./evidence";

const [FEWEST_ROWS, MOST_ROWS] = [20, 500];
/** A day's volume differs from the last by a quarter or so. A price's logarithm moves by a hundredth or two. */
const VOLUME_MOVE = 0.1;
const LEAST_VOLUME = 1000;

const median = (values: Float64Array): number => values.slice().sort()[values.length >> 1];
const logMoves = (values: Float64Array): Float64Array => values.slice(1).map((x, i) => Math.log(x / values[i]));

/** The share of neighbours that lie on opposite sides of 0. */
function turns(values: Float64Array): number {
  return values.filter((x, i) => i > 0 && x * values[i - 1] < 0).length / values.length;
}

const isCount = (values: Float64Array): boolean =>
  values.every((x) => Number.isInteger(x) && x >= 0) && median(values) >= LEAST_VOLUME;

function leapsAboutALevel(values: Float64Array): boolean {
  const moves = logMoves(values.filter((x) => x > 0));
  return values.every((x) => x >= 0) && median(moves.map(Math.abs)) > VOLUME_MOVE && turns(moves) > 0.5;
}

/** Whether the cells under a header such as `Vol` are a volume, and not a volatility. */
export function mayBeVolume(cells: SeriesLine): boolean {
  const values = Float64Array.from(cells.filter((cell) => typeof cell === "number"));
  return cells.some((cell) => /\d ?[KMB]$/.test(String(cell))) || isCount(values) || leapsAboutALevel(values);
}

/** In every row two of the four enclose the others, which keep crossing, and all are within a day's range. */
function isBar(four: readonly Float64Array[]): boolean {
  const bounds = (sign: number): Float64Array | undefined =>
    four.find((own) => four.every((other) => own.every((x, i) => sign * (x - other[i]) >= 0 && x > 0)));
  const [high, low] = [bounds(1), bounds(-1)];
  if (!high || !low || high === low) return false;
  const [open, close] = four.filter((values) => values !== high && values !== low);
  return turns(open.map((x, i) => x - close[i])) > 0.2 && median(high.map((x, i) => x / low[i])) < 1.2;
}

export function* refuseLookalikes(
  series: readonly Float64Array[],
  labels: readonly string[],
  argument: string,
): Steps<void> {
  if (series[0].length < FEWEST_ROWS) return;
  const samples = series.map((values) => values.subarray(-MOST_ROWS));
  const volumes: number[] = [];
  for (const [j, values] of samples.entries()) {
    if (isCount(values) && leapsAboutALevel(values)) volumes.push(j);
    if (j >= 3 && isBar(samples.slice(j - 3, j + 1))) {
      throw new DeskError(
        `${argument}: ${shorten(labels.slice(j - 3, j + 1).join(", "))} move like the open, high, low and close of one ` +
          "security, which are one series. Keep only its close, or head them Open, High, Low and Close after its name.",
        { argument, label: labels[j] },
      );
    }
    yield;
  }
  if (volumes.length === 0 || volumes.length === series.length) return;
  const label = labels[volumes[0]];
  throw new DeskError(
    `${argument}: ${shorten(label)} moves like a traded volume, and not like a price. Remove it, or head it Volume.`,
    { argument, label },
  );
}
