import type { Cell, Range } from "../../cells/cell";
import { type StatedCopula, readStatedCopula } from "../../cells/copula/read";
import { DATA, type Data, readData } from "../../cells/history/data";
import type { DataKind } from "../../cells/history/read";
import { readHorizon, readMarket } from "../../cells/market/read";
import { type Options, readOptions } from "../../cells/options";
import { readPortfolio } from "../../cells/portfolio/read";
import type { StatedPortfolio } from "../../cells/portfolio/stated";
import { ENGINE_OPTIONS, type Engine, readEngine } from "../../cells/pricing/method";
import { copulaNames, modelOf } from "../../cells/pricing/read";
import { DeskError } from "../../engine/errors";
import type { MarketQuotes } from "../../engine/market/quotes";
import { arrangeArguments } from "../../functions/arguments";
import type { Declaration } from "../../functions/declaration";
import { findFunction } from "../../functions/desk";
import { chooseMethod } from "../../functions/engines";

export interface StatedData extends Data {
  readonly kind: DataKind;
}

/** A call's arguments, by the functions' own readers. A part is undefined if the call has none, or a faulty one. */
export interface Inputs {
  readonly declared: Declaration;
  /** By parameter name. */
  readonly ranges: Readonly<Record<string, Range | undefined>>;
  /** Each option's key, and its value as it was written. */
  readonly written: ReadonlyMap<string, Cell>;
  readonly portfolio?: StatedPortfolio;
  readonly market?: MarketQuotes;
  readonly copula?: StatedCopula;
  readonly data?: StatedData;
  /** With `auto` settled, where that can be done without pricing. */
  readonly engine?: Engine;
}

/** The most that any function takes. A call with too many for its own says so in its cell. */
const MOST_NAMES = 20_000;

/** Undefined where the reader refuses: the cell's own error tells why. */
export function attempt<Value>(read: () => Value): Value | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof DeskError) return undefined;
    throw error;
  }
}

function writtenOptions(range: Range, { options }: Declaration): Map<string, Cell> {
  const verbatim = options.map((option) => ({ ...option, read: (value: Cell) => value }));
  const found = readOptions(range, verbatim);
  return new Map(
    verbatim.flatMap((option) => (found.get(option) === undefined ? [] : [[option.key, found.get(option)!]])),
  );
}

function marketOf(portfolio: StatedPortfolio, { ranges, written }: Inputs, options: Options): MarketQuotes | undefined {
  const { maturity, rate, horizon, interest } = ranges;
  const isNote = interest !== undefined || written.has("interest");
  if (maturity && rate) return readMarket(portfolio, maturity, rate, options, { accrual: !isNote });
  return horizon && readHorizon(portfolio, horizon, options);
}

function engineOf({ declared, portfolio, market, copula }: Inputs, options: Options): Engine | undefined {
  if (!portfolio || !market || !copula || !ENGINE_OPTIONS.every((one) => declared.options.includes(one)))
    return undefined;
  const engine = readEngine(options);
  if (engine.factors !== undefined) return engine;
  return { ...engine, method: chooseMethod(engine, modelOf({ copula, names: copulaNames(portfolio) }), market) };
}

/** Undefined where not even the arguments' places or the options can be read. */
export function readInputs(name: string, args: readonly unknown[]): Inputs | undefined {
  return attempt(() => {
    const declared = findFunction(name);
    const arranged = arrangeArguments(declared, args);
    const options = readOptions(arranged.at(-1)!, declared.options);
    const ranges = Object.fromEntries(declared.parameters.map((parameter, place) => [parameter.name, arranged[place]]));
    const plain = { declared, ranges, written: writtenOptions(arranged.at(-1)!, declared) };
    const portfolio = attempt(() => ranges.portfolio && readPortfolio(ranges.portfolio, options, MOST_NAMES));
    const inputs = {
      ...plain,
      portfolio,
      market: attempt(() => portfolio && marketOf(portfolio, plain, options)),
      copula: attempt(() => ranges.copula && readStatedCopula(ranges.copula)),
      data: attempt(() => ranges.data && { ...readData(ranges.data, options), kind: options.get(DATA) ?? "returns" }),
    };
    return { ...inputs, engine: attempt(() => engineOf(inputs, options)) };
  });
}
