import { onlySurface } from "../../../cells/copula/skew";
import type { StatedFamily } from "../../../cells/copula/stated";
import { STATED_COPULA } from "../../../cells/reading/copula";
import { MARKET } from "../../../cells/reading/market";
import { NAMES } from "../../../cells/reading/portfolio";
import { accumulatedRate } from "../../../engine/market/curve";
import { BASKET_PRICE } from "../../../functions/pricing/basket";
import { listOf } from "../../copula/draft";
import type { Drawing } from "../../parts/chart";
import type { Ask, DealChart } from "../answers";
import type { Deal } from "../deal";
import { type Point, pointsOf } from "../drawings/axes";
import { barsDrawing, extremes } from "../drawings/bars";
import { dependenceDrawing, lossDrawing, ranksDrawing } from "../drawings/contracts";
import type { Contract } from "./contract";
import { STATED_SLICES, statedSkewChart } from "./marks";

const CORRELATIONS = [0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9];
const TAUS = [0.01, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7];
const MOST_RANKS = 8;

function lossChart({ reading, ranges }: Deal, { tranche }: Contract): DealChart {
  const { market, terms } = reading.find(MARKET)!;
  // CDO.LOSS bootstraps at a flat rate, so a curve is replaced by its zero rate.
  const rate = accumulatedRate(market.forwards, terms.maturity) / terms.maturity;
  const changes = { horizon: ranges.maturity, rate, rates: "fraction" };
  return {
    title: "Loss at maturity",
    draw: async (ask) => lossDrawing(pointsOf(await ask("CDO.LOSS", changes), "Loss", "Probability"), tranche),
  };
}

/** Along `rho` where the family has one, or else along Kendall's tau. */
function dependenceChart({ family, parameters, survival }: StatedFamily, { price, terms }: Contract): DealChart[] {
  const kendall = family.parameters.some(({ key }) => key === "rho") ? undefined : family.kendall;
  const key = kendall?.key ?? "rho";
  if (!family.parameters.some((rule) => rule.key === key)) return [];
  const label = kendall ? "Kendall's tau" : "Correlation";
  const own = key in parameters ? [kendall?.tau(parameters[key]) ?? parameters[key]] : [];

  async function draw(ask: Ask): Promise<Drawing> {
    const curve: Point[] = [];
    for (const x of [...(kendall ? TAUS : CORRELATIONS).filter((x) => !own.includes(x)), ...own].sort(
      (a, b) => a - b,
    )) {
      const moved = { ...parameters, [key]: kendall?.parameter(x) ?? x };
      const copula = listOf({ family: family.name, parameters: moved, survival });
      const [{ spread = NaN }] = await ask.results(price, { ...terms, copula });
      curve.push({ x, y: spread });
    }
    return dependenceDrawing(
      label,
      curve,
      curve.filter(({ x }) => own.includes(x)),
    );
  }
  const correlation = own.length > 0 ? "correlation" : "one correlation for all";
  return [{ title: `Spread against ${kendall ? label : correlation}`, draw }];
}

function ranksChart({ reading }: Deal, ranks: readonly [number, number]): DealChart {
  const { names } = reading.find(NAMES)!;
  const used = names.filter(({ defaulted }) => defaulted).length;
  const first = Math.max(used + 1, ranks[0] - MOST_RANKS + 2);
  const rank = Array.from({ length: Math.min(MOST_RANKS, names.length - first + 1) }, (_, index) => [first + index]);
  return {
    title: "Spreads by rank",
    async draw(ask) {
      const spreads = await ask.results(BASKET_PRICE, { rank });
      return ranksDrawing(
        spreads.map(({ spread = NaN }, index) => ({ x: first + index, y: spread })),
        ranks,
      );
    },
  };
}

function deltasChart({ risk, terms }: Contract): DealChart {
  return {
    title: "Deltas by name",
    async draw(ask) {
      const names = await ask.results(risk, terms);
      const bars = names.flatMap(({ name, hedgeRatio: value }) => (value === undefined ? [] : { name, value }));
      return barsDrawing("Hedge ratios", "Notional of the CDS that hedges it", extremes(bars));
    },
  };
}

export function contractCharts(deal: Deal, contract: Contract): DealChart[] {
  const copula = deal.reading.find(STATED_COPULA)!;
  if (copula.kind !== "family")
    return [statedSkewChart(deal, onlySurface(copula)), STATED_SLICES, deltasChart(contract)];
  return [
    contract.ranks ? ranksChart(deal, contract.ranks) : lossChart(deal, contract),
    ...dependenceChart(copula, contract),
    deltasChart(contract),
  ];
}
