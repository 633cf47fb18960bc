// One tidy table for each reader, and a call that shows how it was read.
const NAMES = [
  ["Name", "Spread"],
  ["Alder", 80],
  ["Birch", 420],
  ["Cedar", 950],
];
const DAYS = [4, 5, 6, 7, 8, 11, 12, 13, 14, 15, 18, 19];
const MARCH_2024 = 45351;

export const SAMPLES = {
  portfolio: {
    table: [
      ["Name", "1Y", "5Y", "Recovery", "Notional"],
      ["Alder", 30.5, 80.25, 0.4, 1_500_000],
      ["Birch", 45, 150.5, 0.35, 2_000_000],
      ["Cedar", 910, 1036.25, 0.25, 1_250_000],
    ],
    call: (table) => ["BASKET.SPREAD", table, 1, 5, 0.03, "independent"],
  },
  rate: {
    table: [
      ["Tenor", "Rate"],
      ["6M", 0.044],
      ["2Y", 0.041],
      ["5Y", 0.0395],
    ],
    call: (table) => ["CDS.PRICE", 100, 5, table, "columns=Annuity"],
  },
  instruments: {
    table: [
      ["Tenor", "Rate", "Type"],
      ["6M", 0.044, "deposit"],
      ["2Y", 0.041, "swap"],
      ["5Y", 0.0395, "swap"],
    ],
    call: (table) => ["CDS.DISCOUNT", table, "2024-11-19"],
  },
  quotes: {
    table: [
      ["Attach", "Detach", "Spread", "Upfront"],
      [0, 0.2, 500, 0.3525],
      [0.2, 0.4, 100, 0.075],
    ],
    call: (table) => ["CDO.BASECORR", NAMES, table, 3, 0.03],
  },
  "copula list": {
    table: [
      ["Family", "t"],
      ["rho", 0.35],
      ["nu", 4.5],
    ],
    headless: true,
    call: (table) => ["COPULA.INFO", table],
  },
  "copula matrix": {
    table: [
      ["Correlation", "Alder", "Birch", "Cedar"],
      ["Alder", 1, 0.2, 0.5],
      ["Birch", 0.2, 1, 0.35],
      ["Cedar", 0.5, 0.35, 1],
    ],
    call: (table) => ["BASKET.SPREAD", NAMES, 1, 5, 0.03, table, "paths=256; importance=FALSE"],
  },
  "copula mixture": {
    table: [
      ["Weight", "Mean", "Sigma"],
      [0.25, -1.5, 2],
      [0.75, 0.5, 1],
    ],
    call: (table) => ["BASKET.SPREAD", NAMES, 2, 5, 0.03, table],
  },
  "base correlation": {
    table: [
      ["Detach", "Correlation"],
      [0.1, 0.2],
      [0.2, 0.25],
      [0.4, 0.35],
    ],
    call: (table) => ["CDO.TRANCHE", NAMES, 0.15, 0.3, 5, 0.03, table],
  },
  options: {
    table: [
      ["coupon", 1250.5],
      ["notional", 2_500_000],
      ["recovery", 0.35],
    ],
    headless: true,
    call: (table) => ["CDS.PRICE", 100, 5, 0.03, table],
  },
  history: {
    table: [
      ["Date", "Alder", "Birch"],
      ...DAYS.map((day, i) => [MARCH_2024 + day, 80.25 + ((i * 7) % 11), 1210.5 + ((i * i) % 13)]),
    ],
    call: (table) => ["INTENSITY.SIMULATE", table, 1, 0.3, "days=12; paths=100; columns=Intensity, PD"],
  },
  data: {
    table: [
      ["Date", "Alder", "Birch"],
      ...DAYS.map((day, i) => [MARCH_2024 + day, (((i * 7) % 11) - 5.5) / 400, (((i * i) % 13) - 6.5) / 200]),
    ],
    call: (table) => ["RISK.VAR", table, "normal", "paths=1000"],
  },
  assets: {
    table: [
      ["Name", "Spot", "Volatility", "Dividend"],
      ["Alder", 1100.5, 0.2, 0.01],
      ["Birch", 995.25, 0.3, 0.025],
      ["Cedar", 1050, 0.25, 0.015],
    ],
    call: (table) => ["OPTION.RAINBOW", table, "min", 1000, 1, 0.03, 0.5],
  },
  defaults: {
    table: [
      ["Name", "Time"],
      ["Alder", 0.5],
      ["Birch", 1.25],
    ],
    call: (table) => ["BASKET.CONTAGION", NAMES, 2, 0.3, table],
  },
};
