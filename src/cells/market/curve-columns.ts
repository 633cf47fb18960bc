import { type Convention, tenorEnd } from "../../engine/market/convention";
import { type Curve, rateAt, survivalProbability } from "../../engine/market/curve";
import type { Obligor } from "../../engine/market/obligor";
import type { StatedName } from "../../engine/market/quotes";
import { isErrorCell } from "../cell";
import type { ResultColumn } from "../columns";
import type { Option } from "../options";
import { SECTOR_LABEL } from "../portfolio/fields";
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
  moreTenors: readonly number[] = [],
): ResultColumn<number>[] {
  const { names, labelled, loadings } = portfolio;
  const [title, valueAt] = MEASURES[measure];
  const tenors = new Set(moreTenors);
  for (const name of names) addTenors(name, tenors);

  const columns: ResultColumn<number>[] = labelled ? [{ header: "Name", value: (row) => names[row].label }] : [];
  for (const months of tenors.size > 0 ? [...tenors].sort((a, b) => a - b) : [USUAL_MONTHS]) {
    const header = `${title} ${formatTenor(months)}`;
    const end = tenorEnd(convention, months, header);
    columns.push({ header, value: (row) => (names[row].defaulted ? undefined : valueAt(obligors[row].hazard, end)) });
  }
  // A bare 0 would be read back as a blank.
  columns.push({ header: "Recovery", value: (row) => names[row].recovery || "0%" });
  if (names.some(({ notional }) => notional !== 1) || (portfolio.tape?.hasNotionals && portfolio.tape.counts()))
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

/** The loan tape's columns, and with `all` every other that says nothing of credit, as they were written. */
export function keptColumns({ others = [], tape }: StatedPortfolio, which: "loans" | "all"): ResultColumn<number>[] {
  return [...(tape?.columns() ?? []), ...(which === "all" ? others : [])].map(({ header, cells }) => ({
    header,
    // Leaving out a sector gives an error later, and not another price, so saved results need not grow by it.
    onRequest: which === "loans" && header === SECTOR_LABEL.title ? true : undefined,
    value(row) {
      const cell = cells[row];
      return isErrorCell(cell) ? cell.error : (cell ?? undefined);
    },
  }));
}
