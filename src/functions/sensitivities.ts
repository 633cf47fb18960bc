import type { Range } from "../cells/cell";
import { COLUMNS, chooseColumns, layOutTable } from "../cells/columns";
import { COUPON, NOTIONAL, UPFRONT, readContractTerms } from "../cells/contract";
import { BASIS_POINT } from "../cells/numbers";
import type { Option, Options } from "../cells/options";
import { checkExpectedLosses, nothingLeft, spreadOf } from "../cells/pricing/layout";
import { type StatedDeal, modelOf, readBasket, readInterest } from "../cells/pricing/read";
import {
  BY_TENOR,
  GREEK_COLUMNS,
  LOADING_DELTA,
  chooseRiskColumns,
  layOutGreeks,
  oneContractOnly,
} from "../cells/pricing/risk-layout";
import { DeskError } from "../engine/errors";
import { contractCount } from "../engine/products/deal";
import { type Position, valueOf } from "../engine/risk/sensitivities/position";
import type { Job } from "../runtime/task";
import type { DeskFunction } from "./declaration";
import { priceDeal, withFactors } from "./engines";
import { BASKET, type Behaviour, type Product, TRANCHE } from "./products";
import { type PricedHolding, findDealRisk, findNameRisks } from "./risk-engines";
import { partOf } from "./simulate";

const INTEREST: Option<number> = {
  key: "interest",
  help: "A note's yearly interest, as a fraction. Risks are then of its dirty price, per 100 unless notional= is given.",
  read: readInterest,
};

function readContract(product: Product, ranges: readonly Range[], options: Options): StatedDeal {
  const isNote = options.get(INTEREST) !== undefined;
  const unwanted = [COUPON, UPFRONT].find((option) => isNote && options.get(option) !== undefined);
  if (unwanted)
    throw new DeskError(`options: interest= makes a note, which has no ${unwanted.key}. Keep one of the two.`);
  const stated = isNote ? readBasket(ranges, options, "note") : product.read(ranges, options);
  const count = contractCount(stated.deal);
  if (count > 1) throw oneContractOnly(product.parameters[1].name, count);
  return stated;
}

interface Held extends PricedHolding {
  readonly notional: number;
  readonly value: number;
}

async function hold(stated: StatedDeal, options: Options, job: Job): Promise<Held> {
  const { deal, quotes } = stated;
  const model = await withFactors(job, modelOf(stated), stated.engine);
  const engine = { ...stated.engine, factors: undefined };
  const [terms, interest] = [readContractTerms(options), options.get(INTEREST)];
  const { prices, method, paths } = await priceDeal(
    partOf(job, () => {}),
    { deal, markets: [quotes], model },
    engine,
  );
  const [[price]] = prices;
  checkExpectedLosses(deal, [price]);
  if (price.outstanding === 0) throw nothingLeft(deal, 0);
  const position: Position =
    interest === undefined
      ? { kind: "swap", coupon: terms.coupon ?? spreadOf(price)! * BASIS_POINT }
      : { kind: "note", interest };
  const notional = interest === undefined ? terms.notional : (options.get(NOTIONAL) ?? 100);
  const isAtPar = interest === undefined && terms.coupon === undefined;
  const value = notional * ((isAtPar ? 0 : valueOf(position, price)) - terms.upfront);
  return { holding: { deal, quotes, model, position }, price, engine, method, paths, notional, value };
}

function riskFunction(product: Product, own: readonly Option[]): Behaviour {
  return {
    parameters: product.parameters,
    options: [BY_TENOR, ...own, ...product.options, COLUMNS],
    example: [...product.example, "coupon=100; notional=1e7"],
    async evaluate(ranges, options, job) {
      const stated = readContract(product, ranges, options);
      const { names } = stated.quotes;
      const columns = chooseRiskColumns(names, options);
      const held = await hold(stated, options, job);
      const risks = await findNameRisks(job, held, { loadings: columns.includes(LOADING_DELTA) });
      return layOutTable(
        columns,
        names.map((name, i) => ({ name, risk: risks[i], notional: held.notional })),
      );
    },
  };
}

function greeksFunction(product: Product, own: readonly Option[]): Behaviour {
  return {
    parameters: product.parameters,
    options: [...own, ...product.options, COLUMNS],
    example: [...product.example, "coupon=100; notional=1e7"],
    async evaluate(ranges, options, job) {
      const columns = chooseColumns(GREEK_COLUMNS, options);
      const held = await hold(readContract(product, ranges, options), options, job);
      const { values, errors } = await findDealRisk(job, held);
      return layOutGreeks(columns, held, values, errors);
    },
  };
}

const BY_NAME = "by name: CS01, hedge ratio, jump to default, and recovery, hazard and loading deltas.";
const OVERALL = "value, and its sensitivities to spreads, correlation, rates, recovery, maturity and time.";

export const SENSITIVITY_FUNCTIONS: readonly DeskFunction[] = [
  { name: "BASKET.RISK", summary: `A basket's risk ${BY_NAME}`, ...riskFunction(BASKET, [INTEREST]) },
  { name: "BASKET.GREEKS", summary: `A basket's ${OVERALL}`, ...greeksFunction(BASKET, [INTEREST]) },
  { name: "CDO.RISK", summary: `A tranche's risk ${BY_NAME}`, ...riskFunction(TRANCHE, []) },
  { name: "CDO.GREEKS", summary: `A tranche's ${OVERALL}`, ...greeksFunction(TRANCHE, []) },
];
