// A book's risk, netted by name or told by trade.
import { nameExposure } from "../../cells/book/layout";
import type { Engine } from "../../cells/pricing/method";
import { greekFigures } from "../../cells/pricing/risk-layout";
import type { NameExposure, TradeGreeks } from "../../cells/results";
import { type TradeBatch, batchOf, familiesOf } from "../../engine/book/batches";
import { type Book, type Trade, underlyingOfTrade, wholeMarket } from "../../engine/book/book";
import { addGradient } from "../../engine/book/net-gradient";
import { type NetRiskRequest, addRisk } from "../../engine/book/net-risk";
import { bookOneDayLater } from "../../engine/book/stress";
import type { Obligor } from "../../engine/market/obligor";
import { sum } from "../../engine/math/lists";
import { gaussianCopula, modelOfCopula } from "../../engine/pricing/model";
import { upfrontOf } from "../../engine/pricing/price";
import type { NameGradient } from "../../engine/risk/sensitivities/name-risk";
import type { Holding } from "../../engine/risk/sensitivities/position";
import {
  type DealGreeks,
  type Stencil,
  correlationStencil,
  rateStencil,
  spreadStencils,
} from "../../engine/risk/sensitivities/stencils";
import type { Job } from "../../runtime/task";
import { BATCH_MESH_TASK, BATCH_TASK, CURVES_TASK, NET_GRADIENT_TASK, NET_RISK_TASK } from "../../runtime/tasks/book";
import { priceDeal } from "../pricing/engines";
import { type PricedHolding, QUADRATURE_STEP, findDealRisk, findNameRisks } from "../risk/risk-engines";
import { runInOrder } from "../simulation/blocks";
import { partOf } from "../simulation/simulate";
import {
  checkBookWork,
  methodOf,
  namingTheTrade,
  planBatches,
  priceBook,
  quietPart,
  requestFor,
  valuesOf,
} from "./pricer";

/** A simulated trade as a position of its own. Undefined once defaults have ended it. */
async function holdTrade(job: Job, book: Book, trade: Trade, engine: Engine): Promise<PricedHolding | undefined> {
  const holding: Holding = {
    ...trade.tranched!,
    underlying: underlyingOfTrade(book, trade),
    position: { kind: "swap", coupon: trade.coupon },
  };
  const {
    prices: [[price]],
    method,
    paths,
  } = await priceDeal(job, { ...holding, underlyings: [holding.underlying] }, engine);
  return price.outstanding > 0 ? { holding, price, engine, method, paths } : undefined;
}

export async function netExposures(job: Job, book: Book, engine: Engine, hedgedTo: number): Promise<NameExposure[]> {
  const { market, trades } = book;
  const part = quietPart(job);
  checkBookWork(book, engine, 8);
  await priceBook(
    partOf(job, ({ fraction }) => job.report({ fraction: 0.1 * fraction })),
    book,
    engine,
  );
  const obligors = await part.run(CURVES_TASK, market);
  const gradients = market.names.map((): NameGradient | undefined => undefined);
  const simulated = market.names.map((): NetRiskRequest["simulated"][number] => undefined);

  /** Each gives the step that adds it to the sums, so that they are added in order. */
  async function riskOf(batch: TradeBatch): Promise<(() => void)[]> {
    const { members } = batch.pool;
    const first = trades[batch.entries[0].place];
    if (methodOf(book, batch.entries[0].place, engine) === "montecarlo") {
      const held = await holdTrade(part, book, first, engine);
      const risks = held ? await findNameRisks(part, held, { loadings: false }) : [];
      return [
        () =>
          risks.forEach(
            (risk, k) => risk && (simulated[members[k]] = addRisk(simulated[members[k]], risk, first.notional)),
          ),
      ];
    }
    const positions = batch.entries.map(({ place, contract, schedule }) => ({
      contract,
      schedule,
      coupon: trades[place].coupon,
      notional: trades[place].notional,
    }));
    const found = await part.run(NET_GRADIENT_TASK, { ...requestFor(book, batch, obligors, engine), positions });
    return [
      () =>
        found.forEach(
          (gradient, k) => gradient && (gradients[members[k]] = addGradient(gradients[members[k]], gradient)),
        ),
    ];
  }

  const sweeps = familiesOf(book).flatMap((family) =>
    methodOf(book, family[0], engine) === "montecarlo" ? family.map((place) => [place]) : [family],
  );
  await runInOrder(job, {
    count: sweeps.length,
    start: (k) => namingTheTrade(book, batchOf(book, sweeps[k]), riskOf),
    merge: (additions: (() => void)[]) => additions.forEach((add) => add()),
    progress: (fraction) => ({ fraction: 0.1 + 0.9 * fraction }),
  });
  const risks = await part.run(NET_RISK_TASK, { market, gradients, simulated, hedgedTo });
  return market.names.map((name, i) => nameExposure(name, risks[i]));
}

/** Per unit of notional and of each move. */
type Slopes = Pick<DealGreeks, "spread" | "correlation" | "rate" | "theta">;

const NO_SLOPES: Slopes = { spread: 0, correlation: 0, rate: 0, theta: 0 };

/** A market near the book's, with its curves built, and its weight in a difference. */
interface Nearby {
  readonly book: Book;
  readonly obligors: readonly Obligor[];
  readonly weight: number;
}

async function nearbyMarkets(job: Job, book: Book): Promise<Record<"today" | "spread" | "rate" | "theta", Nearby[]>> {
  const today = { underlying: wholeMarket(book), model: modelOfCopula(gaussianCopula(0)) };
  const built = async (moved: Book, weight: number): Promise<Nearby> => ({
    book: moved,
    obligors: await job.run(CURVES_TASK, moved.market),
    weight,
  });
  const along = (stencil: Stencil = []): Promise<Nearby[]> =>
    Promise.all(stencil.map(({ underlying: { market }, weight }) => built({ ...book, market }, weight)));
  const bySpreads = spreadStencils(today, QUADRATURE_STEP, job.context);
  return {
    today: [await built(book, 1)],
    spread: await along(bySpreads?.fineSlope ?? bySpreads?.slope),
    rate: await along(rateStencil(today, QUADRATURE_STEP)),
    theta: [await built(bookOneDayLater(book), 1)],
  };
}

/** Every difference is taken on one mesh, on which the errors of quadrature cancel. */
async function slopesOnMesh(
  job: Job,
  batch: TradeBatch,
  markets: Awaited<ReturnType<typeof nearbyMarkets>>,
  engine: Engine,
): Promise<Slopes[]> {
  const [today] = markets.today;
  const mesh = await job.run(BATCH_MESH_TASK, requestFor(today.book, batch, today.obligors, engine));
  async function valuesIn({ book, obligors }: Nearby, model = batch.tranched?.model): Promise<number[]> {
    const live = batch.entries.map(({ place }) => place).filter((place) => book.trades[place].maturity > 0);
    if (live.length === 0) return batch.entries.map(() => 0);
    const own = batchOf(book, live);
    const tranched = own.tranched && { ...own.tranched, model: model! };
    const prices = await job.run(BATCH_TASK, { ...requestFor(book, own, obligors, engine), tranched, ...mesh });
    const values = new Map(
      own.entries.map(({ place, contract, schedule }) => [
        place,
        upfrontOf(prices[schedule][contract], book.trades[place].coupon),
      ]),
    );
    return batch.entries.map(({ place }) => values.get(place) ?? 0);
  }
  const now = await valuesIn(today);
  async function slope<Point extends { weight: number }>(
    points: readonly Point[],
    valuesAt: (point: Point) => Promise<number[]>,
  ): Promise<number[]> {
    const values = await Promise.all(points.map((point) => valuesAt(point)));
    return now.map((value, k) => sum(points.map(({ weight }, j) => weight * (values[j][k] - value))));
  }
  const underlying = underlyingOfTrade(today.book, today.book.trades[batch.entries[0].place]);
  const stencil = batch.tranched && correlationStencil({ underlying, model: batch.tranched.model }, QUADRATURE_STEP);
  const [spread, rate, theta] = await Promise.all(
    [markets.spread, markets.rate, markets.theta].map((points) => slope(points, valuesIn)),
  );
  const correlation = stencil && (await slope(stencil, ({ model }) => valuesIn(today, model)));
  return now.map((_, k) => ({
    spread: spread[k],
    rate: rate[k],
    theta: theta[k],
    correlation: batch.tranched ? correlation?.[k] : 0,
  }));
}

export async function tradeGreeks(job: Job, book: Book, engine: Engine): Promise<TradeGreeks[]> {
  const part = quietPart(job);
  checkBookWork(book, engine, 30);
  const values = valuesOf(book, await priceBook(part, book, engine));
  const markets = await nearbyMarkets(part, book);
  async function slopesOf(batch: TradeBatch): Promise<Slopes[]> {
    const [{ place }] = batch.entries;
    if (methodOf(book, place, engine) !== "montecarlo") return slopesOnMesh(part, batch, markets, engine);
    const held = await holdTrade(part, book, book.trades[place], engine);
    return [held ? (await findDealRisk(part, held)).values : NO_SLOPES];
  }
  const slopes = book.trades.map(() => NO_SLOPES);
  const batches = planBatches(book, engine);
  await runInOrder(job, {
    count: batches.length,
    start: (k) => namingTheTrade(book, batches[k], slopesOf),
    merge: (found: Slopes[], k) => batches[k].entries.forEach(({ place }, j) => (slopes[place] = found[j])),
  });
  return book.trades.map(({ label, notional }, place) => {
    const { cs01, correlation01, rate01, theta } = greekFigures(
      { ...slopes[place], gamma: undefined, maturity: undefined, recovery: 0 },
      notional,
    );
    return { trade: label, pv: values[place], cs01, correlation01, rate01, theta };
  });
}
