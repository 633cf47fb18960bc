import { type Spill, withCommas } from "../cell";
import { MOST_RESULT_CELLS } from "../shape";
import type { Fact } from "./notebook";
import type { Reading } from "./reading";

const HEADERS = ["Argument", "Name", "Item", "Value", "Unit", "Note"];
const MOST_ROWS = Math.floor(MOST_RESULT_CELLS / HEADERS.length);

function rowOf(argument: string, { name = "", item, value, unit = "", note = "" }: Fact): Spill[number] {
  return [argument, name, item, value, unit, note];
}

/** `show=inputs`: first what concerns each argument as a whole, and then its names and points, as many as fit. */
export function layOutReading({ arguments: readings, fault }: Reading): Spill {
  const spill: Spill = [HEADERS.slice()];
  if (fault) spill.push(rowOf(fault.argument ?? "", { name: fault.label, item: "Error", value: fault.message }));
  for (const { argument, facts } of readings) for (const fact of facts) spill.push(rowOf(argument, fact));
  // The shortest go first in the count, so that a long portfolio does not crowd out the rates.
  const details = readings.map((reading) => [...reading.details()]);
  const shares = new Map<unknown, number>();
  let room = MOST_ROWS - spill.length - readings.length;
  [...details]
    .sort((a, b) => a.length - b.length)
    .forEach((facts, done) => {
      shares.set(facts, Math.min(facts.length, Math.floor(room / (details.length - done))));
      room -= shares.get(facts)!;
    });
  readings.forEach(({ argument }, i) => {
    const shown = details[i].slice(0, shares.get(details[i]));
    for (const fact of shown) spill.push(rowOf(argument, fact));
    if (shown.length === details[i].length) return;
    const note = `They were read too, but a result is limited to ${withCommas(MOST_RESULT_CELLS)} cells.`;
    spill.push(rowOf(argument, { item: "Not shown", value: details[i].length - shown.length, unit: "rows", note }));
  });
  return spill;
}
