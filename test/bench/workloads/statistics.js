import { factorRows } from "../../support/histories.js";
import { nudged } from "../portfolios.js";

const RETURNS = factorRows({ rows: 1250, loadings: [0.8, 0.7, 0.6], nu: 5 }).map((row) => row.map((x) => x / 100));
const returns = (turn) => RETURNS.with(0, RETURNS[0].with(0, nudged(RETURNS[0][0], turn)));
const onHistory = (name, called, ...rest) => ({ name, args: (turn) => [called, returns(turn), ...rest] });

export default [
  {
    name: "Sample, t, 10,000 × 10",
    args: (turn) => ["COPULA.SAMPLE", "t(rho=0.3, nu=4)", 1e4, `dimension=10; seed=${turn}`],
  },
  onHistory("3 × 1,250, comparison", "COPULA.COMPARE"),
  onHistory("3 × 1,250, t, bootstrap of 100", "COPULA.GOF", "t", "bootstrap=100"),
  onHistory("3 × 1,250, t, value at risk", "RISK.VAR", "t"),
  onHistory("Backtest, normal, 1,000 × 10,000 paths", "RISK.BACKTEST", "normal", 1000, "paths=10000"),
  onHistory("Backtest, t, 1,000 periods", "RISK.BACKTEST", "t", 1000),
  onHistory("Backtest, Clayton, 1,000 periods", "RISK.BACKTEST", "clayton", 1000),
];
