// Arguments that a user might really give, at the edges of what they can mean.
import fc from "fast-check";

const among = fc.constantFrom;
const join = (...parts) => fc.tuple(...parts.map((part) => (typeof part === "string" ? fc.constant(part) : part)));
const text = (...parts) => join(...parts).map((pieces) => pieces.join(""));

const NAMES = ["Alder", "Birch", "Cedar", "Dune", "Elm", "Fir"];
const size = among(1, 2, 3, 3, 3, 6);
const spread = among("1e-6bp", 1, 80, 120, 5000, 50_000, 1e7);
const hazard = among(0, 1e-300, 1e-12, 1e-5, 0.02, 0.02, "100%", "3000%");
const probability = among(0, 1e-300, 1e-12, 0.02, 0.02, 0.5, 1 - 1e-12, 1);
const loading = among(0, 1e-9, 0.5, 0.5, -0.7, 0.999999, 1, -1);
const correlation = among(0, 1e-12, 0.3, 0.3, 0.99, 0.999999, 1, -0.2, -1);
const freedom = among(1, 1.0001, 2, 2.0001, 4, 4, 1e3, 1e12);
const years = among(1e-9, "1D", "1M", 0.26, 1, 5, 5, 5, 30, 100, "2024-11-20", "2029-12-20");
const point = among(0, 1e-12, 0.03, 0.2, 0.6, 1 - 1e-12, 1);
const uniform = among(0, 1e-300, 1e-12, 0.2, 0.5, 0.5, 0.9, 1 - 1e-16, 1);

/** `columns` is an object of each header's cells. */
const tableOf = (rows, columns) =>
  fc
    .array(fc.tuple(...Object.values(columns)), { minLength: rows, maxLength: rows })
    .map((cells) => [["Name", ...Object.keys(columns)], ...cells.map((row, i) => [NAMES[i], ...row])]);

const credit = among(
  { Spread: spread },
  { Spread: among(80, 120) },
  { "1Y": among(1, 80, 5000), "5Y": among(1, 80, 5000) },
  { Hazard: hazard },
  { "Hazard 1Y": hazard, "Hazard 100Y": hazard },
  { PD: probability },
  { Upfront: among(-0.04, 0, 0.1, 0.5999), Coupon: among(100, 500) },
);
const terms = fc.subarray([
  { Recovery: among("0%", 1e-9, 0.4, 0.4, 0.37, 0.999999, 1) },
  { Notional: among(1e-9, 1, 1, Math.PI, 1e15) },
  { Loading: loading },
  { Defaulted: among(true, false, false) },
]);
const portfolio = fc
  .tuple(size, credit, terms)
  .chain(([rows, quotes, others]) => tableOf(rows, Object.assign({}, quotes, ...others)));

const archimedean = among("clayton", "gumbel", "frank");
const survival = among("", "", ", survival=TRUE");
const matrix = fc.tuple(correlation, correlation).map(([a, b]) => [
  [1, a, a * b],
  [a, 1, b],
  [a * b, b, 1],
]);
const copula = fc.oneof(
  correlation,
  among("gaussian", "t(nu=1)", "t", "independent", "comonotone", "clayton", "gumbel", "frank", "double-t(nu=4)"),
  text("t(rho=", correlation, ", nu=", freedom, ")"),
  text("double-t(rho=", correlation, among(", nu=", ", nu_factor=", ", nu_noise="), freedom, ")"),
  text(archimedean, "(tau=", among(0, 1e-12, 0.3, 0.99, 0.999999, 1, -0.3), survival, ")"),
  text(archimedean, "(theta=", among(1e-300, 1e-9, 1, 1 + 1e-12, 50, 1e4, 1e12, -0.5), survival, ")"),
  text("stochastic(rho1=", correlation, ", rho2=", correlation, ", p=", among(0, 1e-12, 0.3, 1), ")"),
  matrix,
  fc.tuple(freedom, matrix).map(([nu, rows]) => [["Family", "t"], ["nu", nu], ...labelled(rows)]),
  fc.tuple(among(1e-12, 0.5, 1), among(-40, 0, 2), among(1e-9, 1, 1e6)).map(([weight, mean, sigma]) => [
    ["Weight", "Mean", "Sigma"],
    [weight, mean, sigma],
    [1 - weight, 0, 1],
  ]),
  fc.tuple(correlation, correlation).map(([low, high]) => [
    ["Detach", "Correlation"],
    [0.1, low],
    [0.3, high],
  ]),
);

function labelled(rows) {
  return [["Correlation", ...NAMES.slice(0, 3)], ...rows.map((row, i) => [NAMES[i], ...row])];
}

const flatRate = among(0, 1e-300, -0.02, 0.25, "-50%", "100%", "1000%");
const rate = fc.oneof(
  flatRate,
  fc.tuple(flatRate, flatRate).map(([short, long]) => [
    ["1D", short],
    ["100Y", long],
  ]),
);

const grid = (cell, rows, columns) =>
  fc.array(fc.array(cell, { minLength: columns, maxLength: columns }), { minLength: rows, maxLength: rows });

/** Short, tied, duplicated, opposed, and tiny or huge. */
function seriesLike([header, ...rows]) {
  const changes = among(
    (row) => row,
    (row) => row.slice(0, 1),
    (row) => row.map(() => row[0]),
    (row) => [row[0], row[0] > 1 ? 1e4 / row[0] : -row[0]],
    (row) => row.map((value) => (value > 1 ? 100 + (value % 2) : Math.sign(value))),
    (row) => row.map((value) => value * 1e-200),
    (row) => row.map((value) => value * 300),
    (row) => row.map((value) => value * 1e200),
    (row, i) => (i === 3 ? row.map((value) => value * 1e4) : row),
    (row, i) => (i === 3 ? row : rows[0]),
  );
  return fc.tuple(changes, among(2, 3, 4, 10, 99, 99, 99)).map(([change, length]) => {
    const changed = rows.slice(0, length).map(change);
    return [header.slice(0, changed[0].length), ...changed];
  });
}

const axis = fc.oneof(
  join("rho", correlation, correlation),
  join("maturity", years, years),
  join("nu", freedom),
  join("recovery", among(0, 0.4, 1)),
  join("hazard", hazard),
  join("shift", among(-80, -1e4, 0, 1e5)),
  join("rank", among(1, 3, 4)),
);
const quoteRow = (...points) => fc.tuple(...points, among("0bp", 1, 100, 1e5), among(-0.5, 0, 0, 0.14, 0.999));

/** By the parameter's name. */
const ARGUMENTS = {
  portfolio,
  copula,
  model: fc.oneof(copula, fc.constant("normal")),
  family: among("auto", "gaussian", "t", "t(nu=1)", "clayton", "gumbel", "frank", "double-t", "gumbel(survival=TRUE)"),
  matrix: fc.oneof(matrix, grid(correlation, 2, 2), fc.constant([[1]])),
  rank: among(1, 2, 3, 6, "all", "1..3", "2..2", "max"),
  attach: among(0, 0, 1e-12, 0.03, 0.2, 0.6, 0.3 - 1e-12),
  detach: point,
  maturity: years,
  horizon: years,
  time: fc.oneof(years, fc.constant(0)),
  rate,
  interest: among(0, -0.01, "100%"),
  down: axis,
  across: axis,
  quote: among(0, "1e-9bp", 1, 295, 1e6, "30%", "-5%"),
  quotes: fc
    .tuple(quoteRow(among(0), among(1e-9, 0.2)), quoteRow(among(0.2), among(0.2 + 1e-9, 0.6, 1)))
    .map((rows) => [["Attach", "Detach", "Spread", "Upfront"], ...rows]),
  defaults: fc.array(fc.tuple(among(...NAMES.slice(0, 3)), among(1e-12, 0.26, 1, 2)), { maxLength: 3 }),
  instruments: fc.uniqueArray(fc.tuple(among("1D", "1W", "1Y", "13M", "30Y", "100Y"), flatRate), {
    minLength: 1,
    selector: ([tenor]) => tenor,
  }),
  valuation: among("1950-01-01", "2024-02-29", "2024-12-21", "2199-12-31"),
  points: size.chain((columns) => grid(uniform, 1, columns)),
  given: size.chain((columns) => grid(fc.option(uniform), 1, columns)),
  rows: among(1, 2, 100),
  periods: among(1, 2, 9, 11),
  assets: size.chain((rows) =>
    tableOf(rows, {
      Spot: among(1e-12, 100, 100, 1e15),
      Volatility: among(1e-6, 0.2, 0.2, "1000%"),
      Dividend: among(0, "-100%", "100%"),
      Loading: loading,
    }),
  ),
  strike: among(0, 1e-12, 100, 1e15),
};

/** By the option's key. Where functions share a key, some values are refused, which is as it should be. */
const OPTIONS = {
  accrual: [true, false],
  amortise: [true, false],
  bootstrap: [1, 20],
  by: ["name", "tenor"],
  changes: ["abs", "rel", "log"],
  confidence: [1e-12, 0.5, 0.999999999999, 1],
  coupon: [0, "1e-9bp", 500, 1e7],
  currency: ["EUR"],
  data: ["returns", "prices", "spreads", "uniform"],
  days: [1, 12, 366],
  dimension: [1, 2, 50],
  factor: [1, 3],
  factors: [1, 2, 3, 4],
  frequency: [1, 2, 12, 365],
  holdout: [1, 4, 13],
  horizon: [1e-9, "1D", 100],
  importance: [true, false],
  index: ["1e-6bp", 100, 1e5],
  index_coupon: [0, 1e4],
  interest: [0, 0.06, "100%"],
  jump: ["0bp", "1e6bp", "-100%", "1e6%", "normal(mean=0bp, sd=1e5bp)"],
  jump_copula: [1, "same", "clayton(theta=1e4)"],
  limit: [1e-12, "1e6%"],
  margins: ["normal", "t", "stable"],
  measure: ["spearman", "pearson"],
  method: ["quadrature", "fft", "montecarlo", "kendall", "scores", "ifm", "mle"],
  notional: [1e-300, -1, 1e18],
  paths: [1, 2, 33, 1000],
  rate: [-0.02, "100%"],
  rates: ["percent", "fraction"],
  recovery: ["0%", 0.999999, 1],
  recovery_levels: ["0 1; recovery_weights=0.6 0.4", "0.4; recovery_weights=1", "0 0.4 1; recovery_weights=0 1 0"],
  sampler: ["random"],
  seed: [0, 2 ** 32 - 1],
  show: "jumps joint survival margins log error qq path mean quantiles counts Upfront Error".split(" "),
  stale: ["drop"],
  step: [1, 2, 7],
  structure: ["exchangeable", "factor"],
  tolerance: [1e-4, 1, 1e9],
  truncate: ["lower"],
  type: ["call", "put", "libor", "ois"],
  upfront: [-1, 1],
  valuation: ["2024-11-19", "2024-12-19", "2029-12-19"],
  weights: ["1 0 0", "100 -99 0"],
  window: ["moving", 2, 10, 12],
};

/** Keeps a run short: it is the edges that are tried, not the sizes. */
const FEW_PATHS = "paths=1000";

function optionsOf({ options, parameters, example }) {
  const usual = example[parameters.length]?.split("; ") ?? [];
  if (options.some(({ key }) => key === "paths")) usual.push(FEW_PATHS);
  const settings = options.flatMap(({ key }) => (OPTIONS[key] ? text(`${key}=`, among(...OPTIONS[key])) : []));
  const chosen = settings.length > 0 ? fc.array(fc.oneof(...settings), { maxLength: 3 }) : fc.constant([]);
  return chosen.map((own) => [...new Map([...usual, ...own].map((each) => [each.split("=")[0], each])).values()]);
}

/** The arguments of a function's example, with some of them and some options taken to their edges. */
export function extremeArguments(declared) {
  const args = declared.parameters.map(({ name }, position) => {
    const usual = declared.example[position];
    const extreme = name === "data" || name === "history" ? seriesLike(usual) : ARGUMENTS[name];
    return extreme ? fc.oneof(fc.constant(usual), extreme) : fc.constant(usual);
  });
  return fc.tuple(
    ...args,
    optionsOf(declared).map((settings) => settings.join("; ")),
  );
}
