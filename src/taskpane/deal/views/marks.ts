// Skews, surfaces and calibrated copulas, and how well they fit.
import type { Spill } from "../../../cells/cell";
import { onlySurface } from "../../../cells/copula/skew";
import { parseDate } from "../../../cells/dates";
import type { Residual } from "../../../cells/implied/layout";
import { BASIS_POINT } from "../../../cells/numbers";
import { STATED_COPULA } from "../../../cells/reading/copula";
import { MARKET } from "../../../cells/reading/market";
import { formatMaturity, formatTenor } from "../../../cells/tenors";
import { formatDay } from "../../../engine/market/calendar";
import { groupBy } from "../../../engine/math/lists";
import type { Surface } from "../../../engine/pricing/model";
import type { DeskFunction, Typed } from "../../../functions/declaration";
import { CALIBRATION_FUNCTIONS } from "../../../functions/marks/calibration";
import { formatTranche } from "../../parts/format";
import { recordsOf } from "../../parts/records";
import type { Ask, DealChart } from "../answers";
import type { Deal } from "../deal";
import { barsDrawing, largest } from "../drawings/bars";
import { type Slice, skewsDrawing, slicesDrawing } from "../drawings/skew";
import { chartsView } from "./view";

type Changes = Record<string, unknown>;

/** Years, or a date's serial under `valuation=`. */
function maturityLabel({ written, dateSystem }: Deal, maturity: number): string {
  return written.has("valuation") ? formatDay(parseDate(maturity, undefined, dateSystem)!) : formatTenor(12 * maturity);
}

/** Of the copula that the deal was given. */
export function statedSkewChart({ reading }: Deal, surface: Surface): DealChart {
  const skews = surface.map(({ maturity, points }) => ({
    label: surface.length > 1 ? formatMaturity(maturity, reading.find(MARKET)?.market.convention) : undefined,
    entries: points.map(({ detachment, correlation }) => ({ x: detachment, y: correlation })),
  }));
  return { title: "Base correlation", draw: async () => skewsDrawing(skews) };
}

async function slicesUnder(ask: Ask, changes: Changes): Promise<Slice[]> {
  return recordsOf(await ask("CDO.CHECK", changes)).map((row) => ({
    attach: Number(row.Attach),
    detach: Number(row.Detach),
    expectedLoss: Number(row.ExpectedLoss),
    isArbitrage: row.Arbitrage === true,
  }));
}

export const STATED_SLICES: DealChart = {
  title: "Slices",
  draw: async (ask) => slicesDrawing([{ label: undefined, entries: await slicesUnder(ask, {}) }]),
};

/** The rows of a skew or surface, by maturity. A skew has none. */
function byMaturity(table: Spill): [number | undefined, ReturnType<typeof recordsOf>][] {
  return [...groupBy(recordsOf(table), (row) => row.Maturity as number | undefined)];
}

function solvedSkewChart(deal: Deal): DealChart {
  return {
    title: "Base correlation",
    draw: async (ask) =>
      skewsDrawing(
        byMaturity(await ask(deal.declared.name)).map(([maturity, rows]) => ({
          label: maturity ? maturityLabel(deal, maturity) : undefined,
          entries: rows.map((row) => ({ x: Number(row.Detach), y: Number(row.Correlation) })),
        })),
      ),
  };
}

/** `changes` are what else the check must know. */
function solvedSlicesChart(deal: Deal, changes: Changes = {}): DealChart {
  return {
    title: "Slices",
    async draw(ask) {
      const copula = await ask(deal.declared.name);
      const curves = byMaturity(copula).map(async ([maturity]) => ({
        label: maturity ? maturityLabel(deal, maturity) : undefined,
        entries: await slicesUnder(ask, { ...changes, copula, maturity }),
      }));
      return slicesDrawing(await Promise.all(curves));
    },
  };
}

function residualsChart(declared: DeskFunction & Typed<Residual>): DealChart {
  return {
    title: "Model less quote",
    async draw(ask) {
      const bars = (await ask.results(declared)).flatMap(({ quote, model, isUpfront, term, ...tranche }) => {
        const name = [term, formatTranche(tranche), isUpfront && "up."].filter(Boolean).join(" ");
        return model === undefined
          ? []
          : { name, value: Number(((model - quote) / (isUpfront ? BASIS_POINT : 1)).toFixed(2)) + 0 };
      });
      return barsDrawing(
        "Residuals in bp",
        "bp of spread, or of upfront (up.)",
        bars.length > 12 ? largest(bars) : bars,
      );
    },
  };
}

function marksCharts(deal: Deal): DealChart[] {
  const { name } = deal.declared;
  // `index=` is about the pool whose skew is mapped, and not the one that is sliced.
  if (name === "CDO.MAP") return [solvedSkewChart(deal), solvedSlicesChart(deal, { index: null, index_coupon: null })];
  const calibrates = CALIBRATION_FUNCTIONS.find((declared) => declared.name === name);
  const stated = deal.reading.find(STATED_COPULA);
  if (!calibrates)
    return stated?.kind === "base-correlation"
      ? [statedSkewChart(deal, onlySurface(stated)), STATED_SLICES]
      : [STATED_SLICES];
  const fit = [residualsChart(calibrates), solvedSlicesChart(deal)];
  return name === "CDO.CALIBRATE" ? fit : [solvedSkewChart(deal), ...fit];
}

export const MARKS_VIEW = chartsView(
  ["CDO.BASECORR", "CDO.SURFACE", "CDO.CALIBRATE", "CDO.MAP", "CDO.CHECK"],
  marksCharts,
);
