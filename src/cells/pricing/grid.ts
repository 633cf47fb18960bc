import type { Parameters } from "../../engine/copulas/copula";
import { DeskError } from "../../engine/errors";
import { HIGHEST_HAZARD } from "../../engine/market/bootstrap";
import type { MarketQuotes } from "../../engine/market/quotes";
import { shiftSpreads, withHazard, withRecovery } from "../../engine/market/scenarios";
import { type Deal, contractCount } from "../../engine/products/deal";
import { type Cell, type Range, quoteCell, withCommas } from "../cell";
import { ruleOf } from "../copula/keys";
import { readMaturity } from "../market/maturity";
import { readNumber, readSpread } from "../numbers";
import { RECOVERY_OPTION } from "../portfolio/read";
import { readRanks } from "../ranks";
import { MOST_RESULT_CELLS } from "../shape";
import { readTranches } from "../tranches";
import { nearestWord } from "../words";
import type { StatedDeal } from "./read";
import { checkMeanRecovery } from "./recovery-levels";

/** In the order in which they are applied: a shift is of the spreads that the others leave. */
const MARKET_KEYS = ["maturity", "recovery", "hazard", "shift"];

interface Axis {
  readonly argument: string;
  readonly key: string;
  readonly values: readonly Cell[];
}

/** One value of one axis. */
interface Setting {
  readonly key: string;
  readonly value: Cell;
  readonly where: string;
}

/** The distinct deals, markets and parameters of a grid, and for each cell which of them it takes. */
export interface Grid {
  /** With one contract for each that some cell takes. */
  readonly deal: Deal;
  readonly markets: readonly MarketQuotes[];
  readonly parameters: readonly (Parameters | undefined)[];
  readonly cells: readonly (readonly { contract: number; market: number; parameters: number }[])[];
}

const contractKeys = (deal: Deal): string[] => (deal.kind === "basket" ? ["rank"] : ["attach", "detach"]);

function readAxis(range: Range, argument: string, { deal, copula }: StatedDeal): Axis {
  if (range.length > 1 && range[0].length > 1) {
    throw new DeskError(
      `${argument}: found several rows and columns. Give one row or column: what varies, then its values.`,
    );
  }
  const [head, ...values] = range.flat();
  while (values.at(-1) === null) values.pop();
  const family = copula.kind === "family" ? copula.family : undefined;
  const parameters = [...(family?.parameters.map(({ key }) => key) ?? []), ...(family?.kendall ? ["tau"] : [])];
  const known = [...parameters, ...contractKeys(deal), ...MARKET_KEYS];
  const written = String(head).trim().toLowerCase();
  const key = known.includes(written) ? written : family && ruleOf(family, written)?.key;
  if (!key) {
    const hint = typeof head === "string" ? ` Did you mean ${nearestWord(written, known)}?` : "";
    throw new DeskError(
      `${argument}: found ${quoteCell(head)} first.${hint} Start with what varies: ${known.join(", ")}.`,
    );
  }
  if (values.length === 0) throw new DeskError(`${argument}: found no values after ${key}. Select them with it.`);
  return { argument, key, values };
}

function readHazard({ value, where }: Setting): number {
  const hazard = readNumber(value, where);
  if (hazard >= 0 && hazard <= HIGHEST_HAZARD) return hazard;
  throw new DeskError(`${where}: found ${quoteCell(value)}. Write a hazard rate from 0 to ${HIGHEST_HAZARD}.`);
}

function changeMarket(quotes: MarketQuotes, setting: Setting): MarketQuotes {
  const { key, value, where } = setting;
  if (key === "maturity") return { ...quotes, maturity: readMaturity(value, quotes.convention, where) };
  if (key === "recovery") return withRecovery(quotes, RECOVERY_OPTION.read(value, where));
  if (key === "hazard") return withHazard(quotes, readHazard(setting));
  const shift = readSpread(value, where);
  if (shift === 0) return quotes;
  const shifted = shiftSpreads(quotes, shift);
  const sunk = shifted.names.find(
    ({ credit, defaulted }) =>
      !defaulted && credit?.kind === "spread" && credit.points.some((point) => point.value < 0),
  );
  if (!sunk) return shifted;
  throw new DeskError(
    `${where}: a shift of ${quoteCell(value)} takes the spread of ${sunk.label} below 0. Write a smaller one.`,
  );
}

function dealOf({ deal, quotes }: StatedDeal, choices: readonly (readonly Setting[])[]): Deal {
  const valueOf = (settings: readonly Setting[], key: string): Cell | undefined =>
    settings.find((setting) => setting.key === key)?.value;
  const unvaried = contractKeys(deal).filter((key) => valueOf(choices[0], key) === undefined);
  if (unvaried.length > 0 && contractCount(deal) > 1) {
    throw new DeskError(`${unvaried[0]}: a grid is for one contract. Write one, or make ${unvaried[0]} an axis.`);
  }
  if (deal.kind === "basket") {
    if (unvaried.length > 0) return deal;
    return { ...deal, layers: choices.map(([{ value }]) => readRanks([[value]], quotes.names.length).layers[0]) };
  }
  const end = (settings: readonly Setting[], key: "attach" | "detach"): Range => {
    const value = valueOf(settings, key);
    return [[value === undefined ? deal.tranches[0][key] : value]];
  };
  const tranches = choices.map(
    (settings) => readTranches(end(settings, "attach"), end(settings, "detach")).tranches[0],
  );
  return { ...deal, tranches };
}

export function readGrid(stated: StatedDeal, downRange: Range, acrossRange: Range): Grid {
  const axes = [readAxis(downRange, "down", stated), readAxis(acrossRange, "across", stated)];
  const [down, across] = axes;
  if (down.key === across.key) throw new DeskError(`across: ${across.key} already varies down. Vary something else.`);
  const size = down.values.length * across.values.length;
  if (size > MOST_RESULT_CELLS) {
    throw new DeskError(
      `down: the grid has ${withCommas(size)} cells, and the limit is ${withCommas(MOST_RESULT_CELLS)}.`,
    );
  }

  /** Every combination of the values of the axes that `belongs` picks, and the place of a cell's among them. */
  const combine = (belongs: (key: string) => boolean): [Setting[][], (row: number, column: number) => number] => {
    const [rows, columns] = axes.map(({ argument, key, values }) =>
      belongs(key) ? values.map((value, j) => [{ key, value, where: `${argument}, ${key} ${j + 1}` }]) : [[]],
    );
    return [
      rows.flatMap((first) => columns.map((second) => [...first, ...second])),
      (row, column) => (row % rows.length) * columns.length + (column % columns.length),
    ];
  };
  const isContract = (key: string): boolean => contractKeys(stated.deal).includes(key);
  const [contracts, contractAt] = combine(isContract);
  const [changes, marketAt] = combine((key) => MARKET_KEYS.includes(key));
  const [models, parametersAt] = combine((key) => !isContract(key) && !MARKET_KEYS.includes(key));

  const inOrder = (a: Setting, b: Setting): number => MARKET_KEYS.indexOf(a.key) - MARKET_KEYS.indexOf(b.key);
  const markets = changes.map((settings) => settings.sort(inOrder).reduce(changeMarket, stated.quotes));
  const levels = stated.deal.kind === "tranches" && stated.deal.recoveryLevels;
  if (levels) markets.forEach(({ names }) => checkMeanRecovery(levels, names));
  return {
    deal: dealOf(stated, contracts),
    markets,
    parameters: models.map((settings) =>
      settings.length > 0
        ? Object.fromEntries(settings.map(({ key, value, where }) => [key, readNumber(value, where)]))
        : undefined,
    ),
    cells: down.values.map((_, row) =>
      across.values.map((_, column) => ({
        contract: contractAt(row, column),
        market: marketAt(row, column),
        parameters: parametersAt(row, column),
      })),
    ),
  };
}
