import type { PricingContext } from "../../engine/context";
import type { Parameters } from "../../engine/copulas/copula";
import { DeskError } from "../../engine/errors";
import { HIGHEST_HAZARD } from "../../engine/market/bootstrap";
import { shiftSpreads, withHazard, withMaturity, withRecovery } from "../../engine/market/scenarios";
import type { Underlying } from "../../engine/market/underlying";
import type { Product } from "../../engine/products/product";
import { type Cell, type Range, quoteCell, withCommas } from "../cell";
import { ruleOf } from "../copula/keys";
import type { DateSystem } from "../date-system";
import { readMaturity } from "../market/maturity";
import { readNumber, readSpread } from "../numbers";
import { RECOVERY_OPTION } from "../portfolio/read";
import { MOST_RESULT_CELLS } from "../shape";
import { didYouMean } from "../words";
import { contractView } from "./contracts";
import type { StatedDeal } from "./read";

/** In the order in which they are applied: a shift is of the spreads that the others leave. */
const MARKET_KEYS = ["maturity", "recovery", "hazard", "shift"];

interface Axis {
  readonly argument: string;
  readonly key: string;
  readonly values: readonly Cell[];
}

/** One value of one axis. */
interface AxisValue {
  readonly key: string;
  readonly value: Cell;
  readonly where: string;
}

/** The distinct contracts, markets, maturities and parameters of a grid, and for each cell which of them it takes. */
export interface Grid {
  /** With one contract for each that some cell takes. */
  readonly product: Product;
  readonly markets: number;
  readonly maturities: number;
  readonly parameters: readonly (Parameters | undefined)[];
  /** Made on demand, since there may be too many to hold. */
  underlying(market: number, maturity: number): Underlying;
  readonly rows: number;
  readonly columns: number;
  placeOf(row: number, column: number): GridPlace;
}

export interface GridPlace {
  readonly contract: number;
  readonly market: number;
  readonly maturity: number;
  readonly parameters: number;
}

const contractKeys = (product: Product): string[] => Object.keys(contractView(product, 0).terms);

function readAxis(range: Range, argument: string, { product, copula }: StatedDeal): Axis {
  if (range.length > 1 && range[0].length > 1) {
    throw new DeskError(
      `${argument}: found several rows and columns. Give one row or column: what varies, then its values.`,
    );
  }
  const [head, ...values] = range.flat();
  while (values.at(-1) === null) values.pop();
  const family = copula.kind === "family" ? copula.family : undefined;
  const parameters = [...(family?.parameters.map(({ key }) => key) ?? []), ...(family?.kendall ? ["tau"] : [])];
  const known = [...parameters, ...contractKeys(product), ...MARKET_KEYS];
  const written = String(head).trim().toLowerCase();
  const key = known.includes(written) ? written : family && ruleOf(family, written)?.key;
  if (!key) {
    const hint = typeof head === "string" ? didYouMean(written, known) : "";
    throw new DeskError(
      `${argument}: found ${quoteCell(head)} first.${hint} Start with what varies: ${known.join(", ")}.`,
    );
  }
  if (values.length === 0) throw new DeskError(`${argument}: found no values after ${key}. Select them with it.`);
  return { argument, key, values };
}

function readHazard({ value, where }: AxisValue): number {
  const hazard = readNumber(value, where);
  if (hazard >= 0 && hazard <= HIGHEST_HAZARD) return hazard;
  throw new DeskError(`${where}: found ${quoteCell(value)}. Write a hazard rate from 0 to ${HIGHEST_HAZARD}.`);
}

type Change = (underlying: Underlying) => Underlying;

function readChange(setting: AxisValue, { market }: Underlying, context: PricingContext, system: DateSystem): Change {
  const { key, value, where } = setting;
  const changeBy =
    (change: (underlying: Underlying, to: number) => Underlying, to: number): Change =>
    (underlying) =>
      change(underlying, to);
  if (key === "maturity") return changeBy(withMaturity, readMaturity(value, market.convention, where, system));
  if (key === "recovery") return changeBy(withRecovery, RECOVERY_OPTION.read(value, where));
  if (key === "hazard") return changeBy(withHazard, readHazard(setting));
  const shift = readSpread(value, where);
  return (underlying) => (shift === 0 ? underlying : checkedShift(shiftSpreads(underlying, shift, context), setting));
}

function checkedShift(shifted: Underlying, { value, where }: AxisValue): Underlying {
  const sunk = shifted.market.names.find(
    ({ credit, defaulted }) =>
      !defaulted && credit?.kind === "spread" && credit.points.some((point) => point.value < 0),
  );
  if (!sunk) return shifted;
  throw new DeskError(
    `${where}: a shift of ${quoteCell(value)} takes the spread of ${sunk.label} below 0. Write a smaller one.`,
  );
}

function productOf({ product, underlying }: StatedDeal, choices: readonly (readonly AxisValue[])[]): Product {
  const unvaried = contractKeys(product).find((key) => choices[0].every((setting) => setting.key !== key));
  if (unvaried && product.contracts.length > 1) {
    throw new DeskError(`${unvaried}: a grid is for one contract. Write one, or make ${unvaried} an axis.`);
  }
  const { terms, restated } = contractView(product, 0);
  const all = choices.map((settings) => ({
    ...terms,
    ...Object.fromEntries(settings.map(({ key, value }) => [key, value])),
  }));
  return restated(all, underlying.pool.members.length);
}

export function readGrid(
  stated: StatedDeal,
  downRange: Range,
  acrossRange: Range,
  context: PricingContext,
  system: DateSystem,
): Grid {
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
  const combine = (belongs: (key: string) => boolean): [AxisValue[][], (row: number, column: number) => number] => {
    const [rows, columns] = axes.map(({ argument, key, values }) =>
      belongs(key) ? values.map((value, j) => [{ key, value, where: `${argument}, ${key} ${j + 1}` }]) : [[]],
    );
    return [
      rows.flatMap((first) => columns.map((second) => [...first, ...second])),
      (row, column) => (row % rows.length) * columns.length + (column % columns.length),
    ];
  };
  const isContract = (key: string): boolean => contractKeys(stated.product).includes(key);
  const [contracts, contractAt] = combine(isContract);
  const [maturities, maturityAt] = combine((key) => key === "maturity");
  const [markets, marketAt] = combine((key) => key !== "maturity" && MARKET_KEYS.includes(key));
  const [models, parametersAt] = combine((key) => !isContract(key) && !MARKET_KEYS.includes(key));

  const changes = new Map(
    [...new Set([...maturities, ...markets].flat())].map((setting) => [
      setting,
      readChange(setting, stated.underlying, context, system),
    ]),
  );
  const inOrder = (a: AxisValue, b: AxisValue): number => MARKET_KEYS.indexOf(a.key) - MARKET_KEYS.indexOf(b.key);
  return {
    product: productOf(stated, contracts),
    markets: markets.length,
    maturities: maturities.length,
    parameters: models.map((settings) =>
      settings.length > 0
        ? Object.fromEntries(settings.map(({ key, value, where }) => [key, readNumber(value, where)]))
        : undefined,
    ),
    underlying: (market, maturity) =>
      [...markets[market], ...maturities[maturity]]
        .sort(inOrder)
        .reduce((soFar, setting) => changes.get(setting)!(soFar), stated.underlying),
    rows: down.values.length,
    columns: across.values.length,
    placeOf: (row, column) => ({
      contract: contractAt(row, column),
      market: marketAt(row, column),
      maturity: maturityAt(row, column),
      parameters: parametersAt(row, column),
    }),
  };
}
