import { syntheticName, syntheticSpread } from "../../cells/synthetic";
import type { Desk } from "../../functions/open-desk";

/** A portfolio table `Name, 5Y, Recovery`. */
export function syntheticPortfolio(names: number, lowestSpread: number): (string | number)[][] {
  const rows = Array.from({ length: names }, (_, index) => [
    syntheticName(index),
    syntheticSpread(index, lowestSpread),
    0.4,
  ]);
  return [["Name", "5Y", "Recovery"], ...rows];
}

const HISTORY_DAYS = 250;

/** A year of daily returns under a header row, joined by a t copula, with logistic margins. */
export async function syntheticHistory(desk: Desk, names: number): Promise<(string | number)[][]> {
  const uniforms = await desk.call("COPULA.SAMPLE", "t(rho=0.45, nu=4)", HISTORY_DAYS, `dimension=${names}`);
  const returnOf = (u: number): number => Number((0.009 * Math.log(u / (1 - u))).toFixed(5));
  const header = Array.from({ length: names }, (_, index) => syntheticName(index));
  return [header, ...uniforms.map((row) => row.map(Number).map(returnOf))];
}
