import fc from "fast-check";
import { between, column, hazards, tableOf } from "./support.js";

const written = (family, parameters) =>
  fc.record(parameters).map(
    (values) =>
      `${family}(${Object.entries(values)
        .map((pair) => pair.join("="))
        .join(", ")})`,
  );
const archimedean = (family) => written(family, { tau: between(0.001, 0.75), survival: fc.boolean() });

const copulas = fc.noBias(
  fc.oneof(
    { weight: 4, arbitrary: between(0, 0.95) },
    written("t", { rho: between(0, 0.8), nu: between(2, 30) }),
    archimedean("clayton"),
    archimedean("gumbel"),
    archimedean("frank"),
    written("double-t", { rho: between(0.05, 0.8), nu: between(2.5, 12) }),
    written("stochastic", { rho1: between(0.4, 0.99), rho2: between(0, 0.3), p: between(0, 1) }),
  ),
);

const flat = fc.record({ Hazard: hazards });
const curved = fc.record({ "Hazard 1Y": hazards, "Hazard 3Y": hazards, "Hazard 5Y": hazards });
const withTerms = (names, terms) => fc.tuple(names, fc.record(terms)).map(([name, own]) => ({ ...name, ...own }));
const portfolios = (name, most) =>
  fc
    .noBias(fc.integer({ min: 2, max: most }))
    .chain((count) => fc.array(name, { minLength: count, maxLength: count }))
    .map(tableOf);

const tranches = fc
  .tuple(between(0.01, 0.08), between(0.01, 0.1), between(0.02, 0.3))
  .map(([a, b, c]) => [column([0, a, a + b, a + b + c]), column([a, a + b, a + b + c, 1])]);

const deals = (name, portfolio, contracts) =>
  fc
    .tuple(portfolio, contracts, between(0.25, 15), between(-0.01, 0.08), copulas)
    .map(([names, contract, ...rest]) => [name, names, ...contract, ...rest]);

const roundTerms = { Recovery: fc.constantFrom(0.2, 0.4, 0.6), Notional: fc.constantFrom(1, 2) };

/** Calls of the two `PRICE` functions, without their options. */
export const RANDOM_DEALS = {
  baskets: deals("BASKET.PRICE", portfolios(flat, 20), fc.constant(["all"])),
  "unequal baskets": deals(
    "BASKET.PRICE",
    portfolios(withTerms(curved, { Recovery: between(0.1, 0.7) }), 6),
    fc.constant(["all"]),
  ),
  tranches: deals("CDO.PRICE", portfolios(flat, 125), tranches),
  "unequal tranches": deals("CDO.PRICE", portfolios(withTerms(curved, roundTerms), 25), tranches),
};

/** The largest true error as a part of the stated one, and the largest stated one as a part of what is allowed. */
export async function worstErrors(call, deal) {
  const [, ...found] = await call(...deal, "columns=Spread, Error");
  const tolerance = Math.max(1e-5, 1e-9 * found[0][0]);
  const [, ...exact] = await call(...deal, `columns=Spread, Error; tolerance=${tolerance}`);
  const most = (part) => Math.max(...found.map(([spread, error], k) => part(spread, error, exact[k])));
  return {
    ofStated: most((spread, error, [truth, doubt]) => (Math.abs(spread - truth) - doubt) / (error + 1e-10)),
    ofAllowed: most((spread, error) => error / Math.max(0.01, 1e-6 * spread)),
  };
}
