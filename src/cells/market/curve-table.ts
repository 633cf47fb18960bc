import { type Curve, rateAt, survivalProbability } from "../../engine/market/curve";
import { tenorEnd } from "../../engine/market/convention";
import type { Obligor } from "../../engine/market/obligor";
import type { MarketQuotes, StatedName } from "../../engine/market/quotes";
import type { Spill } from "../cell";
import type { StatedPortfolio } from "../portfolio/stated";

/** The tenor of a quote that names none, where the call has no maturity. */
export const USUAL_MONTHS = 60;

export type CurveMeasure = "hazard" | "survival";

const MEASURES: Record<CurveMeasure, readonly [string, (hazard: Curve, time: number) => number]> = {
  hazard: ["Hazard", rateAt],
  survival: ["Survival", survivalProbability],
};

type Column = readonly [header: string, cellOf: (name: StatedName, row: number) => Spill[number][number]];

function tenorsOf({ credit, defaulted }: StatedName): number[] {
  if (!credit || defaulted) return [];
  return credit.kind === "upfront" ? [USUAL_MONTHS] : credit.points.map(({ months }) => months ?? USUAL_MONTHS);
}

function formatTenor(months: number): string {
  return months > 0 && months % 12 === 0 ? `${months / 12}Y` : `${Number(months.toPrecision(12))}M`;
}

/** A portfolio that the pricing functions read back as it stands, with a column for every tenor that any name has. */
export function curveTable(
  portfolio: StatedPortfolio,
  quotes: MarketQuotes,
  obligors: readonly Obligor[],
  measure: CurveMeasure,
): Spill {
  const { names, labelled, loadings } = portfolio;
  const [title, valueAt] = MEASURES[measure];
  const tenors = new Set<number>();
  for (const name of names) for (const months of tenorsOf(name)) tenors.add(months);

  const columns: Column[] = labelled ? [["Name", ({ label }) => label]] : [];
  for (const months of tenors.size > 0 ? [...tenors].sort((a, b) => a - b) : [USUAL_MONTHS]) {
    const header = `${title} ${formatTenor(months)}`;
    const end = tenorEnd(quotes.convention, months, header);
    columns.push([header, ({ defaulted }, row) => (defaulted ? "" : valueAt(obligors[row].hazard, end))]);
  }
  // A bare 0 would be read back as a blank.
  columns.push(["Recovery", ({ recovery }) => recovery || "0%"]);
  if (names.some(({ notional }) => notional !== 1)) columns.push(["Notional", ({ notional }) => notional]);
  loadings?.[0].forEach((_, factor, all) => {
    columns.push([all.length > 1 ? `Loading ${factor + 1}` : "Loading", (_, row) => loadings[row][factor]]);
  });
  if (names.some(({ defaulted }) => defaulted)) columns.push(["Defaulted", ({ defaulted }) => defaulted]);
  return [
    columns.map(([header]) => header),
    ...names.map((name, row) => columns.map(([, cellOf]) => cellOf(name, row))),
  ];
}
