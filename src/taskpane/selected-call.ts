import { type Place, areaAt, areaFor, contains } from "./area";
import type { CellCall } from "./call-log";
import { functionsIn } from "./formulas";
import type { Host } from "./host";

/** Whether the cell still holds the function that it called. */
export async function isCurrent({ workbook }: Host, { place, name }: CellCall): Promise<boolean> {
  const { formulas } = await workbook.read(areaAt(place));
  return functionsIn(formulas[0][0]).includes(name);
}

/** The call that the cell at `place` made, or whose result spills into it. */
export async function callAt(host: Host, place: Place): Promise<CellCall | undefined> {
  const { formulas, values } = await host.workbook.read(areaAt(place));
  const calls = host.calls.list();
  if (formulas[0][0] !== "") {
    const own = calls.find((call) => contains(areaAt(call.place), place));
    return own && functionsIn(formulas[0][0]).includes(own.name) ? own : undefined;
  }
  for (const call of calls) {
    if (!call.outcome || !("spill" in call.outcome)) continue;
    const { spill } = call.outcome;
    if (!contains(areaFor(call.place, spill), place)) continue;
    // A formula such as INDEX(CDO.PRICE(…), 2, 3) spills less than its call returned.
    const spilled = spill[place.row - call.place.row][place.column - call.place.column];
    const shown = values[0][0] ?? "";
    const isSame =
      typeof spilled === "number" ? Math.abs(Number(shown) - spilled) <= 1e-9 * Math.abs(spilled) : shown === spilled;
    if (isSame && (await isCurrent(host, call))) return call;
  }
  return undefined;
}
