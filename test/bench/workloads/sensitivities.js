import { INDEX_HAZARDS, hazardRamp, hazardTable, nudged } from "../portfolios.js";

const LARGE = hazardRamp(1250, 0.002, 0.03);
const onMezzanine = (name, hazards) => (turn) => [name, hazardTable(hazards, turn), 0.03, 0.07, 5, 0.03, 0.3];

const UNEQUAL = (turn) => [
  ["Hazard", "Notional", "Recovery"],
  ...INDEX_HAZARDS.map((hazard, i) => [nudged(hazard, turn), 10 + 5 * Math.sin(i), 0.4 + 0.15 * Math.cos(3 * i)]),
];
const underT = (name) => (turn) => [name, UNEQUAL(turn), 0.03, 0.07, 5, 0.03, "t(rho=0.3, nu=4)"];
const onThreeFactors = (hazards) => (turn) => [
  "CDO.TRANCHE",
  [
    ["Hazard", "Loading 1", "Loading 2", "Loading 3"],
    ...hazards.map((hazard, i) => [nudged(hazard, turn), 0.45, 0.3 * Math.cos(i), 0.3 * Math.sin(i)]),
  ],
  0.03,
  0.07,
  5,
  0.03,
  "gaussian",
];

export default [
  { name: "Unequal names under t", args: underT("CDO.TRANCHE") },
  { name: "CDO.RISK, unequal names under t", against: "Unequal names under t", limit: 8, args: underT("CDO.RISK") },
  { name: "Three factors, 125 names", args: onThreeFactors(INDEX_HAZARDS) },
  { name: "Three factors, 1,250 names", against: "Three factors, 125 names", limit: 25, args: onThreeFactors(LARGE) },
  { name: "CDO.RISK, 125 names", args: onMezzanine("CDO.RISK", INDEX_HAZARDS) },
  { name: "CDO.GREEKS, 125 names", args: onMezzanine("CDO.GREEKS", INDEX_HAZARDS) },
  { name: "One tranche, 1,250 names", args: onMezzanine("CDO.TRANCHE", LARGE) },
  {
    name: "CDO.RISK, 1,250 names",
    against: "One tranche, 1,250 names",
    limit: 10,
    args: onMezzanine("CDO.RISK", LARGE),
  },
];
