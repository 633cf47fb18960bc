// What a book gains or loses as the market moves.
import type { Explanation } from "../../cells/book/explain";
import type { Engine } from "../../cells/pricing/method";
import type { ScenarioResult, TradeExplanation } from "../../cells/results";
import type { Book } from "../../engine/book/book";
import { carryOver, paidOn } from "../../engine/book/settlements";
import { type StressScenario, stressed } from "../../engine/book/stress";
import { DeskError, Refusal, inArgument } from "../../engine/errors";
import { sum } from "../../engine/math/lists";
import type { Job } from "../../runtime/task";
import { runInOrder } from "../simulation/blocks";
import { partOf } from "../simulation/simulate";
import { type PricedBook, checkBookWork, priceBook, quietPart, valuesOf, withFactorForms } from "./pricer";

function inScenario(error: unknown, { label }: StressScenario): unknown {
  if (error instanceof Refusal)
    return new Refusal({
      ...error.grounds,
      argument: "scenarios",
      row: undefined,
      label,
      problem: `${label}: ${error.grounds.problem}`,
    });
  const isAboutTrade = error instanceof DeskError && error.argument === "trades";
  return isAboutTrade
    ? new DeskError(`scenarios: ${label}: ${error.message}`, { kind: error.kind, argument: "scenarios", label })
    : error;
}

/** By full repricing. Only a few scenarios are held at a time. */
export async function stressBook(
  job: Job,
  book: Book,
  scenarios: readonly StressScenario[],
  engine: Engine,
): Promise<ScenarioResult[]> {
  const part = quietPart(job);
  checkBookWork(book, engine, 1 + scenarios.length);
  const today = valuesOf(book, await priceBook(part, book, engine));
  const results: ScenarioResult[] = [];
  await runInOrder(job, {
    count: scenarios.length,
    async start(k): Promise<ScenarioResult> {
      const scenario = scenarios[k];
      try {
        const moved = stressed(book, scenario, job.context);
        const paid = paidOn(
          book,
          moved.market.names,
          scenario.defaults.map((name) => ({ name, time: 0 })),
        );
        const byTrade = valuesOf(moved, await priceBook(part, moved, engine, false)).map(
          (value, place) => value - today[place] + paid[place],
        );
        return { scenario: scenario.label, pnl: sum(byTrade), byTrade };
      } catch (error) {
        throw inScenario(error, scenario);
      }
    },
    merge: (result: ScenarioResult) => results.push(result),
  });
  return results;
}

export async function explainBook(
  job: Job,
  { books: stated, years, defaults }: Explanation,
  engine: Engine,
): Promise<TradeExplanation[]> {
  checkBookWork(stated[0], engine, stated.length);
  const priced: PricedBook[] = [];
  for (const [step, own] of stated.entries()) {
    const part = partOf(job, ({ fraction }) => job.report({ fraction: (step + fraction) / stated.length }));
    const book = await withFactorForms(job, own, engine);
    priced.push(
      await priceBook(part, book, { ...engine, factors: undefined }).catch((error) =>
        Promise.reject(inArgument(error, "portfolio", step < 3 ? "before" : "after")),
      ),
    );
  }
  const values = stated.map((book, step) => valuesOf(book, priced[step]));
  const [carry, paid] = [
    carryOver(stated[0], priced[0].prices, years),
    paidOn(stated[0], stated[2].market.names, defaults),
  ];
  return stated[0].trades.map(({ label }, place) => {
    const [start, ...later] = values.map((all) => all[place]);
    const [time, defaulted, spreads, correlation, rates] = later.map((value, step) => value - values[step][place]);
    return {
      trade: label,
      start,
      time,
      defaults: defaulted,
      spreads,
      correlation,
      rates,
      end: later.at(-1)!,
      carry: carry[place],
      paid: paid[place] + 0,
    };
  });
}
