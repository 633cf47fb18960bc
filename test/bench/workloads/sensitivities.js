import { INDEX_HAZARDS, hazardRamp, hazardTable } from "../portfolios.js";

const LARGE = hazardRamp(1250, 0.002, 0.03);
const onMezzanine = (name, hazards) => (turn) => [name, hazardTable(hazards, turn), 0.03, 0.07, 5, 0.03, 0.3];

export default [
  { name: "CDO.RISK, 125 names", limit: 3, args: onMezzanine("CDO.RISK", INDEX_HAZARDS) },
  { name: "CDO.GREEKS, 125 names", args: onMezzanine("CDO.GREEKS", INDEX_HAZARDS) },
  { name: "One tranche, 1,250 names", args: onMezzanine("CDO.TRANCHE", LARGE) },
  {
    name: "CDO.RISK, 1,250 names",
    against: "One tranche, 1,250 names",
    limit: 10,
    args: onMezzanine("CDO.RISK", LARGE),
  },
];
