import { MARKET } from "../../../cells/reading/market";
import { yearsBetween } from "../../../engine/market/calendar";
import { NOTE_FUNCTIONS } from "../../../functions/pricing/notes";
import type { DealChart } from "../answers";
import type { Deal } from "../deal";
import { flowsDrawing } from "../drawings/schedule";
import { statedContracts } from "./contract";
import { chartsView } from "./view";

const MOST_NOTES = 4;

function noteCharts({ declared, reading }: Deal): DealChart[] {
  const note = NOTE_FUNCTIONS.find(({ name }) => name === declared.name)!;
  const { convention } = reading.find(MARKET)!.market;
  const inYears = (date: number): number =>
    convention.kind === "isda" ? yearsBetween(convention.tradeDate, date) : date;
  return statedContracts(reading)!
    .contracts.slice(0, MOST_NOTES)
    .map(({ label, terms }) => ({
      title: `Expected flows: ${label.toLowerCase()}`,
      draw: async (ask) =>
        flowsDrawing((await ask.results(note, terms)).map((flow) => ({ ...flow, date: inYears(flow.date) }))),
    }));
}

export const NOTE_VIEW = chartsView(
  NOTE_FUNCTIONS.map(({ name }) => name),
  noteCharts,
);
