// Deals that strain the engines, each with its price from counting every set of defaults.
import fc from "fast-check";
import { basketSpread, clayton, comonotone, gaussian, trancheSpread } from "./enumeration.js";
import { between, tableOf } from "./support.js";

const oneOf = (...choices) => fc.noBias(fc.oneof(...choices));
const pick = (...values) => fc.noBias(fc.constantFrom(...values));
const count = (min, max) => fc.noBias(fc.integer({ min, max }));
const anyScale = (low, high) => between(Math.log(low), Math.log(high)).map(Math.exp);

const correlated = (rho) => ({ copula: rho, model: gaussian(Math.sqrt(rho)) });
const COPULAS = oneOf(
  between(0, 0.9).map(correlated),
  pick(0, 1e-6, 0.9, 0.99, 0.999).map(correlated),
  pick(0, 0.95, 0.9999).map(correlated),
  fc.constant({ copula: 1, model: comonotone }),
  anyScale(0.1, 4).map((theta) => ({ copula: `clayton(theta=${theta})`, model: clayton(theta) })),
);

/** Names of one order of size and of risk. */
const group = (names, size, hazards) =>
  fc
    .tuple(names, size, hazards, pick(1.1, 2, 10), pick(1.01, 3, 30))
    .chain(([length, notional, hazard, sizes, risks]) =>
      fc.array(
        fc.record({
          Hazard: anyScale(hazard / risks, hazard),
          Recovery: oneOf(fc.constant(0.4), between(0.1, 0.8)),
          Notional: anyScale(notional, sizes * notional),
        }),
        { minLength: length, maxLength: length },
      ),
    );

/** Small names beside a few large ones. No two are equally risky. */
const lopsided = (small, hazards) =>
  fc
    .tuple(
      group(small, fc.constant(1), hazards),
      group(count(0, 2), anyScale(3, 3000), hazards),
      group(count(0, 1), anyScale(3, 100), hazards),
    )
    .map((groups) => groups.flat().map((name, i) => ({ ...name, Hazard: name.Hazard * (1 + 1e-5 * Math.sqrt(i)) })));

const terms = fc
  .tuple(pick(0.25, 1, 3, 5), between(-0.01, 0.08), COPULAS)
  .map(([maturity, rate, copula]) => ({ maturity, rate, ...copula }));

/** A tranche that lies near the loss of some of the names, so that it is neither out of reach nor lost at once. */
function trancheOn(names) {
  const notional = names.reduce((sum, { Notional }) => sum + Notional, 0);
  const losses = names.map(({ Notional, Recovery }) => ((1 - Recovery) * Notional) / notional);
  const least = Math.min(...losses);
  const attach = oneOf(
    fc.constant([]),
    fc.subarray(losses, { maxLength: Math.min(2, losses.length) }),
    fc.subarray(losses),
  )
    .chain((some) => fc.tuple(fc.constant(some), oneOf(fc.constant(0), between(-1, 1))))
    .map(([some, off]) => Math.max(0, off * least + some.reduce((sum, loss) => sum + loss, 0)));
  const width = oneOf(anyScale(0.02 * least, least), anyScale(least, 1));
  return fc.tuple(attach, width).map(([low, thickness]) => [low, Math.min(low + thickness, 1)]);
}

/** `exact()` is the spread in bp. */
export const hardTranches = (small, hazards = anyScale(1e-4, 0.2)) =>
  lopsided(count(...small), hazards)
    .chain((names) => fc.tuple(fc.constant(names), trancheOn(names), terms))
    .map(([names, points, own]) => ({
      call: ["CDO.PRICE", tableOf(names), ...points, own.maturity, own.rate, own.copula],
      exact: () => trancheSpread(names, ...points, own),
    }));

export const hardBaskets = (small, hazards = anyScale(1e-4, 0.2)) =>
  lopsided(count(...small), hazards)
    .chain((names) => fc.tuple(fc.constant(names), count(1, names.length), terms))
    .map(([names, rank, own]) => ({
      call: ["BASKET.PRICE", tableOf(names), rank, own.maturity, own.rate, own.copula],
      exact: () => basketSpread(names, [rank], own),
    }));

export const RARE_HAZARDS = anyScale(1e-6, 0.02);
