// A contract's price as two of its inputs vary.
import type { Spill } from "../../cells/cell";
import { type ResultColumn, findResultColumn } from "../../cells/columns";
import { type ContractTerms, perUnit, readContractTerms } from "../../cells/contract";
import type { Option } from "../../cells/options";
import { contractView } from "../../cells/pricing/contracts";
import { type Grid, readGrid } from "../../cells/pricing/grid";
import { type PricedRow, checkExpectedLosses, contractPrice, needLife, needSpread } from "../../cells/pricing/layout";
import { type StatedDeal, modelOf } from "../../cells/pricing/read";
import { withTerms } from "../../engine/market/underlying";
import { variesWithMaturity } from "../../engine/pricing/model";
import type { Job } from "../../runtime/task";
import { checkWork } from "../../runtime/work-limit";
import { runInOrder } from "../simulation/blocks";
import { partOf } from "../simulation/simulate";
import { priceCost, priceDeal } from "./engines";
import type { Behaviour, ProductFunctions } from "./products";

/** Maturities that are priced together share their dates. This many names in all of them keep that small. */
const MOST_NAMES_TOGETHER = 32_000;
const MOST_MATURITIES_TOGETHER = 256;

/** Only a few markets are held at a time, so memory does not grow with the grid. */
async function priceGrid(
  job: Job,
  stated: StatedDeal,
  grid: Grid,
  column: ResultColumn<PricedRow>,
  terms: ContractTerms,
): Promise<Spill> {
  const { product, markets, maturities, parameters } = grid;
  // Only the last date of those that are shared has a probability's accuracy.
  const together =
    ["Probability", "ExpectedLoss"].includes(column.header) || variesWithMaturity(modelOf(stated, parameters[0]))
      ? 1
      : Math.min(Math.ceil(MOST_NAMES_TOGETHER / stated.underlying.pool.members.length), MOST_MATURITIES_TOGETHER);
  const groups = Math.ceil(maturities / together);
  const count = parameters.length * markets * groups;
  const each = priceCost(modelOf(stated, parameters[0]), stated.underlying, stated.engine);
  checkWork(each * parameters.length * markets * maturities);

  const needsSpread = needSpread([column], terms);
  const share = count > 1 ? partOf(job, () => {}) : job;
  /** For each part, then each of its maturities, then each contract. */
  const values: Spill[] = [];
  await runInOrder(job, {
    count,
    async start(part) {
      const [first, market] = [(part % groups) * together, Math.floor(part / groups) % markets];
      const underlyings = Array.from({ length: Math.min(together, maturities - first) }, (_, j) =>
        withTerms(grid.underlying(market, first + j), { measure: needLife([column]) ? "life" : undefined }),
      );
      const model = modelOf({ ...stated, underlying: underlyings[0] }, parameters[Math.floor(part / groups / markets)]);
      return priceDeal(share, { product, underlyings, model }, stated.engine);
    },
    merge({ prices, method }) {
      for (const own of prices) checkExpectedLosses(product, own);
      values.push(
        prices.map((own) =>
          own.map(
            (price, index) =>
              column.value({
                ...contractPrice(price, terms, method, needsSpread),
                life: perUnit(price, terms.per).annuity,
                terms: contractView(product, index).terms,
              }) ?? "",
          ),
        ),
      );
    },
  });
  return Array.from({ length: grid.rows }, (_, row) =>
    Array.from({ length: grid.columns }, (_, across) => {
      const { contract, market, maturity, parameters: model } = grid.placeOf(row, across);
      return values[(model * markets + market) * groups + Math.floor(maturity / together)][maturity % together][
        contract
      ];
    }),
  );
}

const AXIS_HELP = "what varies, such as rho, maturity, recovery, hazard or shift, then its values.";

export function gridFunction({ parameters, options, example, columns, read }: ProductFunctions): Behaviour {
  const show: Option<ResultColumn<PricedRow>> = {
    key: "show",
    help: "The column of PRICE to show: Spread by default.",
    read: (cell, where) => findResultColumn(columns, String(cell).trim(), where),
  };
  return {
    parameters: [
      ...parameters,
      { name: "down", help: `One row for each value: ${AXIS_HELP}` },
      { name: "across", help: `One column for each value: ${AXIS_HELP}` },
    ],
    options: [show, ...options],
    example: [...example, [["rho"], [0.1], [0.5]], [["maturity", 3, 5]]],
    async evaluate(ranges, given, job) {
      const [stated, terms] = [read(ranges, given), readContractTerms(given)];
      const grid = readGrid(stated, ranges.at(-2)!, ranges.at(-1)!, job.context, given.dateSystem);
      return priceGrid(job, stated, grid, given.get(show) ?? findResultColumn(columns, "Spread", "show"), terms);
    },
  };
}
