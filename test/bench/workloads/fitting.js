import { factorRows, frailtyRows } from "../../support/histories.js";
import { hazardRamp, nudged } from "../portfolios.js";

/** The rows are drawn when first needed. `turn` moves one cell by a trifle. */
function history(draw) {
  let rows;
  return (turn) => {
    rows ??= draw();
    return rows.with(0, rows[0].with(0, nudged(rows[0][0], turn)));
  };
}

const studentRows = (rows, loadings) => history(() => factorRows({ rows, loadings, nu: 4 }));
const TEN_STUDENT = studentRows(1000, Array(10).fill(Math.sqrt(0.3)));
const TEN_CLAYTON = history(() => frailtyRows({ family: "clayton", rows: 1000, series: 10 }));
const INDEX = studentRows(2500, hazardRamp(125, 0.4, 0.8));

const fit = (name, limit, data, family, options, truth = {}) => ({
  name,
  limit,
  args: (turn) => ["COPULA.FIT", data(turn), family, options],
  error: (list) =>
    list
      .filter(([key]) => key in truth)
      .map(([key, value]) => `${key} ${value.toFixed(3)}, drawn with ${truth[key]}`)
      .join("; "),
});
const tau = (name, data, comparison) => ({ name, args: (turn) => ["COPULA.TAU", data(turn)], ...comparison });

export default [
  fit("W5, Clayton", undefined, TEN_CLAYTON, "clayton", "", { theta: 1 }),
  fit("W5, t with one rho", 15, TEN_STUDENT, "t", "structure=exchangeable", { rho: 0.3, nu: 4 }),
  fit("W5, full t", 170, TEN_STUDENT, "t", "", { nu: 4 }),
  fit("125 × 2,500, Clayton", undefined, INDEX, "clayton", ""),
  fit("125 × 2,500, t with one factor", undefined, INDEX, "t", "structure=factor", { nu: 4 }),
  fit("125 × 2,500, full t", undefined, INDEX, "t", "", { nu: 4 }),
  tau("125 × 2,500, tau", INDEX),
  tau("Tau, 10,000 rows", studentRows(10_000, [0.6, 0.6])),
  // Growth as n log n makes this 21 times as long, and as n² 256 times.
  tau("Tau, 160,000 rows", studentRows(160_000, [0.6, 0.6]), { against: "Tau, 10,000 rows", limit: 32 }),
];
