import { BASIS_POINT } from "../numbers";
import { LOADING, SECTOR_LABEL } from "../portfolio/fields";
import type { StatedCredit, StatedPortfolio } from "../portfolio/stated";
import { formatTenor } from "../tenors";
import { MATCHED_COPULA, loadingFacts } from "./copula";
import { type Fact, type Noted, PASSED_OVER, type Subject, tidy } from "./notebook";
import { TABLE } from "./table";

const TITLES = { spread: "Spread", hazard: "Hazard", probability: "PD" };

export const inBasisPoints = (fraction: number): Pick<Fact, "value" | "unit"> => ({
  value: tidy(fraction / BASIS_POINT),
  unit: "bp",
});

function* creditFacts(name: string, credit: StatedCredit): Iterable<Fact> {
  if (credit.kind === "upfront") {
    yield { name, item: "Upfront", value: tidy(credit.upfront) };
    yield { name, item: "Coupon", ...inBasisPoints(credit.coupon) };
    return;
  }
  for (const { months, value } of credit.points) {
    const item = months === undefined ? TITLES[credit.kind] : `${TITLES[credit.kind]} ${formatTenor(months)}`;
    yield credit.kind === "spread" ? { name, item, ...inBasisPoints(value) } : { name, item, value: tidy(value) };
  }
}

/** The loadings of a table of names, if the copula got them. */
export function usedLoadings(loadings: StatedPortfolio["loadings"], noted: Noted): StatedPortfolio["loadings"] {
  return noted.find(MATCHED_COPULA)?.copula.loadings === loadings ? loadings : undefined;
}

export function* idleLoadingFacts(noted: Noted): Iterable<Fact> {
  const note = "Loadings count only under a gaussian or t copula that has no rho, matrix or loadings of its own.";
  for (const { field, header } of noted.find(TABLE)?.columns ?? []) {
    if (field === LOADING) yield { item: PASSED_OVER, value: header, note };
  }
}

/** Noted only by a function that uses them. */
export const SECTORS: Subject<readonly string[]> = {
  *facts(sectors, noted) {
    const names = noted.find(NAMES)?.names ?? [];
    for (const [row, { label }] of names.entries()) yield { name: label, item: "Sector", value: sectors[row] };
  },
};

function* idleSectorFacts(noted: Noted): Iterable<Fact> {
  const column = noted.find(TABLE)?.columns.find(({ field }) => field === SECTOR_LABEL);
  if (column && !noted.find(SECTORS))
    yield { item: PASSED_OVER, value: column.header, note: "Only the sector copula and by=sector use it." };
}

export const NAMES: Subject<StatedPortfolio> = {
  *facts(portfolio, noted) {
    const { names, labelled } = portfolio;
    yield { item: "Names", value: names.length, note: labelled ? undefined : "They have no labels, so order counts." };
    const tenors = new Set<number>();
    for (const { credit } of names) {
      if (credit && credit.kind !== "upfront") for (const { months } of credit.points) tenors.add(months ?? NaN);
    }
    tenors.delete(NaN);
    const ascending = [...tenors].sort((a, b) => a - b);
    if (tenors.size > 0) yield { item: "Tenors", value: ascending.map(formatTenor).join(", ") };
    const loadings = usedLoadings(portfolio.loadings, noted);
    yield* idleSectorFacts(noted);
    if (!loadings) yield* idleLoadingFacts(noted);
    for (const [row, { label: name, credit, recovery, notional, defaulted }] of names.entries()) {
      if (defaulted) yield { name, item: "Defaulted", value: true };
      else if (credit) yield* creditFacts(name, credit);
      yield { name, item: "Recovery", value: tidy(recovery) };
      yield { name, item: "Notional", value: notional };
      if (loadings) yield* loadingFacts(name, loadings[row]);
    }
  },
};
