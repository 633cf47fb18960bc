import { COLUMNS, type ResultColumn, chooseColumns, layOutTable } from "../../cells/columns";
import { layerLabel } from "../../cells/pricing/contracts";
import { ENGINE_OPTIONS, type Engine, readEngine } from "../../cells/pricing/method";
import { RAINBOW_OPTIONS, readRainbow } from "../../cells/rainbow/read";
import type { OptionPrice } from "../../cells/results";
import { spillInShape } from "../../cells/shape";
import { hasFactorForm } from "../../engine/pricing/live-names";
import type { Layer } from "../../engine/products/basket";
import type { Rainbow, RainbowPrice } from "../../engine/rainbow/option";
import { withExactFactors } from "../../engine/rainbow/quadrature";
import { checkPathsPay, simulatedRainbow } from "../../engine/rainbow/simulation";
import type { Job } from "../../runtime/task";
import { RAINBOW_SIMULATION, RAINBOW_TASK } from "../../runtime/tasks/rainbow";
import type { DeskFunction } from "../declaration";
import { withFactors } from "./engines";
import { COPULA, MATURITY, RATE } from "../parameters";
import { simulate } from "../simulation/simulate";

interface RankedPrice extends OptionPrice {
  readonly layer: Layer;
}

const RAINBOW_COLUMNS: readonly ResultColumn<RankedPrice>[] = [
  { header: "Rank", value: ({ layer }) => layerLabel(layer) },
  { header: "Price", value: ({ price }) => price },
  { header: "Error", value: ({ error }) => error },
  { header: "Method", value: ({ method }) => method },
];

async function simulatePrices(job: Job, rainbow: Rainbow, engine: Engine): Promise<RainbowPrice[]> {
  job.report({ fraction: 0 });
  const plan = await job.run(RAINBOW_SIMULATION.planning, { ...rainbow, sampling: engine.sampling });
  const [sums] = await simulate(job, RAINBOW_SIMULATION, plan, engine, {
    estimate([run]) {
      const [{ price, error }] = simulatedRainbow(plan, run);
      return { label: "Price", value: price, error };
    },
  });
  checkPathsPay(plan, sums);
  return simulatedRainbow(plan, sums);
}

export async function priceRainbowLayers(job: Job, rainbow: Rainbow, engine: Engine): Promise<RankedPrice[]> {
  const count = rainbow.assets.length;
  const copula = await withFactors(job, rainbow.copula, engine);
  const factored = withExactFactors(copula, count);
  const method =
    engine.method !== "auto" ? engine.method : hasFactorForm(factored, count) ? "quadrature" : "montecarlo";
  const prices =
    method === "montecarlo"
      ? await simulatePrices(job, { ...rainbow, copula }, engine)
      : await job.run(RAINBOW_TASK, { ...rainbow, copula: factored, method });
  return prices.map((price, k) => ({ ...price, layer: rainbow.layers[k], method }));
}

const EXAMPLE_ASSETS = [
  ["Name", "Spot", "Volatility"],
  ["Alder", 100, 0.2],
  ["Birch", 95, 0.3],
  ["Cedar", 105, 0.25],
];

const OPTION_RAINBOW: DeskFunction = {
  name: "OPTION.RAINBOW",
  summary: "The price of a European option on the smallest, the largest or the kth smallest of several assets.",
  keywords: ["best of", "worst of", "multi-asset", "call", "put", "digital"],
  parameters: [
    { name: "assets", help: "A table Name, Spot, Volatility, and optionally Dividend and Loading." },
    { name: "rank", help: '"min", "max", or k for the kth smallest; a range of those; or "all".' },
    { name: "strike", help: "In the unit of the spots." },
    MATURITY,
    RATE,
    COPULA,
  ],
  options: [...RAINBOW_OPTIONS, ...ENGINE_OPTIONS.filter(({ key }) => key !== "importance"), COLUMNS],
  example: [EXAMPLE_ASSETS, "min", 100, 1, 0.03, 0.5, "type=put"],
  async evaluate(ranges, options, job) {
    const { rainbow, shape } = readRainbow(ranges, options);
    const columns = options.get(COLUMNS) && chooseColumns(RAINBOW_COLUMNS, options);
    const rows = await priceRainbowLayers(job, rainbow, readEngine(options));
    return columns
      ? layOutTable(columns, rows)
      : spillInShape(
          rows.map(({ price }) => price),
          shape,
        );
  },
};

export const RAINBOW_FUNCTIONS: readonly DeskFunction[] = [OPTION_RAINBOW];
