// Credit-linked notes on baskets and tranches.
import { type Cell, type Range, isOmitted, quoteCell, withCommas } from "../../cells/cell";
import { COLUMNS, chooseColumns, layOutTable } from "../../cells/columns";
import { CONTRACT_OPTIONS, PER, perUnit, unitOf } from "../../cells/contract";
import { onlyCell } from "../../cells/market/maturity";
import { readConvention } from "../../cells/market/read";
import { readQuantity } from "../../cells/numbers";
import type { Option, Options } from "../../cells/options";
import { checkExpectedLosses, liveValues, nothingLeft } from "../../cells/pricing/layout";
import { NOTE_OPTIONS, flowColumns, payingInterest, readInterest } from "../../cells/pricing/note";
import { type StatedDeal, modelOf } from "../../cells/pricing/read";
import type { NoteFlow } from "../../cells/results";
import { spillInShape } from "../../cells/shape";
import { readWord } from "../../cells/words";
import { DeskError } from "../../engine/errors";
import { addYears } from "../../engine/market/calendar";
import type { ScheduleTerms } from "../../engine/market/schedule";
import { resolve, withTerms } from "../../engine/market/underlying";
import { type Price, notePrice } from "../../engine/pricing/price";
import type { Job } from "../../runtime/task";
import type { DeskFunction, Parameter, Typed } from "../declaration";
import { partOf } from "../simulation/simulate";
import { priceDeal } from "./engines";
import { BASKET, type Behaviour, type ProductFunctions, TRANCHE, priceStated } from "./products";

const SHOW_FLOWS: Option<"flows"> = {
  key: "show",
  help: "flows gives what is expected on each payment date, per 100.",
  read: (cell, where) => readWord(cell, where, ["flows"]),
};

const MOST_FLOWS = 1200;

function paying(stated: StatedDeal, interest: number, options: Options): [StatedDeal, rate: number] {
  const [underlying, rate] = payingInterest(stated.underlying, interest, options);
  return [{ ...stated, underlying }, rate];
}

/** The dirty price per 100 of each note of a deal, with `""` for those that have ended. */
export async function priceNotes(
  note: StatedDeal,
  interest: number,
  options: Options,
  job: Job,
): Promise<(number | "")[]> {
  const [stated, rate] = paying(note, interest, options);
  const { prices } = await priceStated(stated, job);
  return liveValues(stated.product, prices, (price) => 100 * notePrice(perUnit(price, options.get(PER)), rate));
}

/** A price is linear in the interest, whose slope is the annuity of the fixed schedule. */
export async function solveInterest(
  note: StatedDeal,
  target: number,
  options: Options,
  job: Job,
): Promise<(number | "")[]> {
  const [atNone, { prices }] = await Promise.all([priceNotes(note, 0, options, job), priceStated(note, job)]);
  return prices.map((whole, k) => {
    const [without, { annuity, accrued }] = [atNone[k], perUnit(whole, options.get(PER))];
    if (without === "" || annuity + accrued > 1e-9) return without && (target - without) / 100 / (annuity + accrued);
    throw new DeskError(
      "The note is all but certain to end before it pays any interest, so none gives it this price.",
      "no-solution",
    );
  });
}

/** Each period's amounts are the differences between the note cut off at its end and at the end before. */
export async function noteFlows(note: StatedDeal, interest: number, options: Options, job: Job): Promise<NoteFlow[]> {
  const [stated, rate] = paying(note, interest, options);
  const { product, underlying, engine } = stated;
  if (product.contracts.length > 1)
    throw new DeskError(
      `option show: found ${product.contracts.length} notes, and flows are of one. Write a formula for each.`,
    );
  const { periods } = resolve(underlying, job.context).schedule;
  if (periods.length > MOST_FLOWS)
    throw new DeskError(
      `option show: the note has ${withCommas(periods.length)} payments, and the limit is ${withCommas(MOST_FLOWS)}.`,
    );
  const upTo = async (measure: ScheduleTerms["measure"]): Promise<Price[]> => {
    // A coupon that fell due on a weekend just gone has no time left, and is paid with the next.
    const underlyings = periods.map((_, place) =>
      withTerms(underlying, { periods: periods[place].end > 0 ? place + 1 : place + 2, measure }),
    );
    const { prices } = await priceDeal(
      partOf(job, () => {}),
      { product, underlyings, model: modelOf(stated) },
      engine,
    );
    return prices.map(([price]) => price);
  };
  const [values, amounts] = await Promise.all([upTo(undefined), upTo("amounts")]);
  checkExpectedLosses(product, [values.at(-1)!]);
  if (values[0].outstanding === 0) throw nothingLeft(product, 0);
  const scale = 100 / unitOf(options.get(PER), values[0].outstanding);
  const { convention } = underlying.market;
  return periods.flatMap(({ payment, end }, place) => {
    if (end <= 0) return [];
    const isLast = place === periods.length - 1;
    const rise = (all: readonly Price[], of: (price: Price) => number): number =>
      scale * (of(all[place]) - (periods[place - 1]?.end > 0 ? of(all[place - 1]) : 0));
    const coupons = ({ annuity, accrued }: Price): number => rate * (annuity + accrued);
    const repaid = ({ protection }: Price): number => protection;
    return {
      date: convention.kind === "isda" ? addYears(convention.tradeDate, payment) : payment,
      outstanding: scale * amounts[place].redemption,
      interest: rise(amounts, coupons),
      principal: rise(amounts, repaid) + (isLast ? scale * amounts[place].redemption : 0),
      pv: rise(values, coupons) + rise(values, repaid) + (isLast ? scale * values[place].redemption : 0),
    };
  });
}

export function readNotePrice(cell: Cell, where: string): number {
  const { value, unit } = readQuantity(cell, where);
  if (unit !== "bp" && value > (unit ? 0 : 2) && value <= 1e4) return value;
  throw new DeskError(`${where}: found ${quoteCell(cell)}. Write a dirty price per 100, such as 98.5.`);
}

const INTEREST: Parameter = {
  name: "interest",
  help: "The note's yearly interest as a fraction, or its margin with floating=TRUE.",
};
const PRICE: Parameter = { name: "price", help: "The dirty price per 100: 100 by default.", optional: true };

const withoutSwapTerms = (options: readonly Option[]): Option[] =>
  options.filter((option) => !CONTRACT_OPTIONS.includes(option as Option<number>));

/** `find` reads the formula's last argument, which states or implies the interest. */
function noteFunction(
  { parameters, options, example, read }: ProductFunctions,
  last: Parameter,
  sample: number,
  find: (
    note: StatedDeal,
    cell: Cell,
    given: Options,
    job: Job,
  ) => { usual(): Promise<(number | "")[]>; interest(): Promise<number | ""> },
): Behaviour & Typed<NoteFlow> {
  const start = (ranges: readonly Range[], given: Options, job: Job): [StatedDeal, ReturnType<typeof find>] => {
    const note = read(ranges, given, "note");
    const range = ranges[parameters.length];
    return [note, find(note, isOmitted(range) ? null : onlyCell(range, last.name), given, job)];
  };
  const results: Typed<NoteFlow>["results"] = async (ranges, given, job) => {
    const [note, { interest }] = start(ranges, given, job);
    return noteFlows(note, (await interest()) || 0, given, job);
  };
  return {
    parameters: [...parameters, last],
    options: [SHOW_FLOWS, ...NOTE_OPTIONS, ...withoutSwapTerms(options), COLUMNS],
    example: [...example, sample],
    results,
    async evaluate(ranges, given, job) {
      if (given.get(SHOW_FLOWS))
        return layOutTable(chooseColumns(flowColumns(readConvention(given)), given), await results(ranges, given, job));
      if (given.has(COLUMNS)) throw new DeskError("option columns: only show=flows gives a table.");
      const [note, { usual }] = start(ranges, given, job);
      return spillInShape(await usual(), note.shape);
    },
  };
}

function priced(functions: ProductFunctions): ReturnType<typeof noteFunction> {
  return noteFunction(functions, INTEREST, 0.06, (note, cell, given, job) => {
    const interest = readInterest(cell, "interest");
    return { usual: () => priceNotes(note, interest, given, job), interest: async () => interest };
  });
}

function solved(functions: ProductFunctions): ReturnType<typeof noteFunction> {
  return noteFunction(functions, PRICE, 100, (note, cell, given, job) => {
    const target = readNotePrice(cell ?? 100, "price");
    const usual = (): Promise<(number | "")[]> => solveInterest(note, target, given, job);
    return { usual, interest: async () => (await usual())[0] };
  });
}

const NOTE_WORDS = ["credit linked note", "CLN", "funded", "bond", "floating rate note", "cash flows"];
const COUPON_WORDS = ["credit linked note", "par coupon", "solve", "goal seek", "margin", "structuring"];

export const NOTE_FUNCTIONS: readonly (DeskFunction & Typed<NoteFlow>)[] = [
  {
    name: "BASKET.CLN",
    summary:
      "The dirty price per 100 of a note that pays interest until the kth default, and then that name's recovery.",
    keywords: [...NOTE_WORDS, "first to default note", "FTD", "coupon"],
    ...priced(BASKET),
  },
  {
    name: "BASKET.COUPON",
    summary: "The interest at which a note on a basket is worth a price.",
    keywords: [...COUPON_WORDS, "first to default note"],
    ...solved(BASKET),
  },
  {
    name: "CDO.CLN",
    summary: "The dirty price per 100 of a note on a tranche: losses write it down, and amortisation repays it.",
    keywords: [...NOTE_WORDS, "tranche note", "risk transfer", "SRT"],
    ...priced(TRANCHE),
  },
  {
    name: "CDO.COUPON",
    summary: "The interest at which a note on a tranche is worth a price.",
    keywords: [...COUPON_WORDS, "tranche note"],
    ...solved(TRANCHE),
  },
];
