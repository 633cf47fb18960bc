// From the index's skew to a hedged bespoke tranche.
import type { Range } from "../../cells/cell";
import { COLUMNS, chooseColumns, layOutTable } from "../../cells/columns";
import { PER } from "../../cells/contract";
import { readStatedCopula } from "../../cells/copula/read";
import { onlySurface } from "../../cells/copula/skew";
import { SKEW_COLUMNS } from "../../cells/implied/layout";
import { withLoans } from "../../cells/market/loans";
import { CALENDAR_OPTIONS, INDEX, INDEX_COUPON, RATES } from "../../cells/market/options";
import { STANDARD_INDEX_COUPON, readUnderlying } from "../../cells/market/read";
import { type Option, type Options, withoutOptions } from "../../cells/options";
import { MOST_ROWS, PORTFOLIO_OPTIONS, readPortfolio } from "../../cells/portfolio/read";
import { TRANCHE_OPTIONS, modelOf, readTrancheDeal } from "../../cells/pricing/read";
import { RECOVERY_LEVELS, RECOVERY_WEIGHTS, withRecoveryLevels } from "../../cells/pricing/recovery-levels";
import { SLICE_COLUMNS, SLICE_OPTIONS, checkSlices, readSlices } from "../../cells/pricing/slices";
import { spillInShape } from "../../cells/shape";
import { readAs } from "../../cells/wording";
import { readWord } from "../../cells/words";
import { DeskError } from "../../engine/errors";
import { indexSlope } from "../../engine/market/index-basis";
import { calibratePool } from "../../engine/market/pool";
import { type Underlying, resolve } from "../../engine/market/underlying";
import { sum } from "../../engine/math/lists";
import { type Skew, skewAt } from "../../engine/pricing/model";
import type { Tranches } from "../../engine/products/tranche";
import type { MappingRequest } from "../../engine/risk/implied/mapping";
import { MAPPING_TASK } from "../../runtime/tasks/implied";
import type { DeskFunction } from "../declaration";
import { COPULA, EXAMPLE_NAMES, MATURITY, PORTFOLIO, RATE } from "../parameters";
import { priceDeal } from "../pricing/engines";
import { TRANCHE } from "../pricing/products";
import { holdEach } from "../risk/hold";
import { findNameRisks } from "../risk/risk-engines";
import { runInOrder } from "../simulation/blocks";
import { partOf } from "../simulation/simulate";

const EXAMPLE_SKEW = [
  ["Detach", "Correlation"],
  [0.1, 0.25],
  [0.3, 0.45],
];

const MAPPING: Option<MappingRequest["mapping"]> = {
  key: "mapping",
  help: "tlp (the default) keeps each base tranche's share of the expected loss. atm keeps its detachment over the expected loss.",
  read: (cell, where) => readWord(cell, where, ["tlp", "atm"]),
};

function readSkew(range: Range, maturity: number, options: Options): Skew {
  const stated = readStatedCopula(range, "copula", options);
  if (stated.kind === "base-correlation") return skewAt(onlySurface(stated), maturity);
  throw new DeskError(
    "copula: found a copula, which needs no mapping. Give a table Detach, Correlation, as CDO.BASECORR and CDO.SURFACE spill.",
  );
}

const CDO_MAP: DeskFunction = {
  name: "CDO.MAP",
  summary: "Carries the index's skew or surface to a bespoke pool: a copula for the other CDO functions.",
  keywords: ["bespoke", "mapping", "tranche loss proportion", "TLP", "ATM", "base correlation", "marks"],
  parameters: [
    PORTFOLIO,
    { name: "index", help: "The portfolio whose skew it is. The option index= scales this one alone." },
    { name: "skew", help: "What CDO.BASECORR or CDO.SURFACE spills, or such a table." },
    MATURITY,
    RATE,
  ],
  options: [
    MAPPING,
    ...PORTFOLIO_OPTIONS,
    ...CALENDAR_OPTIONS,
    RATES,
    INDEX,
    INDEX_COUPON,
    RECOVERY_LEVELS,
    RECOVERY_WEIGHTS,
    COLUMNS,
  ],
  example: [[[150], [210], [180], [240]], EXAMPLE_NAMES, EXAMPLE_SKEW, 5, 0.03],
  async evaluate([names, indexNames, skew, maturity, rate], options, job) {
    const columns = chooseColumns(SKEW_COLUMNS, options);
    const read = (range: Range, own: Options): Underlying => {
      const portfolio = readPortfolio(range, own, MOST_ROWS);
      const underlying = withRecoveryLevels(withLoans(readUnderlying(portfolio, maturity, rate, own), portfolio), own);
      // A curve that cannot be built must fail here, where it is known whose it is.
      resolve(underlying, job.context);
      return underlying;
    };
    const bespoke = read(names, withoutOptions(options, INDEX, INDEX_COUPON));
    const index = readAs("portfolio", "index", () => read(indexNames, options));
    const { points } = readAs("copula", "skew", () => readSkew(skew, index.terms.maturity, options));
    const mapped = await job.run(MAPPING_TASK, { bespoke, index, points, mapping: options.get(MAPPING) ?? "tlp" });
    if (mapped.length > 0) return layOutTable(columns, mapped);
    throw new DeskError(
      "skew: every point maps to beyond the portfolio's largest possible loss. Give a skew with lower detachments.",
      "no-solution",
    );
  },
};

const CDO_CHECK: DeskFunction = {
  name: "CDO.CHECK",
  summary: "Prices thin tranches from 0 up, and marks those where the skew or copula has an arbitrage.",
  keywords: ["arbitrage", "tranchelets", "slices", "negative expected loss", "base correlation", "marks"],
  parameters: [PORTFOLIO, MATURITY, RATE, COPULA],
  options: [...SLICE_OPTIONS, ...TRANCHE_OPTIONS.filter((option) => option !== PER), COLUMNS],
  example: [EXAMPLE_NAMES, 5, 0.03, EXAMPLE_SKEW, "step=0.1; to=0.4"],
  async evaluate([names, maturity, rate, copula], options, job) {
    const columns = chooseColumns(SLICE_COLUMNS, options);
    const stated = readTrancheDeal([names, ...readSlices(options), maturity, rate, copula], options);
    const product = stated.product as Tranches;
    const { prices, method } = await priceDeal(
      job,
      { product, underlyings: [stated.underlying], model: modelOf(stated) },
      stated.engine,
    );
    return layOutTable(columns, checkSlices(product.contracts, prices[0], method));
  },
};

const CDO_DELTA: DeskFunction = {
  name: "CDO.DELTA",
  summary: "The notional of the index that hedges a tranche, as all hazards are scaled together.",
  keywords: ["hedging", "index delta", "leverage", "hedge ratio", "delta exchange", "marks"],
  parameters: TRANCHE.parameters,
  options: TRANCHE.options,
  example: [...TRANCHE.example, "coupon=100"],
  async evaluate(ranges, options, job) {
    const stated = TRANCHE.read(ranges, options.has(INDEX) ? options : withoutOptions(options, INDEX_COUPON));
    const holdings = await holdEach(stated, options, job);
    const { obligors, market } = calibratePool(stated.underlying, job.context);
    const ofIndex = indexSlope(obligors, market.ladders.atMaturity, options.get(INDEX_COUPON) ?? STANDARD_INDEX_COUPON);
    if (!(ofIndex > 0))
      throw new DeskError("portfolio: no name can default, so the index hedges nothing.", "no-solution");
    const deltas: (number | "")[] = [];
    await runInOrder(job, {
      count: holdings.length,
      async start(place) {
        const held = holdings[place];
        if (!held) return "";
        const risks = await findNameRisks(
          partOf(job, () => {}),
          held,
          { loadings: false },
        );
        return (held.notional * sum(risks.map((risk) => risk?.scale ?? 0))) / ofIndex;
      },
      merge: (delta: number | "") => deltas.push(delta),
    });
    return spillInShape(deltas, stated.shape);
  },
};

export const BESPOKE_FUNCTIONS: readonly DeskFunction[] = [CDO_MAP, CDO_CHECK, CDO_DELTA];
