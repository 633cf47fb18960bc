import { NOTIONAL, readContractTerms, unitOf } from "../../cells/contract";
import { BASIS_POINT } from "../../cells/numbers";
import type { Option, Options } from "../../cells/options";
import { checkExpectedLosses, nothingLeft, spreadOf } from "../../cells/pricing/layout";
import { payingInterest, readInterest } from "../../cells/pricing/note";
import { type StatedDeal, modelOf } from "../../cells/pricing/read";
import { withContracts } from "../../engine/products/product";
import { type Position, valueOf } from "../../engine/risk/sensitivities/position";
import type { Job } from "../../runtime/task";
import { modelWithFactors, priceDeal } from "../pricing/engines";
import { partOf } from "../simulation/simulate";
import type { PricedHolding } from "./risk-engines";

export const INTEREST: Option<number> = {
  key: "interest",
  help: "A note's yearly interest, as a fraction. Risks are then of its dirty price, per 100 unless notional= is given.",
  read: readInterest,
};

/** A position with its price. `notional` is in units of the contract's original notional, as all its risks are. */
export interface Held extends PricedHolding {
  readonly notional: number;
  readonly value: number;
}

/** Prices a deal's contracts, and takes a position in each that earlier defaults have not ended. */
export async function holdEach(stated: StatedDeal, options: Options, job: Job): Promise<(Held | undefined)[]> {
  const { product } = stated;
  const [underlying, interest] = options.has(INTEREST)
    ? payingInterest(stated.underlying, options.get(INTEREST)!, options)
    : [stated.underlying, undefined];
  const model = await modelWithFactors(job, modelOf(stated), stated.engine);
  const engine = { ...stated.engine, factors: undefined };
  const terms = readContractTerms(options);
  const { prices, method, paths } = await priceDeal(
    partOf(job, () => {}),
    { product, underlyings: [underlying], model },
    engine,
  );
  checkExpectedLosses(product, prices[0]);
  if (prices[0].every(({ outstanding }) => outstanding === 0)) throw nothingLeft(product, 0);
  return prices[0].map((price, place) => {
    if (price.outstanding === 0) return undefined;
    const position: Position =
      interest === undefined
        ? { kind: "swap", coupon: terms.coupon ?? spreadOf(price)! * BASIS_POINT }
        : { kind: "note", interest };
    const stake = interest === undefined ? terms.notional : (options.get(NOTIONAL) ?? 100);
    const notional = stake / unitOf(terms.per, price.outstanding);
    const isAtPar = interest === undefined && terms.coupon === undefined;
    const value = (isAtPar ? 0 : notional * valueOf(position, price)) - stake * terms.upfront;
    const holding = { product: withContracts(product, [place]), underlying, model, position };
    return { holding, price, engine, method, paths, notional, value };
  });
}

/** For a deal of one contract. */
export async function hold(stated: StatedDeal, options: Options, job: Job): Promise<Held> {
  return (await holdEach(stated, options, job))[0]!;
}
