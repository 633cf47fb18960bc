// The `assets` argument of an option.
import type { Asset } from "../../engine/rainbow/option";
import type { Range } from "../cell";
import type { CopulaNames } from "../copula/stated";
import type { Options } from "../options";
import { LOADING, NAME } from "../portfolio/fields";
import { readLabels } from "../portfolio/labels";
import { readLoadings } from "../portfolio/terms";
import { loadingFacts } from "../reading/copula";
import { note, type Subject, tidy } from "../reading/notebook";
import { idleLoadingFacts, usedLoadings } from "../reading/portfolio";
import { type Field, defineTable } from "../table/layout";
import { badCell, readColumnNumbers, readFractions, readFullColumn } from "../table/numbers";
import { type Column, type Table, findColumn, noTable, readTable, requireColumn } from "../table/read";
import { selected } from "../table/selection";

const ASSET: Field = { ...NAME, synonyms: [...NAME.synonyms!, "Asset", "Underlying", "Stock", "Symbol"] };
const SPOT: Field = { title: "Spot", synonyms: ["Price", "Spot Price", "S 0"], role: "essential" };
const VOLATILITY: Field = { title: "Volatility", synonyms: ["Vol", "Sigma", "Implied Vol"], role: "essential" };
const DIVIDEND: Field = {
  title: "Dividend",
  synonyms: ["Div", "Dividend Yield", "Div Yield", "Yield"],
  lookalikes: ["Q"],
};
const ASSETS = defineTable("assets", [ASSET, SPOT, VOLATILITY, DIVIDEND, LOADING]);

const MOST_ASSETS = 500;
const [LEAST_VOLATILITY, MOST_VOLATILITY] = [1e-6, 10];
/** Above these, a number with no unit is probably in percent, or a dividend in cash. */
const DOUBTFUL_VOLATILITY = 3;
const DOUBTFUL_DIVIDEND = 0.25;

function refuseDoubtful(table: Table, column: Column, limit: number, cure: string): void {
  const { values, units } = readColumnNumbers(table, column);
  const row = column.unit ? -1 : values.findIndex((value, i) => !units?.[i] && Math.abs(value) > limit);
  if (row >= 0) throw badCell(table, row, column, `${cure}, or add (%) or (fraction) to the header.`);
}

function readWithin(table: Table, column: Column, [least, most]: readonly number[], cure: string): readonly number[] {
  const values = readFullColumn(table, column);
  const row = values.findIndex((value) => value < least || value > most);
  if (row >= 0) throw badCell(table, row, column, cure);
  return values;
}

function readDividends(table: Table): readonly number[] | undefined {
  const column = findColumn(table, DIVIDEND);
  if (!column) return undefined;
  refuseDoubtful(table, column, DOUBTFUL_DIVIDEND, "Write a yearly yield as a fraction, such as 0.02");
  const [dividends] = readFractions(table, [column]);
  const row = dividends.findIndex((dividend) => Math.abs(dividend) > 1);
  if (row >= 0) throw badCell(table, row, column, "Write a yearly yield from -100% to 100%.");
  return dividends;
}

interface StatedAssets {
  readonly assets: Asset[];
  readonly names: CopulaNames;
}

const STATED_ASSETS: Subject<StatedAssets> = {
  *facts({ assets, names }, noted) {
    yield { item: "Names", value: assets.length };
    const loadings = usedLoadings(names.loadings, noted);
    if (!loadings) yield* idleLoadingFacts(noted);
    for (const [row, { spot, volatility, dividend }] of assets.entries()) {
      const name = names.labels[row];
      yield { name, item: SPOT.title, value: spot };
      yield { name, item: VOLATILITY.title, value: tidy(volatility) };
      yield { name, item: DIVIDEND.title, value: tidy(dividend) };
      if (loadings) yield* loadingFacts(name, loadings[row]);
    }
  },
};

export function readAssets(source: Range, options: Options): StatedAssets {
  const range = selected(source, ASSETS, options);
  const table = readTable(range, ASSETS, MOST_ASSETS);
  if (!table) throw noTable(range, ASSETS, "Name, Spot, Volatility");
  const spots = readWithin(table, requireColumn(table, SPOT), [1e-18, 1e18], "Write a price above 0 and up to 1e18.");
  const column = requireColumn(table, VOLATILITY);
  refuseDoubtful(table, column, DOUBTFUL_VOLATILITY, "Write a fraction such as 0.25");
  const volatilities = readWithin(
    table,
    column,
    [LEAST_VOLATILITY, MOST_VOLATILITY],
    "Write a yearly volatility from 0.0001% to 1000%.",
  );
  const dividends = readDividends(table);
  return note(range, STATED_ASSETS, {
    assets: spots.map((spot, row) => ({ spot, volatility: volatilities[row], dividend: dividends?.[row] || 0 })),
    names: { ...readLabels(table), loadings: readLoadings(table, undefined), argument: "table of assets" },
  });
}
