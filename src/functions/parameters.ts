import type { Parameter } from "./declaration";

export const PORTFOLIO: Parameter = {
  name: "portfolio",
  help: "A table of names with spreads, upfronts, hazards or default probabilities; or spreads in bp alone.",
};
export const MATURITY: Parameter = { name: "maturity", help: "Years, a tenor such as 5Y, or a date with valuation=." };
export const HORIZON: Parameter = { ...MATURITY, name: "horizon" };
export const RATE: Parameter = {
  name: "rate",
  help: "A flat, continuously compounded rate, or two columns of tenor and zero rate.",
};
export const COPULA: Parameter = {
  name: "copula",
  help: 'A correlation, text such as "t(rho=0.3, nu=4)", a matrix, or what COPULA.FIT spills.',
};

export const BASKET_PARAMETERS: readonly Parameter[] = [
  PORTFOLIO,
  { name: "rank", help: '1 for first to default, a range of ranks, "all", or a layer such as "2..4".' },
  MATURITY,
  RATE,
  COPULA,
];

export const TRANCHE_PARAMETERS: readonly Parameter[] = [
  PORTFOLIO,
  { name: "attach", help: "The loss at which the tranche starts, as a fraction of the portfolio; or a range of them." },
  { name: "detach", help: "The loss at which the tranche is wiped out; or a range of them." },
  MATURITY,
  RATE,
  COPULA,
];

/** A small portfolio for the examples. */
export const EXAMPLE_NAMES = [
  ["Name", "Spread"],
  ["Alder", 80],
  ["Birch", 120],
  ["Cedar", 95],
];
