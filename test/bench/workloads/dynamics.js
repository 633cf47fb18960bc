import { hazardRamp, hazardTable, INDEX_HAZARDS, nudged, TEN_HAZARDS } from "../portfolios.js";

/** Made-up daily spreads of 24 names over two years: a market move, a sector's and the name's own, with fat tails. */
function spreadHistory() {
  let state = 20240;
  const uniform = () => (state = (state * 48271) % 2147483647) / 2147483647;
  const normal = () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
  let spreads = hazardRamp(24, 30, 400);
  return Array.from({ length: 501 }, () => {
    const [market, ...sectors] = Array.from({ length: 5 }, normal);
    const size = 0.03 / Math.hypot(normal(), normal(), normal(), normal());
    const move = (i) => size * (0.6 * market + 0.3 * sectors[i % 4] + 0.74 * normal());
    return (spreads = spreads.map((spread, i) => spread * Math.exp(move(i))));
  });
}

const HISTORY = spreadHistory();

const largestError = ([headers, ...rows]) =>
  `${(1e4 * Math.max(...rows.map((row) => row[headers.indexOf("Error")]))).toPrecision(1)} bp of PD`;

/** The size of Deuß's runs: 24 names, 250 steps and 10,000 paths. The copula is fitted within the time. */
const intensities = (name, copula, options) => ({
  name,
  args: (turn) => [
    "INTENSITY.SIMULATE",
    HISTORY.map((row) => row.map((spread) => nudged(spread, turn))),
    1,
    copula,
    `paths=10000; ${options}`,
  ],
  error: largestError,
});

const contagion = (name, hazards, copula, options) => ({
  name,
  args: (turn) => ["BASKET.CONTAGION", hazardTable(hazards, turn), 2, copula, [[3, 1.5]], options],
});

/** Correlations that fade with the distance between two names, which no few factors give. */
const FADING = TEN_HAZARDS.map((_, i, all) => all.map((_, j) => 0.2 + 0.8 * 0.5 ** Math.abs(i - j)));

export default [
  intensities("Intensities, t", "t", ""),
  intensities("Intensities, t, log changes, jumps", "t", "changes=log; jump=lognormal(mean=50%, sd=30%)"),
  intensities("Intensities, t, stable margins", "t", "margins=stable"),
  intensities("Intensities, Clayton", "clayton", ""),
  contagion("Contagion, 10 names, t", TEN_HAZARDS, "t(rho=0.3, nu=4)"),
  contagion("Contagion, 10 names, full matrix", TEN_HAZARDS, FADING),
  contagion("Contagion, 125 names, jumps", INDEX_HAZARDS, 0.3, "show=jumps"),
];
