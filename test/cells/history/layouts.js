// Ways in which vendors and sheets lay out the same closing prices. Each takes a market and gives rows.
import { draws } from "../../support/histories";

const FIRST_DAY = 45_293; // Tuesday, 2 January 2024

/** Daily bars on weekdays. With `holidays`, each security lacks some days of its own. */
export function market({ names = ["Aster", "Dune", "Fjord"], days = 60, seed = 1, holidays = false } = {}) {
  const { normal, uniform } = draws(seed);
  const dates = [];
  for (let day = FIRST_DAY; dates.length < days; day++) if (day % 7 > 1) dates.push(day);
  const round = (price) => Math.round(price * 1e4) / 1e4;
  return names.map((name) => {
    let close = 20 + 200 * uniform();
    const bars = dates.map((date) => {
      const open = round(close * Math.exp(0.004 * normal()));
      const change = Math.exp(0.015 * normal());
      close = round(close * change);
      const high = round(Math.max(open, close) * (1 + 0.01 * uniform()));
      const low = round(Math.min(open, close) * (1 - 0.01 * uniform()));
      const volume = Math.round(2e6 * Math.exp(0.4 * normal()));
      return { date, open, high, low, close, unadjusted: round(close + 1), volume, change: round(change - 1) };
    });
    return { name, bars: bars.filter((_, i) => !holidays || i === 0 || uniform() > 0.06) };
  });
}

const parts = (serial) => new Date((serial - 25_569) * 864e5).toISOString().slice(0, 10).split("-").map(Number);
export const DATE_FORMS = {
  serial: (serial) => serial,
  iso: (serial) => new Date((serial - 25_569) * 864e5).toISOString().slice(0, 10),
  american: (serial) => [1, 2, 0].map((part) => parts(serial)[part]).join("/"),
  german: (serial) => parts(serial).reverse().join("."),
};

/** What a sheet that puts the day first makes of American dates. */
export function halfConverted(serial) {
  const [year, month, day] = parts(serial);
  return day > 12 ? DATE_FORMS.american(serial) : Date.UTC(year, day - 1, month) / 864e5 + 25_569;
}

/** One column of dates, then these `[security, field]`s. */
function wide(securities, columns, date) {
  const dates = [...new Set(securities.flatMap(({ bars }) => bars.map((bar) => bar.date)))].sort((a, b) => a - b);
  const valueOf = ({ bars }, field, day) => {
    const bar = bars.find((each) => each.date === day);
    return !bar ? null : typeof field === "function" ? field(bar) : bar[field];
  };
  return dates.map((day) => [date(day), ...columns.map(([security, field]) => valueOf(security, field, day))]);
}

const pairs = (securities, fields) =>
  securities.flatMap((security) => Object.entries(fields).map(([title, field]) => [security, field, title]));

const underOneRow = (fields, header) => (securities, date) => {
  const columns = pairs(securities, fields);
  return [["Date", ...columns.map(([{ name }, , title]) => header(name, title))], ...wide(securities, columns, date)];
};

const blocks =
  (fields, top, gap = [null]) =>
  (securities, date) => {
    const width = Object.keys(fields).length + 1;
    const each = securities.map((security) => [
      ...top(security.name, Object.keys(fields)),
      ...wide([security], pairs([security], fields), date),
    ]);
    const line = (block, row) => [...Array.from({ length: width }, (_, j) => block[row]?.[j] ?? null), ...gap];
    const height = Math.max(...each.map((block) => block.length));
    return Array.from({ length: height }, (_, row) => each.flatMap((block) => line(block, row)));
  };

const YAHOO = { Open: "open", High: "high", Low: "low", Close: "unadjusted", "Adj Close": "close", Volume: "volume" };
const BLOOMBERG = { PX_OPEN: "open", PX_LAST: "close", PX_VOLUME: "volume", PE_RATIO: "high" };
const INVESTING = {
  ...{ Price: "close", Open: "open", High: "high", Low: "low" },
  ...{ "Vol.": ({ volume }) => `${(volume / 1e6).toFixed(2)}M`, "Change %": ({ change }) => `${100 * change}%` },
};

export const clean = underOneRow({ Close: "close" }, (name) => name);

export const LAYOUTS = {
  "closes and volumes": underOneRow({ Close: "close", Volume: "volume" }, (name, title) => `${name} ${title}`),
  "bare names and volumes": underOneRow({ "": "close", " Vol": "volume" }, (name, title) => name + title),
  "volumes in millions": underOneRow(
    { Close: "close", "Volume (m)": ({ volume }) => volume / 1e6 },
    (name, title) => name + title,
  ),
  "bars with the name first": underOneRow(YAHOO, (name, title) => `${name}.${title}`),
  "bars with the name last": underOneRow(YAHOO, (name, title) => `${title}_${name}`),
  "bars under tuples": underOneRow(YAHOO, (name, title) => `('${title}', '${name}')`),
  "prices and returns": underOneRow({ Price: "close", Return: "change" }, (name, title) => `${name} ${title}`),
  "bids and asks": underOneRow(
    { Bid: ({ close }) => close - 0.25, Ask: ({ close }) => close + 0.25 },
    (name, title) => `${name} ${title}`,
  ),
  "prices with a currency sign": underOneRow({ Close: ({ close }) => `$${close}` }, (name) => name),
  "a row of fields over a row of tickers": (securities, date) => {
    const columns = pairs(securities, YAHOO).sort((a, b) => a[2].localeCompare(b[2]));
    return [
      ["Price", ...columns.map(([, , title]) => title)],
      ["Ticker", ...columns.map(([{ name }]) => name)],
      ["Date", ...columns.map(() => null)],
      ...wide(securities, columns, date),
    ];
  },
  "merged names over a row of fields": (securities, date) => {
    const columns = pairs(securities, BLOOMBERG);
    return [
      ["Start Date", FIRST_DAY, ...columns.slice(1).map(() => null)],
      [null, ...columns.map(([{ name }, , title]) => (title === "PX_OPEN" ? name : null))],
      ["Dates", ...columns.map(([, , title]) => title)],
      ...wide(securities, columns, date),
    ];
  },
  "blocks under a preamble": blocks({ PX_LAST: "close" }, (name, titles) => [
    ...[["Security", name], ["Start Date", FIRST_DAY], ["Period", "D"], ["Currency", "USD"], []],
    ["Date", ...titles],
  ]),
  "blocks of bars": blocks(YAHOO, (name, titles) => [[name], ["Date", ...titles]]),
  "blocks with volumes as text": blocks(INVESTING, (name, titles) => [[name], ["Date", ...titles]]),
  "blocks under a code": blocks(
    { TRDPRC_1: "close" },
    (name, titles) => [
      [null, name],
      ["Timestamp", ...titles],
    ],
    [],
  ),
  "blocks under an unknown field": blocks({ Kurs: "close" }, (name, titles) => [[name], ["Datum", ...titles]]),
  "blocks with a name over the dates": blocks({ Close: "close" }, (name) => [[name]]),
  "blocks with a name over the prices": blocks({ Close: "close" }, (name) => [["Date", name]], []),
  "blocks with named dates": blocks({ Close: "close" }, (name) => [[`${name} Date`, name]], []),
  "remarks, a count and the month": (securities, date) =>
    clean(securities, date).map((row, i) =>
      i
        ? [...row, "close", i, 1 + Math.floor(i / 22), i % 9 ? null : "holiday in Oslo"]
        : [...row, "Feed", "t", "Month", "Notes"],
    ),
};

/** Layouts that do not say what their columns are. */
export const DOUBTFUL_LAYOUTS = {
  "volumes in another language": underOneRow({ "": "close", " Stück": "volume" }, (name, title) => name + title),
  "bars in another language": underOneRow(
    { Apri: "open", Massimo: "high", Minimo: "low", Chiusura: "close" },
    (name, title) => `${name} ${title}`,
  ),
  "bars with no header": (securities, date) => wide(securities, pairs(securities, YAHOO), date),
  "bars with no names": underOneRow(YAHOO, (_, title) => title),
  "blocks with no names": blocks(YAHOO, (_, titles) => [["Date", ...titles]]),
  "bars with no close": underOneRow({ Open: "open", High: "high", Low: "low" }, (name, title) => `${name} ${title}`),
};
