import { type Curve, rateAt, survivalProbability } from "../../engine/market/curve";
import { type Convention, tenorEnd } from "../../engine/market/convention";
import type { Obligor } from "../../engine/market/obligor";
import type { StatedName } from "../../engine/market/quotes";
import type { Column } from "../columns";
import type { Option } from "../options";
import type { StatedPortfolio } from "../portfolio/stated";
import { readWord } from "../words";

/** The tenor of a quote that names none, where the call has no maturity. */
export const USUAL_MONTHS = 60;

export type CurveMeasure = "hazard" | "survival";

export const SHOW_CURVE: Option<CurveMeasure> = {
  key: "show",
  help: "hazard (the default), or survival for the chance of surviving to each tenor.",
  read: (cell, where) => readWord(cell, where, ["hazard", "survival"]),
};

const MEASURES: Record<CurveMeasure, readonly [string, (hazard: Curve, time: number) => number]> = {
  hazard: ["Hazard", rateAt],
  survival: ["Survival", survivalProbability],
};

function addTenors({ credit, defaulted }: StatedName, tenors: Set<number>): void {
  if (!credit || defaulted) return;
  if (credit.kind === "upfront") tenors.add(USUAL_MONTHS);
  else for (const { months } of credit.points) tenors.add(months ?? USUAL_MONTHS);
}

function formatTenor(months: number): string {
  return months > 0 && months % 12 === 0 ? `${months / 12}Y` : `${Number(months.toPrecision(12))}M`;
}

/**
 * The columns of a portfolio that the pricing functions read back as it stands, with one for every tenor
 * that any name has. A row is a name's position.
 */
export function curveColumns(
  portfolio: StatedPortfolio,
  convention: Convention,
  obligors: readonly Obligor[],
  measure: CurveMeasure,
): Column<number>[] {
  const { names, labelled, loadings } = portfolio;
  const [title, valueAt] = MEASURES[measure];
  const tenors = new Set<number>();
  for (const name of names) addTenors(name, tenors);

  const columns: Column<number>[] = labelled ? [{ header: "Name", value: (row) => names[row].label }] : [];
  for (const months of tenors.size > 0 ? [...tenors].sort((a, b) => a - b) : [USUAL_MONTHS]) {
    const header = `${title} ${formatTenor(months)}`;
    const end = tenorEnd(convention, months, header);
    columns.push({ header, value: (row) => (names[row].defaulted ? undefined : valueAt(obligors[row].hazard, end)) });
  }
  // A bare 0 would be read back as a blank.
  columns.push({ header: "Recovery", value: (row) => names[row].recovery || "0%" });
  if (names.some(({ notional }) => notional !== 1))
    columns.push({ header: "Notional", value: (row) => names[row].notional });
  loadings?.[0].forEach((_, factor, all) => {
    columns.push({
      header: all.length > 1 ? `Loading ${factor + 1}` : "Loading",
      value: (row) => loadings[row][factor],
    });
  });
  if (names.some(({ defaulted }) => defaulted))
    columns.push({ header: "Defaulted", value: (row) => names[row].defaulted });
  return columns;
}
