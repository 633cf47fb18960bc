import { COLUMNS, chooseColumns, layOutTable } from "../../cells/columns";
import { type CurveMeasure, USUAL_MONTHS, curveColumns, keptColumns } from "../../cells/market/curve-columns";
import { basisColumns, readIndexQuotes, unreachedQuote } from "../../cells/market/index-quotes";
import { CALENDAR_OPTIONS, INDEX_COUPON, RATES } from "../../cells/market/options";
import { readUnderlying } from "../../cells/market/read";
import { type Option, withoutOptions } from "../../cells/options";
import { PORTFOLIO_OPTIONS, readPortfolio } from "../../cells/portfolio/read";
import { readWord } from "../../cells/words";
import { fitIndex } from "../../engine/market/index-curve";
import type { DeskFunction } from "../declaration";
import { EXAMPLE_NAMES, PORTFOLIO, RATE } from "../parameters";

const SHOW: Option<CurveMeasure | "basis"> = {
  key: "show",
  help: "hazard (the default), survival, or basis for the index beside its names at each maturity.",
  read: (cell, where) => readWord(cell, where, ["hazard", "survival", "basis"]),
};

export const CDS_INDEX: DeskFunction = {
  name: "CDS.INDEX",
  summary:
    "Scales the names' hazard rates so that they reprice the index at every quoted maturity. The result is a portfolio.",
  keywords: ["index basis", "intrinsic spread", "skew", "CDX", "iTraxx", "marks", "portfolio swap adjustment"],
  parameters: [
    PORTFOLIO,
    { name: "quotes", help: "A table Maturity, Spread or Upfront, and optionally Coupon." },
    RATE,
  ],
  options: [SHOW, ...PORTFOLIO_OPTIONS, ...CALENDAR_OPTIONS, RATES, INDEX_COUPON, COLUMNS],
  example: [
    EXAMPLE_NAMES,
    [
      ["Maturity", "Spread"],
      ["3Y", 90],
      ["5Y", 96],
    ],
    0.03,
  ],
  async evaluate([names, table, rate], options, { context }) {
    const portfolio = readPortfolio(names, options);
    const underlying = readUnderlying(portfolio, [[USUAL_MONTHS / 12]], rate, withoutOptions(options, INDEX_COUPON));
    const { convention } = underlying.market;
    const quotes = readIndexQuotes(table, convention, options);
    const fit = fitIndex(underlying, quotes, context);
    if (fit.kind !== "fit") throw unreachedQuote(quotes[fit.index], fit.kind);
    const shown = options.get(SHOW) ?? "hazard";
    if (shown === "basis") {
      return layOutTable(
        chooseColumns(basisColumns(convention), options),
        quotes.map((quote, k) => ({ ...quote, ...fit.pillars[k] })),
      );
    }
    const curves = curveColumns(
      portfolio,
      convention,
      fit.obligors,
      shown,
      quotes.map(({ months }) => months),
    );
    return layOutTable(chooseColumns([...curves, ...keptColumns(portfolio, "all")], options), [...fit.obligors.keys()]);
  },
};
