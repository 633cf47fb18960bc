import { type Range, isOmitted, quoteCell } from "../../cells/cell";
import type { StatedCopula } from "../../cells/copula/read";
import type { DataKind } from "../../cells/history/read";
import { BASIS_POINT } from "../../cells/numbers";
import type { StatedCredit, StatedPortfolio } from "../../cells/portfolio/stated";
import type { Engine } from "../../cells/pricing/method";
import { USUAL_PATHS } from "../../cells/simulation";
import { addYears, formatDay } from "../../engine/market/calendar";
import { accumulatedRate } from "../../engine/market/curve";
import type { MarketQuotes } from "../../engine/market/quotes";
import { countOf, formatNumber, formatPercent, listed } from "../parts/format";
import type { Pairs } from "../parts/layout";
import { describeColumns } from "./columns";
import { contractsOf } from "./contracts";
import type { Inputs, StatedData } from "./inputs";

const formatSpread = (spread: number): string => `${formatNumber(spread / BASIS_POINT)}\u00a0bp`;

const CREDIT_KINDS = {
  spread: { words: "Par spreads", format: formatSpread },
  hazard: { words: "Hazard rates", format: formatPercent },
  probability: { words: "Default probabilities", format: formatPercent },
  upfront: { words: "Upfronts", format: formatPercent },
};

function valuesOf(credit: StatedCredit): number[] {
  return credit.kind === "upfront" ? [credit.upfront] : credit.points.map(({ value }) => value);
}

function extent(values: readonly number[], format: (value: number) => string): string {
  const sorted = Float64Array.from(values).sort();
  const [lowest, highest] = [format(sorted[0]), format(sorted.at(-1)!)];
  return lowest === highest ? `${lowest} for all` : `${lowest} to ${highest}`;
}

function creditFacts(credits: readonly StatedCredit[]): Pairs {
  if (credits.length === 0) return [];
  const { words, format } = CREDIT_KINDS[credits[0].kind];
  const tenors = new Set(
    credits.flatMap((credit) => ("points" in credit ? credit.points.map(({ months }) => months) : [])),
  );
  const curve = tenors.size > 1 ? ` at ${tenors.size} tenors` : "";
  return [["Credit", `${words}${curve}: ${extent(credits.flatMap(valuesOf), format)}`]];
}

function portfolioFacts(range: Range, { names, loadings }: StatedPortfolio): Pairs {
  const defaulted = names.filter((name) => name.defaulted).length;
  const notionals = names.map(({ notional }) => notional);
  const recoveries = names.map(({ recovery }) => recovery);
  return [
    ["Portfolio", countOf(names.length, "name") + (defaulted > 0 ? `, ${defaulted} defaulted` : "")],
    ...describeColumns(range, names.length),
    ...creditFacts(names.flatMap(({ credit }) => credit ?? [])),
    ["Recovery", extent(recoveries, formatPercent)],
    ["Notionals", new Set(notionals).size === 1 ? "Equal" : extent(notionals, formatNumber)],
    ...(loadings ? [["Loadings", countOf(loadings[0].length, "factor")] as const] : []),
  ];
}

/** Continuously compounded, to the deal's maturity. */
export function zeroRate({ forwards, maturity }: MarketQuotes): number {
  return accumulatedRate(forwards, maturity) / maturity;
}

function marketFacts(market: MarketQuotes, isHorizon: boolean): Pairs {
  const { convention, maturity, forwards, frequency, accrual } = market;
  const isDated = convention.kind === "isda";
  const years = `${formatNumber(maturity)} ${maturity === 1 ? "year" : "years"}`;
  const rate = formatPercent(zeroRate(market));
  const premium = `${countOf(frequency, "payment")} a year, ${accrual ? "with" : "without"} accrual on default`;
  return [
    [
      isHorizon ? "Horizon" : "Maturity",
      isDated ? `${formatDay(addYears(convention.tradeDate, maturity))} (${years})` : years,
    ],
    [
      "Rate",
      forwards.knots.length === 0
        ? `${rate} flat, continuous`
        : `A curve of ${forwards.rates.length} points, ${rate} at maturity`,
    ],
    [
      "Conventions",
      isDated ? `ISDA standard, traded ${formatDay(convention.tradeDate)}` : "Textbook: no dates or day counts",
    ],
    ...(isHorizon ? [] : [["Premium", premium] as const]),
  ];
}

const DATA_READINGS: Record<DataKind, string> = {
  returns: "Returns, as they stand",
  prices: "Prices, turned into log returns",
  spreads: "Spreads, turned into log changes with widening as the default tail",
  uniform: "Uniforms, as they stand",
};

function dataFacts({ labels, series, dates, kind }: StatedData): Pairs {
  const span = dates ? `, ${formatDay(dates[0])} to ${formatDay(dates.at(-1)!)}` : ", in the order of the rows";
  return [
    ["Series", listed(labels)],
    ["Read as", DATA_READINGS[kind]],
    ["Observations", formatNumber(series[0].length) + span],
  ];
}

function describeCopula(copula: StatedCopula): string {
  if (copula.kind !== "family") return `Base correlation at ${countOf(copula.points.length, "point")}`;
  const { family, survival, parameters, matrix, loadings } = copula;
  return [
    survival ? `Survival ${family.title}` : family.title,
    ...Object.entries(parameters).map(([key, value]) => `${key} ${formatNumber(value)}`),
    ...(matrix ? [`a matrix of ${countOf(matrix.entries.length, "name")}`] : []),
    ...(loadings ? [`loadings of ${countOf(loadings.entries.length, "name")}`] : []),
  ].join(", ");
}

function describeEngine({ method, accuracy, factors, paths = USUAL_PATHS, sampling }: Engine): string {
  const form = factors === undefined ? "" : `, on the nearest form with ${countOf(factors, "factor")}`;
  if (method !== "montecarlo")
    return { auto: "Automatic", quadrature: "Quadrature", fft: "Quadrature, by FFT" }[method] + form;
  const points = sampling.sampler === "sobol" ? "Sobol" : "random";
  const length = accuracy
    ? `${points} paths to a standard error of ${formatSpread(accuracy.absolute)}`
    : countOf(paths, `${points} path`);
  return `Monte Carlo: ${length}, seed\u00a0${sampling.seed}${form}`;
}

function describeRange(range: Range): string {
  const cells = range.flat();
  return cells.length <= 6 ? cells.map(quoteCell).join(", ") : `${range.length} × ${range[0].length} cells`;
}

/** How the inputs were read, in the user's units. What no reader here knows is shown as it arrived. */
export function describeInputs(inputs: Inputs): Pairs {
  const { ranges, written, portfolio, market, copula, data, engine } = inputs;
  const contracts = contractsOf(inputs).map(({ label }) => label);
  const described = [
    portfolio && "portfolio",
    market && ["maturity", "horizon", "rate"],
    copula && "copula",
    data && "data",
    contracts.length > 0 && ["attach", "detach", "rank"],
  ].flat();
  const others = Object.entries(ranges).flatMap(([name, range]): Pairs =>
    !range || described.includes(name) || isOmitted(range)
      ? []
      : [[name[0].toUpperCase() + name.slice(1), describeRange(range)]],
  );
  const options = [...written].map(([key, value]) => `${key}=${String(value).trim()}`);
  return [
    ...(portfolio ? portfolioFacts(ranges.portfolio!, portfolio) : []),
    ...(contracts.length > 1
      ? [["Contracts", `${contracts.length}, from ${contracts[0]} to ${contracts.at(-1)}`] as const]
      : []),
    ...(data ? dataFacts(data) : []),
    ...others,
    ...(market ? marketFacts(market, !ranges.maturity) : []),
    ...(copula ? [["Copula", describeCopula(copula)] as const] : []),
    ...(engine ? [["Method", describeEngine(engine)] as const] : []),
    ...(options.length > 0 ? [["Options", options.join("; ")] as const] : []),
  ];
}

/** A row `Name, Credit, Recovery, Notional` for each name. */
export function describeNames({ names }: StatedPortfolio): string[][] {
  return names.map(({ label, credit, recovery, notional, defaulted }) => [
    label,
    defaulted || !credit ? "Defaulted" : valuesOf(credit).map(CREDIT_KINDS[credit.kind].format).join(", "),
    formatPercent(recovery),
    formatNumber(notional),
  ]);
}
