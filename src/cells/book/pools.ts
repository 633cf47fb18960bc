// A book's `portfolio`: every name once, and a column for each pool.
import { DeskError } from "../../engine/errors";
import { type Pool, poolAmong } from "../../engine/market/pool";
import { type Cell, type Range, isBlankOrZero, quoteCell } from "../cell";
import type { Options } from "../options";
import { NOTIONAL, PORTFOLIO, WEIGHT } from "../portfolio/fields";
import { findPortfolioTable } from "../portfolio/find-table";
import { labelKey } from "../portfolio/labels";
import { portfolioIn } from "../portfolio/read";
import type { StatedPortfolio } from "../portfolio/stated";
import { readAmounts } from "../portfolio/terms";
import { note, sameArgument } from "../reading/notebook";
import { TABLE } from "../reading/table";
import type { OtherColumn, Table } from "../table/columns";
import { tableFault } from "../table/faults";
import { EXACT } from "../table/layout";
import { locateHeaders } from "../table/locate";
import { badCell } from "../table/numbers";
import { didYouMean } from "../words";

const MOST_BOOK_NAMES = 20_000;
const MEMBER = /^(?:x|y|yes|true)$/i;
const NO_MEMBER = /^(?:-|n|no|false)$/i;

/** A header that no reader of credit takes, for the kth pool. */
const neutralHeader = (k: number): string =>
  `Members ${String(k).replace(/\d/g, (digit) => "bcdfghjklm"[Number(digit)])}`;

/** A pool may be called `CDX IG 5Y`, which the portfolio's reader would take for quotes. So its header is hidden first. */
function withPoolsHidden(range: Range, wanted: ReadonlySet<string>): { range: Range; headers: Map<string, string> } {
  const headers = new Map<string, string>();
  const location = locateHeaders(range, PORTFOLIO);
  if (!location || location.sideways) return { range, headers };
  const renamed = range[location.headerRow].map((cell) => {
    const heading = PORTFOLIO.recognise(cell);
    if (isBlankOrZero(cell) || !wanted.has(labelKey(String(cell))) || (heading?.fit === EXACT && !heading.bare))
      return cell;
    const neutral = neutralHeader(headers.size);
    headers.set(neutral, String(cell).trim());
    return neutral;
  });
  return { range: sameArgument(range.with(location.headerRow, renamed), range), headers };
}

/** The names that a book's pools are drawn from. A program's has no table, and so no pools by header. */
export class Universe {
  private readonly places: ReadonlyMap<string, number>;
  private readonly pools = new Map<string, Pool>();

  constructor(
    readonly portfolio: StatedPortfolio,
    readonly table?: Table,
    private readonly columns: ReadonlyMap<string, OtherColumn> = new Map(),
  ) {
    this.places = new Map(portfolio.names.map(({ label }, place) => [labelKey(label), place]));
  }

  /** `texts` are all that trades and scenarios have written for pools. */
  static read(source: Range, texts: Iterable<string>, options: Options): Universe {
    const wanted = new Set([...texts].map(labelKey));
    const { range, headers } = withPoolsHidden(source, wanted);
    const found = findPortfolioTable(range, options, MOST_BOOK_NAMES);
    const columns = new Map<string, OtherColumn>();
    const others = found.others.filter((other) => {
      const header = headers.get(other.header) ?? other.header;
      if (!wanted.has(labelKey(header)) || other.cells.length === 0) return true;
      if (columns.has(labelKey(header)))
        throw tableFault("portfolio", `the pool ${quoteCell(header)} has two columns. Keep one.`);
      columns.set(labelKey(header), { ...other, header });
      return false;
    });
    const table = note(range, TABLE, { ...found, others });
    return new Universe(portfolioIn(table, options), table, columns);
  }

  placeOf(label: string): number | undefined {
    return this.places.get(labelKey(label));
  }

  hasColumn(text: string): boolean {
    return this.columns.has(labelKey(text));
  }

  /** The places of names with `;` between them, in their order. */
  namesIn(text: string, refuse: (sentences: string) => DeskError): number[] {
    const labels = this.placeOf(text) === undefined ? text.split(";").flatMap((part) => part.trim() || []) : [text];
    const places = labels.map((label) => {
      const place = this.placeOf(label);
      if (place !== undefined) return place;
      const known = [...this.portfolio.names, ...this.columns.values(), ...(this.table?.others ?? [])].map((one) =>
        "label" in one ? one.label : one.header,
      );
      throw refuse(
        `${quoteCell(label)} is neither a name nor a column of the portfolio.${didYouMean(label, known)} Write a pool's header, or names with ; between them.`,
      );
    });
    const repeated = places.find((place, k) => places.indexOf(place) < k);
    if (places.length > 0 && repeated === undefined) return places;
    throw refuse(
      repeated === undefined ? "found no name." : `${this.portfolio.names[repeated].label} is there twice. Keep one.`,
    );
  }

  /** A column's header, names, or undefined for all. The same text gives the same object. */
  poolOf(text: string | undefined, refuse: (sentences: string) => DeskError): Pool {
    const key = labelKey(text ?? "");
    if (!this.pools.has(key)) this.pools.set(key, this.readPool(text, refuse));
    return this.pools.get(key)!;
  }

  private readPool(text: string | undefined, refuse: (sentences: string) => DeskError): Pool {
    const { names } = this.portfolio;
    const isNotionals = (header: string): boolean =>
      !!this.table?.columns.some(
        (column) => [NOTIONAL, WEIGHT].includes(column.field) && labelKey(column.header) === labelKey(header),
      );
    if (text === undefined || isNotionals(text)) return poolAmong(names, [...names.keys()]);
    const column = this.columns.get(labelKey(text));
    if (!column) return poolAmong(names, this.namesIn(text, refuse));
    if (this.placeOf(text) !== undefined)
      throw refuse(`${quoteCell(text)} is both a name and a column of the portfolio. Rename the column.`);
    const notionals = this.readMembers(column);
    const members = [...notionals.keys()].filter((row) => notionals[row] > 0);
    if (members.length === 0)
      throw refuse(`the column ${quoteCell(text)} of the portfolio holds no name. Write each member's notional, or x.`);
    return poolAmong(
      names,
      members,
      members.map((row) => notionals[row]),
    );
  }

  private readMembers({ header, cells: written }: OtherColumn): readonly number[] {
    const flagOf = (cell: Cell): number | undefined =>
      MEMBER.test(String(cell).trim()) ? 1 : isBlankOrZero(cell) || NO_MEMBER.test(String(cell).trim()) ? 0 : undefined;
    const cells = written.map((cell) => (typeof cell === "number" ? cell : (flagOf(cell) ?? cell)));
    const column = { field: NOTIONAL, header, fit: EXACT, index: undefined, unit: undefined, cells };
    const notionals = readAmounts(this.table!, column);
    const bad = notionals.findIndex((notional) => !(notional >= 0));
    if (bad >= 0)
      throw badCell(this.table!, bad, column, "Write the name's notional in this pool, x for one unit, or nothing.");
    return notionals;
  }
}
