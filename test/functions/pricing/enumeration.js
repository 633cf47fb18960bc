// A slow pricer that shares nothing with the product: every set of defaults, at many dates and factor values.
import erfc from "@stdlib/math-base-special-erfc";
import erfcinv from "@stdlib/math-base-special-erfcinv";
import { sum } from "./support.js";

const STEPS_A_QUARTER = 12;
const FACTOR = Array.from({ length: 57 }, (_, j) => (j - 28) / 4);

/** The chance of each set of defaults by `time`, indexed by its bits, given the factor. */
function chancesOfSets(names, time, z) {
  let chances = [1];
  for (const { Hazard, Loading } of names) {
    const threshold = -Math.SQRT2 * erfcinv(-2 * Math.expm1(-Hazard * time));
    const q = erfc((Loading * z - threshold) / Math.sqrt(2 * (1 - Loading ** 2))) / 2;
    chances = [...chances.map((chance) => chance * (1 - q)), ...chances.map((chance) => chance * q)];
  }
  return chances;
}

function expected(names, time, payoffs) {
  const given = (z) => sum(chancesOfSets(names, time, z).map((chance, set) => chance * payoffs[set]));
  return sum(FACTOR.map((z) => (given(z) * Math.exp((-z * z) / 2)) / 4)) / Math.sqrt(2 * Math.PI);
}

/** The par spread in bp, by the midpoint rule. `paid` and `writtenDown` take the names that have defaulted. */
export function enumeratedSpread(names, quarters, rate, paid, writtenDown = paid) {
  const sets = Array.from({ length: 2 ** names.length }, (_, set) => names.filter((_, i) => (set >> i) & 1));
  const curveOf = (payoff) =>
    Array.from({ length: quarters * STEPS_A_QUARTER + 1 }, (_, j) =>
      expected(names, j / (4 * STEPS_A_QUARTER), sets.map(payoff)),
    );
  const [payments, writeDowns] = [curveOf(paid), curveOf(writtenDown)];
  let [protection, annuity] = [0, 0];
  for (let j = 1; j < payments.length; j++) {
    const middle = (j - 0.5) / (4 * STEPS_A_QUARTER);
    protection += Math.exp(-rate * middle) * (payments[j] - payments[j - 1]);
    annuity += Math.exp(-rate * middle) * (middle % 0.25) * (writeDowns[j] - writeDowns[j - 1]);
    if (j % STEPS_A_QUARTER === 0) annuity += (Math.exp((-rate * j) / (4 * STEPS_A_QUARTER)) * (1 - writeDowns[j])) / 4;
  }
  return (1e4 * protection) / annuity;
}
