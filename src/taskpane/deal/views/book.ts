import { sum } from "../../../engine/math/lists";
import { BOOK_EXPLAIN, BOOK_RISK, BOOK_STRESS } from "../../../functions/books/book";
import type { DealChart } from "../answers";
import { barsDrawing, bothEnds, largest, waterfall } from "../drawings/bars";
import { chartsView } from "./view";

const STEPS = ["time", "defaults", "spreads", "correlation", "rates", "carry", "paid"] as const;

function exposuresChart(figure: "cs01" | "jumpToDefault", title: string, axis: string): DealChart {
  return {
    title,
    async draw(ask) {
      const bars = (await ask.results(BOOK_RISK)).map((exposure) => ({
        name: exposure.name,
        value: exposure[figure] ?? 0,
      }));
      return barsDrawing(title, axis, largest(bars.filter(({ value }) => value !== 0)));
    },
  };
}

const EXPOSURES = [
  exposuresChart("cs01", "Largest CS01s", "Gain as the name widens by 1 bp"),
  exposuresChart("jumpToDefault", "Largest jumps to default", "Gain if the name defaults now"),
];

const SCENARIOS: DealChart = {
  title: "Scenarios",
  async draw(ask) {
    const bars = (await ask.results(BOOK_STRESS)).map(({ scenario, pnl }) => ({ name: scenario, value: pnl }));
    return barsDrawing("Scenarios", "Profit or loss", bothEnds(bars.toSorted((a, b) => a.value - b.value)));
  },
};

const EXPLAINED: DealChart = {
  title: "Profit and loss, explained",
  async draw(ask) {
    const trades = await ask.results(BOOK_EXPLAIN);
    const steps = STEPS.map((step) => ({
      name: step[0].toUpperCase() + step.slice(1),
      value: sum(trades.map((trade) => trade[step])),
    }));
    return barsDrawing("Profit and loss", "Profit or loss", waterfall(steps, "In all"));
  },
};

const CHARTS: Readonly<Record<string, readonly DealChart[]>> = {
  "BOOK.PRICE": EXPOSURES,
  "BOOK.RISK": EXPOSURES,
  "BOOK.STRESS": [SCENARIOS, ...EXPOSURES],
  "BOOK.EXPLAIN": [EXPLAINED],
};

export const BOOK_VIEW = chartsView(Object.keys(CHARTS), ({ declared }) => CHARTS[declared.name]);
