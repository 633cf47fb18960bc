import type { Desk } from "../../functions/desk";

const PLACES = [
  "Alder",
  "Brindle",
  "Corvane",
  "Dunmere",
  "Elstow",
  "Farrow",
  "Glenrock",
  "Halcyon",
  "Ivers",
  "Juniper",
  "Kestrel",
  "Larkfield",
  "Marlow",
  "Norhaven",
  "Orrery",
  "Pellam",
  "Quillon",
  "Rookery",
  "Sablewood",
  "Tarn",
  "Umber",
  "Vantry",
  "Wexcombe",
  "Yarrow",
  "Zenner",
];
const TRADES = ["Motors", "Foods", "Energy", "Telecom", "Steel", "Retail", "Mining", "Air", "Media", "Paper", "Rail"];

/** A made-up company. The first 275 all differ. */
export function madeUpName(index: number): string {
  return `${PLACES[index % PLACES.length]} ${TRADES[index % TRADES.length]}`;
}

/** A made-up five-year spread in basis points, from `lowest` to six times that, most of them low. */
export function madeUpSpread(index: number, lowest: number): number {
  const scatter = ((index + 1) * Math.SQRT2) % 1;
  return Math.round(lowest * 6 ** (scatter ** 1.5));
}

/** A portfolio table `Name, 5Y, Recovery`. */
export function madeUpPortfolio(names: number, lowestSpread: number): (string | number)[][] {
  const rows = Array.from({ length: names }, (_, index) => [madeUpName(index), madeUpSpread(index, lowestSpread), 0.4]);
  return [["Name", "5Y", "Recovery"], ...rows];
}

const HISTORY_DAYS = 250;

/** A year of daily returns under a header row, joined by a t copula, with logistic margins. */
export async function madeUpHistory(desk: Desk, names: number): Promise<(string | number)[][]> {
  const uniforms = await desk.call("COPULA.SAMPLE", "t(rho=0.45, nu=4)", HISTORY_DAYS, `dimension=${names}`);
  const returnOf = (u: number): number => Number((0.009 * Math.log(u / (1 - u))).toFixed(5));
  const header = Array.from({ length: names }, (_, index) => madeUpName(index));
  return [header, ...uniforms.map((row) => row.map(Number).map(returnOf))];
}
