// Gives a pool what its portfolio says of loans.
import type { Convention } from "../../engine/market/convention";
import type { Pool } from "../../engine/market/pool";
import type { Underlying } from "../../engine/market/underlying";
import { sum } from "../../engine/math/lists";
import type { StatedPortfolio } from "../portfolio/stated";
import { type Subject, note, tidy } from "../reading/notebook";
import { leaveOut, tableFault } from "../table/faults";

export const LOAN_POOL: Subject<{ readonly pool: Pool; readonly labels: readonly string[] }> = {
  *facts({ pool: { counts, ends }, labels }) {
    if (counts) yield { item: "Loans", value: sum(counts) };
    for (const [row, name] of labels.entries()) {
      if (counts) yield { name, item: "Count", value: counts[row] };
      if (ends?.[row]) yield { name, item: "Loan Maturity", value: tidy(ends[row]), unit: "years" };
    }
  },
};

/** `horizon` is the last date that counts. A pool that holds each row at its own notional may take its count for it. */
export function poolOfLoans(
  pool: Pool,
  { tape }: StatedPortfolio,
  convention: Convention,
  horizon: number,
  hasOwnNotionals = false,
): Pool {
  const among = <Entry>(entries: readonly Entry[] | undefined): Entry[] | undefined =>
    entries && pool.members.map((row) => entries[row]);
  const [counts, ends] = [among(tape?.counts()), among(tape?.ends(convention, horizon))];
  const isCounted = counts?.some((count) => count > 1);
  if (!isCounted && !ends) return pool;
  const isUnits = isCounted && !tape!.hasNotionals && !hasOwnNotionals;
  return { ...pool, notionals: isUnits ? counts! : pool.notionals, counts: isCounted ? counts : undefined, ends };
}

export function withLoans(underlying: Underlying, portfolio: StatedPortfolio): Underlying {
  if (!portfolio.tape) return underlying;
  const pool = poolOfLoans(underlying.pool, portfolio, underlying.market.convention, underlying.terms.maturity);
  if (pool !== underlying.pool) note(portfolio, LOAN_POOL, { pool, labels: portfolio.names.map(({ label }) => label) });
  return { ...underlying, pool };
}

/** For what counts defaults one by one. */
export function refuseCounts<Pooled extends { readonly pool: Pool }>(pooled: Pooled): Pooled {
  if (!pooled.pool.counts) return pooled;
  throw tableFault(
    "portfolio",
    `a basket has a row for each name, and no Count above 1. Write the names out, or ${leaveOut("Count")}.`,
  );
}
