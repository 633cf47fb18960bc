import { factorRows, frailtyRows } from "../../support/histories.js";
import { hazardRamp, nudged } from "../portfolios.js";

/** Drawn when first needed. `turn` changes one cell and its rank, or a fit would meet its last tables of ν again. */
function history(draw) {
  let rows;
  return (turn) => {
    rows ??= draw();
    const at = turn % rows.length;
    return rows.with(at, rows[at].with(0, nudged(rows[at][0] / 2, turn)));
  };
}

const studentRows = (rows, loadings) => history(() => factorRows({ rows, loadings, nu: 4 }));
const TEN_STUDENT = studentRows(1000, Array(10).fill(Math.sqrt(0.3)));
const TEN_CLAYTON = history(() => frailtyRows({ family: "clayton", rows: 1000, series: 10 }));
const INDEX = studentRows(2500, hazardRamp(125, 0.4, 0.8));

const fit = (name, data, family, options, truth = {}) => ({
  name,
  args: (turn) => ["COPULA.FIT", data(turn), family, options],
  error: (list) =>
    list
      .filter(([key]) => key in truth)
      .map(([key, value]) => `${key} ${value.toFixed(3)}, drawn with ${truth[key]}`)
      .join("; "),
});
const tau = (name, data, comparison) => ({ name, args: (turn) => ["COPULA.TAU", data(turn)], ...comparison });

export default [
  fit("W5, Clayton", TEN_CLAYTON, "clayton", "", { theta: 1 }),
  fit("W5, t with one rho", TEN_STUDENT, "t", "structure=exchangeable", { rho: 0.3, nu: 4 }),
  fit("W5, full t", TEN_STUDENT, "t", "", { nu: 4 }),
  fit("125 × 2,500, Clayton", INDEX, "clayton", ""),
  fit("125 × 2,500, t with one factor", INDEX, "t", "structure=factor", { nu: 4 }),
  fit("125 × 2,500, full t", INDEX, "t", "", { nu: 4 }),
  tau("125 × 2,500, tau", INDEX),
  // Both are past the size at which collecting the rows' garbage starts to count.
  // Growth as n log n makes the second 9.6 times as long, and as n² 64 times.
  tau("Tau, 40,000 rows", studentRows(40_000, [0.6, 0.6])),
  tau("Tau, 320,000 rows", studentRows(320_000, [0.6, 0.6]), { against: "Tau, 40,000 rows", limit: 16 }),
];
