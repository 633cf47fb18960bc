// A program's names as a portfolio. Their keys and units are fixed, so nothing is guessed as it must be in a range.
import { type Cell, withCommas } from "../cells/cell";
import { MOST_YEARS } from "../cells/market/maturity";
import { BASIS_POINT } from "../cells/numbers";
import { NO_OPTIONS } from "../cells/options";
import { COUNT, LOAN_MATURITY, NAME, SECTOR_LABEL } from "../cells/portfolio/fields";
import { labelKey } from "../cells/portfolio/labels";
import { MOST_ROWS } from "../cells/portfolio/read";
import { STANDARD_RECOVERY } from "../cells/portfolio/recovery";
import type { LoanTape, StatedPortfolio } from "../cells/portfolio/stated";
import { readTape } from "../cells/portfolio/tape";
import type { Column } from "../cells/table/columns";
import { EXACT, type Field } from "../cells/table/layout";
import { parseTenor } from "../cells/tenors";
import { DeskError } from "../engine/errors";
import { HIGHEST_HAZARD } from "../engine/market/bootstrap";
import type { StatedCredit, StatedName, TenorValue } from "../engine/market/quotes";
import type { ByTenor, ReferenceName } from "./inputs";
import { cellOf, isGiven, shown } from "./values";

const CREDIT_KEYS = ["spread", "hazard", "defaultProbability", "upfront"] as const;
const KEYS: readonly string[] = [
  ...CREDIT_KEYS,
  "name",
  "coupon",
  "recovery",
  "notional",
  "loading",
  "defaulted",
  "loanMaturity",
  "count",
  "sector",
];

type Refuse = (problem: string) => never;

function within(
  value: unknown,
  key: string,
  allows: (value: number) => boolean,
  allowed: string,
  refuse: Refuse,
): number {
  if (typeof value === "number" && Number.isFinite(value) && allows(value)) return value;
  return refuse(`${key} is ${shown(value)}. Write ${allowed}.`);
}

function pointsOf(
  stated: number | ByTenor,
  key: string,
  read: (value: unknown, key: string) => number,
  refuse: Refuse,
): TenorValue[] {
  if (typeof stated !== "object") return [{ months: undefined, label: key, value: read(stated, key) }];
  const points = Object.entries(stated).map(([label, value]) => {
    const months = parseTenor(label);
    if (!months || months > 12 * MOST_YEARS)
      refuse(`${key} has the key ${shown(label)}. Write a tenor such as 6M or 5Y.`);
    return { months, label, value: read(value, `${key} at ${label}`) };
  });
  if (points.length === 0 || new Set(points.map(({ months }) => months)).size < points.length) {
    refuse(`${key} needs at least one tenor, and each only once.`);
  }
  return points.sort((a, b) => a.months! - b.months!);
}

function creditOf(name: ReferenceName, refuse: Refuse): StatedCredit | undefined {
  const [key, rival] = CREDIT_KEYS.filter((one) => isGiven(name[one]));
  if (!key && name.defaulted) return undefined;
  if (!key || rival)
    refuse(`found ${key ? `${key} and ${rival}` : "no quote"}. Give one of ${CREDIT_KEYS.join(", ")}.`);
  const atLeast0 = (value: unknown, what: string): number =>
    within(value, what, (x) => x >= 0, "a number from 0 up", refuse);
  if (key === "upfront") {
    const upfront = within(name.upfront, key, (x) => Math.abs(x) <= 1, "a fraction of notional", refuse);
    return { kind: "upfront", upfront, coupon: BASIS_POINT * atLeast0(name.coupon, "coupon") };
  }
  if (key === "spread") {
    return {
      kind: "spread",
      points: pointsOf(name.spread!, key, (value, what) => BASIS_POINT * atLeast0(value, what), refuse),
    };
  }
  const [most, allowed] =
    key === "hazard" ? [HIGHEST_HAZARD, `a rate from 0 to ${HIGHEST_HAZARD}`] : [1 - 1e-15, "a fraction below 1"];
  const points = pointsOf(
    name[key]!,
    key,
    (value, what) => within(value, what, (x) => x >= 0 && x <= most, allowed, refuse),
    refuse,
  );
  return { kind: key === "hazard" ? "hazard" : "probability", points };
}

/** The keys of loans, read as the columns of a tape are. */
function tapeOf(given: readonly ReferenceName[], names: readonly StatedName[]): LoanTape | undefined {
  const columnOf = (field: Field, header: string, cells: readonly Cell[]): Column => ({
    field,
    header,
    cells,
    fit: EXACT,
    index: undefined,
    unit: undefined,
  });
  const columns = (
    [
      [LOAN_MATURITY, "loanMaturity", `${MOST_YEARS}Y`],
      [COUNT, "count", 1],
      [SECTOR_LABEL, "sector", null],
    ] as const
  )
    .filter(([, key]) => given.some((name) => isGiven(name[key])))
    .map(([field, key, usual]) =>
      columnOf(
        field,
        key,
        given.map((name) => (isGiven(name[key]) ? cellOf(name[key], `names, ${key}`) : usual)),
      ),
    );
  const labels = columnOf(
    NAME,
    "name",
    names.map(({ label }) => label),
  );
  const table = {
    argument: "names",
    source: [],
    size: names.length,
    columns: [labels, ...columns],
    others: [],
    blanksAreZeros: false,
    sideways: false,
    notes: [],
  };
  return readTape(
    table,
    [],
    names.map(({ defaulted }) => defaulted),
    given.some(({ notional }) => isGiven(notional)),
    NO_OPTIONS,
  );
}

export function portfolioOf(given: readonly ReferenceName[]): StatedPortfolio {
  if (!Array.isArray(given) || given.length === 0 || given.length > MOST_ROWS) {
    throw new DeskError(`names: give a list of 1 to ${withCommas(MOST_ROWS)} names.`, { argument: "names" });
  }
  const seen = new Set<string>();
  const factors = [given[0]?.loading ?? []].flat().length;
  const loadings: number[][] = [];
  const names = Array.from(given, (name: ReferenceName, place): StatedName => {
    const label = String(name?.name ?? `Name ${place + 1}`);
    const refuse: Refuse = (problem) => {
      throw new DeskError(`names, ${label}: ${problem}`, { argument: "names", row: place + 1, label });
    };
    if (typeof name !== "object" || !name) refuse(`found ${shown(name)}. Write an object such as { spread: 120 }.`);
    const stray = Object.keys(name).find((key) => !KEYS.includes(key));
    if (stray) refuse(`${stray} is not a key of a name. The keys are ${KEYS.join(", ")}.`);
    if (seen.has(labelKey(label))) refuse("it is there twice. Keep one.");
    seen.add(labelKey(label));
    const own = [name.loading ?? []].flat();
    if (own.length !== factors) refuse(`it has ${own.length} loadings, and the first name has ${factors}.`);
    loadings.push(
      own.map((loading) => within(loading, "loading", (x) => Math.abs(x) <= 1, "a number from -1 to 1", refuse)),
    );
    const defaulted = name.defaulted ?? false;
    if (typeof defaulted !== "boolean") refuse(`defaulted is ${shown(defaulted)}. Write true or false.`);
    const isRecovery = (x: number): boolean => x >= 0 && (x < 1 || (defaulted && x === 1));
    return {
      label,
      credit: creditOf(name, refuse),
      recovery: within(name.recovery ?? STANDARD_RECOVERY, "recovery", isRecovery, "a fraction below 1", refuse),
      notional: within(name.notional ?? 1, "notional", (x) => x > 0 && x <= 1e18, "an amount above 0", refuse),
      defaulted,
    };
  });
  return {
    names,
    tape: tapeOf(given, names),
    labelled: given.some(({ name }) => isGiven(name)),
    loadings: factors > 0 ? loadings : undefined,
  };
}
