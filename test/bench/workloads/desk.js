import { curvesOf, DATED, loanTranches, POINTS, scenariosOf, SKEW, tradesOn, universeOf } from "../desk.js";

const index = (turn) => curvesOf(125, () => turn);
const QUOTED = {
  "3Y": [2179, 336, 127, 70, 29],
  "5Y": [2453, 651, 267, 139, 50],
  "7Y": [2500, 834, 396, 210, 72],
};
const quotesAt = (maturity) => QUOTED[maturity].map((spread, j) => [POINTS[j], POINTS[j + 1], spread]);
const FIVE_YEARS = [["Attach", "Detach", "Spread"], ...quotesAt("5Y")];
const SURFACE = [
  ["Maturity", "Attach", "Detach", "Spread"],
  ...Object.keys(QUOTED).flatMap((maturity) => quotesAt(maturity).map((row) => [maturity, ...row])),
];

const onBook = (name, pools, turnOf, ...rest) => [
  name,
  tradesOn(pools),
  universeOf(pools, turnOf),
  0.03,
  SKEW,
  ...rest,
  DATED,
];
/** The names tick in turn, one for each call. */
const oneTick = (turn) => (name) => Math.floor((turn + name) / 300);

export default [
  {
    name: "Greeks of a dated tranche on a skew",
    args: (turn) => ["CDO.GREEKS", index(turn), 0.03, 0.07, "5Y", 0.03, SKEW, `${DATED}; coupon=100`],
  },
  { name: "Surface, three maturities", args: (turn) => ["CDO.SURFACE", index(turn), SURFACE, 0.03, DATED] },
  { name: "Implied copula", args: (turn) => ["CDO.CALIBRATE", index(turn), FIVE_YEARS, "5Y", 0.03, "implied", DATED] },
  { name: "Book, 200 tranches", args: (turn) => onBook("BOOK.PRICE", 20, () => turn) },
  {
    name: "Book, 2,000 tranches",
    against: "Book, 200 tranches",
    limit: 10,
    args: (turn) => onBook("BOOK.PRICE", 200, () => turn),
  },
  { name: "Book, one name ticks", args: (turn) => onBook("BOOK.PRICE", 20, oneTick(turn)) },
  { name: "Book, risk", args: (turn) => onBook("BOOK.RISK", 20, () => turn) },
  { name: "Book, 20 scenarios", args: (turn) => onBook("BOOK.STRESS", 20, () => turn, scenariosOf(20)) },
  { name: "Loans, 5,000", args: (turn) => loanTranches(5000, turn) },
  { name: "Loans, 50,000", against: "Loans, 5,000", limit: 12, args: (turn) => loanTranches(50_000, turn) },
];
