import type { Spill } from "../../cells/cell";
import type { StatedFamily } from "../../cells/copula/stated";
import { listOf } from "../copula/draft";
import type { Drawing } from "../parts/chart";
import { recordsOf } from "../parts/records";
import type { Contract } from "./contracts";
import { zeroRate } from "./describe";
import {
  type Point,
  baseCorrelationDrawing,
  deltasDrawing,
  dependenceDrawing,
  lossDrawing,
  ranksDrawing,
} from "./drawings";
import type { Inputs } from "./inputs";

/** Evaluates a function on the deal's own arguments, with some of them changed. */
export type Ask = (name: string, changes?: Record<string, unknown>) => Promise<Spill>;

export interface DealChart {
  readonly title: string;
  draw(ask: Ask): Promise<Drawing>;
}

const CORRELATIONS = [0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9];
const TAUS = [0.01, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7];
const MOST_RANKS = 8;

function pointsOf(table: Spill, x: string, y: string): Point[] {
  return recordsOf(table).map((row) => ({ x: Number(row[x]), y: Number(row[y]) }));
}

function lossChart({ market, ranges }: Inputs, { tranche }: Contract): DealChart {
  // CDO.LOSS bootstraps at a flat rate, so a curve is replaced by its zero rate.
  const changes = { horizon: ranges.maturity, rate: zeroRate(market!), rates: "fraction" };
  return {
    title: "Loss at maturity",
    draw: async (ask) => lossDrawing(pointsOf(await ask("CDO.LOSS", changes), "Loss", "Probability"), tranche),
  };
}

/** Along `rho` where the family has one, or else along Kendall's tau. */
function dependenceChart({ family, parameters, survival }: StatedFamily, { prefix }: Contract): DealChart[] {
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
      const [[spread]] = await ask(prefix === "CDO" ? "CDO.TRANCHE" : "BASKET.SPREAD", { copula });
      curve.push({ x, y: Number(spread) });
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

function ranksChart({ portfolio }: Inputs, ranks: readonly [number, number]): DealChart {
  const { names } = portfolio!;
  const used = names.filter(({ defaulted }) => defaulted).length;
  const first = Math.max(used + 1, ranks[0] - MOST_RANKS + 2);
  const rank = Array.from({ length: Math.min(MOST_RANKS, names.length - first + 1) }, (_, index) => [first + index]);
  return {
    title: "Spreads by rank",
    async draw(ask) {
      const spreads = await ask("BASKET.SPREAD", { rank });
      return ranksDrawing(
        spreads.map(([spread], index) => ({ x: first + index, y: Number(spread) })),
        ranks,
      );
    },
  };
}

function deltasChart({ prefix }: Contract): DealChart {
  return {
    title: "Deltas by name",
    async draw(ask) {
      const rows = recordsOf(await ask(`${prefix}.RISK`, { columns: "Name, HedgeRatio" }));
      const deltas = rows.flatMap(({ Name, HedgeRatio: delta }) =>
        typeof delta === "number" ? [{ name: String(Name), delta }] : [],
      );
      return deltasDrawing(deltas);
    },
  };
}

export function contractCharts(inputs: Inputs, contract: Contract): DealChart[] {
  const copula = inputs.copula!;
  if (copula.kind !== "family") {
    const points = copula.points.map(({ detachment, correlation }) => ({ x: detachment, y: correlation }));
    return [{ title: "Base correlation", draw: async () => baseCorrelationDrawing(points) }, deltasChart(contract)];
  }
  return [
    contract.ranks ? ranksChart(inputs, contract.ranks) : lossChart(inputs, contract),
    ...dependenceChart(copula, contract),
    deltasChart(contract),
  ];
}

/** For a function whose own result is worth a picture. */
export function resultCharts({ declared: { name } }: Inputs): DealChart[] {
  if (name === "CDO.BASECORR") {
    const draw = async (ask: Ask): Promise<Drawing> =>
      baseCorrelationDrawing(pointsOf(await ask(name), "Detach", "Correlation"));
    return [{ title: "Base correlation", draw }];
  }
  if (name !== "CDO.LOSS") return [];
  const draw = async (ask: Ask): Promise<Drawing> =>
    lossDrawing(pointsOf(await ask(name), "Loss", "Probability"), undefined);
  return [{ title: "Loss distribution", draw }];
}
