import { nudged } from "../portfolios.js";

/** Spread evenly from 0 to 1, in a different order for each `stride`. */
const scattered = (i, stride) => (i * Math.sqrt(stride)) % 1;

const book = (names, turn) => [
  ["Notional", "PD", "LGD"],
  ...Array.from({ length: names }, (_, i) => [
    Math.exp(5 * scattered(i, 2) * scattered(i, 3)),
    nudged(0.001 * Math.exp(4 * scattered(i, 5)), turn),
    0.2 + 0.6 * scattered(i, 7),
  ]),
];

const assets = (turn) => [
  ["Spot", "Volatility"],
  ...Array.from({ length: 10 }, (_, i) => [nudged(90 + 2 * i, turn), 0.2 + 0.2 * scattered(i, 2)]),
];

const creditRisk = (name, names, copula, options) => ({
  name,
  args: (turn) => ["RISK.CREDIT", book(names, turn), 1, copula, options],
});

export default [
  creditRisk("Credit risk, 2,000 names", 2000, 0.2),
  creditRisk("Credit risk, 2,000 names, by name", 2000, 0.2, "by=name"),
  creditRisk("Credit risk, 2,000 names, t", 2000, "t(rho=0.2, nu=5)"),
  creditRisk("Credit risk, 20,000 names", 20_000, 0.2),
  {
    name: "Rainbow, 10 assets",
    args: (turn) => ["OPTION.RAINBOW", assets(turn), "min", 100, 1, 0.03, 0.5, "type=put"],
  },
];
