// Prices a book's batches on the workers, and only those whose inputs it has not seen.
import { checkExpectedLosses } from "../../cells/pricing/layout";
import type { Engine } from "../../cells/pricing/method";
import type { TradePrice } from "../../cells/results";
import { type TradeBatch, batchOf, batchesOf, familiesOf } from "../../engine/book/batches";
import {
  type Book,
  NO_PRICE,
  type Trade,
  inTrade,
  tradeValue,
  underlyingOfTrade,
  withModels,
} from "../../engine/book/book";
import { type BatchRequest, batchRequest } from "../../engine/book/price-batch";
import type { Shelf } from "../../engine/context";
import { DeskError, Refusal } from "../../engine/errors";
import type { Obligor } from "../../engine/market/obligor";
import { sum } from "../../engine/math/lists";
import type { Price } from "../../engine/pricing/price";
import type { Job } from "../../runtime/task";
import { BATCH_TASK, CURVES_TASK } from "../../runtime/tasks/book";
import { checkWork } from "../../runtime/work-limit";
import { chooseMethod, modelWithFactors, priceCost, priceDeal } from "../pricing/engines";
import { runInOrder } from "../simulation/blocks";
import { partOf } from "../simulation/simulate";

export interface PricedBook {
  /** For each trade. */
  readonly prices: readonly Price[];
  readonly methods: readonly TradePrice["method"][];
}

type BatchKey = readonly [label: string, request: BatchRequest, simulation: Engine | undefined];

/** A quote that ticks changes the requests of the pools that hold its name. The others find their prices here. */
const PRICED: Shelf<BatchKey, { prices?: Price[][] }> = {
  most: 8,
  bucket: ([label]) => label,
  bytes: ([, { obligors, terms, tranched }]) =>
    250 * obligors.length + 150 * terms.length * (tranched?.product.contracts.length ?? 1) + 1000,
  make: () => ({}),
};

/** One part of a longer job, whose progress is not the job's. */
export const quietPart = (job: Job): Job => partOf(job, () => {});

/** With `factors=`, each matrix gives way to its nearest factor form, once. */
export async function withFactorForms(job: Job, book: Book, engine: Engine): Promise<Book> {
  if (engine.factors === undefined) return book;
  const models = [...new Set(book.trades.flatMap(({ tranched }) => tranched?.model ?? []))];
  const reduced = await Promise.all(models.map((model) => modelWithFactors(quietPart(job), model, engine)));
  return withModels(book, (model) => reduced[models.indexOf(model)]);
}

export function methodOf(book: Book, place: number, engine: Engine): TradePrice["method"] {
  const trade = book.trades[place];
  return trade.tranched ? chooseMethod(engine, trade.tranched.model, underlyingOfTrade(book, trade)) : "exact";
}

/** A simulated trade is alone, so that it draws the paths that its own formula would. */
export function planBatches(book: Book, engine: Engine): TradeBatch[] {
  return familiesOf(book).flatMap((family) =>
    methodOf(book, family[0], engine) === "montecarlo"
      ? family.map((place) => batchOf(book, [place]))
      : batchesOf(book, family),
  );
}

export function requestFor(
  book: Book,
  batch: TradeBatch,
  obligors: readonly Obligor[],
  { method, accuracy }: Engine,
): BatchRequest {
  return { ...batchRequest(book, batch, obligors, method === "fft" ? method : "quadrature"), accuracy };
}

/** Refuses a book that nobody would wait for, priced so many times. */
export function checkBookWork(book: Book, engine: Engine, times: number): void {
  const costs = planBatches(book, engine).map(({ tranched, entries: [{ place }] }) =>
    tranched ? priceCost(tranched.model, underlyingOfTrade(book, book.trades[place]), engine) : 0,
  );
  checkWork(times * sum(costs));
}

/** Does `work` on a batch. If that is refused, it is done on each trade alone, which finds the one at fault. */
export async function namingTheTrade<Result>(
  book: Book,
  batch: TradeBatch,
  work: (batch: TradeBatch) => Promise<Result[]>,
): Promise<Result[]> {
  try {
    return await work(batch);
  } catch (error) {
    if (!(error instanceof Refusal) || batch.entries.length === 1) throw inTrade(error, book, batch.entries[0].place);
    const results: Result[] = [];
    for (const { place } of batch.entries) results.push(...(await namingTheTrade(book, batchOf(book, [place]), work)));
    return results;
  }
}

function checkPrice({ label, tranched }: Trade, price: Price, place: number): void {
  try {
    if (tranched) checkExpectedLosses(tranched.product, [price]);
  } catch (error) {
    const { message, kind } = error as DeskError;
    throw new DeskError(`trades, ${label}, ${message}`, { kind, argument: "trades", row: place + 1, label });
  }
}

/** `isKept` is false for a scenario, which uses what is kept but must not push it out. */
export async function priceBook(job: Job, book: Book, engine: Engine, isKept = true): Promise<PricedBook> {
  const part = quietPart(job);
  const obligors = await part.run(CURVES_TASK, book.market);
  const prices = book.trades.map(() => NO_PRICE);
  const methods = book.trades.map(({ tranched }): TradePrice["method"] => (tranched ? "quadrature" : "exact"));

  async function priceEntries(batch: TradeBatch): Promise<Price[]> {
    const [{ place }] = batch.entries;
    const [trade, method] = [book.trades[place], methodOf(book, place, engine)];
    const request = requestFor(book, batch, obligors, engine);
    const key = [trade.label, request, method === "montecarlo" ? engine : undefined] as const;
    const slot = (isKept ? job.context.share(PRICED, key) : job.context.find(PRICED, key)) ?? {};
    const found = (slot.prices ??=
      method === "montecarlo"
        ? (await priceDeal(part, { ...batch.tranched!, underlyings: [underlyingOfTrade(book, trade)] }, engine)).prices
        : await part.run(BATCH_TASK, request));
    for (const entry of batch.entries) methods[entry.place] = method;
    return batch.entries.map(({ contract, schedule }) => found[schedule][contract]);
  }

  const batches = planBatches(book, engine);
  job.report({ fraction: 0 });
  await runInOrder(job, {
    count: batches.length,
    start: (k) => namingTheTrade(book, batches[k], priceEntries),
    merge: (found: Price[], k) =>
      batches[k].entries.forEach(({ place }, j) => checkPrice(book.trades[place], (prices[place] = found[j]), place)),
  });
  return { prices, methods };
}

export function valuesOf({ trades }: Book, { prices }: PricedBook): number[] {
  return trades.map((trade, place) => tradeValue(trade, prices[place]) + 0);
}
