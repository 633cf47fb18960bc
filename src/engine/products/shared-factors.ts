import type { Copula } from "../copulas/copula";
import type { Factors } from "../copulas/factor-form";
import { type Room, keeping } from "../loss/kept-sums";
import type { Obligor } from "../market/obligor";

const PORTFOLIOS_KEPT = 3;
const COPULAS_KEPT = 12;
const DOUBLES_KEPT = 2e6;

type FactorsByDate = (time: number) => Factors;

interface Portfolio {
  readonly obligors: readonly Obligor[];
  readonly room: Room;
  readonly copulas: Map<string, FactorsByDate>;
}

const recent: Portfolio[] = [];

/**
 * Cells that differ only in rank or attachment ask for the same factors at the same dates. From the second time that
 * these obligors come, their factors are kept, and with them the distributions of their defaults.
 */
export function sharedFactors(obligors: readonly Obligor[], copula: Copula, factorsAt: FactorsByDate): FactorsByDate {
  const portfolio = recent.find((known) => known.obligors === obligors);
  if (!portfolio) {
    if (recent.unshift({ obligors, room: { left: DOUBLES_KEPT }, copulas: new Map() }) > PORTFOLIOS_KEPT) recent.pop();
    return factorsAt;
  }
  const { copulas, room } = portfolio;
  const key = JSON.stringify(copula);
  if (!copulas.has(key)) {
    // A solver tries many copulas, once each.
    if (copulas.size >= COPULAS_KEPT) {
      copulas.clear();
      room.left = DOUBLES_KEPT;
    }
    copulas.set(key, keeping(factorsAt, room));
  }
  return copulas.get(key)!;
}
