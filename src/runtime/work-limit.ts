import { DeskError } from "../engine/errors";

const HOUR = 3_600_000;
/** Of one processor. It is held against estimates and not a clock, so every machine refuses the same calls. */
const MOST_HOURS = 1;

/** Refuses work that is estimated at this many milliseconds, if nobody would wait for it. */
export function checkWork(milliseconds: number): void {
  if (milliseconds <= MOST_HOURS * HOUR) return;
  const hours = Number((milliseconds / HOUR).toPrecision(2)).toLocaleString("en-US", {
    notation: milliseconds > 1e9 * HOUR ? "scientific" : "standard",
  });
  throw new DeskError(
    `This call would take about ${hours} hours of one processor, and the limit is ${MOST_HOURS}. ` +
      "Ask for fewer cells, paths or names, or split it into several formulas.",
  );
}
