import { defineTable, type Field } from "../table/layout";

export const NAME: Field = {
  title: "Name",
  synonyms: ["Ticker", "Company", "Issuer", "Obligor", "Entity", "Reference Entity"],
  role: "label",
};
export const SPREAD: Field = {
  title: "Spread",
  synonyms: ["Sprd"],
  role: "essential",
  index: "tenor",
  bareTenors: true,
};
export const UPFRONT: Field = {
  title: "Upfront",
  synonyms: ["Up-front", "PUF"],
  role: "essential",
  index: "tenor",
};
export const HAZARD: Field = {
  title: "Hazard",
  synonyms: ["Intensity", "Default Intensity", "Default Hazard"],
  role: "essential",
  index: "tenor",
};
export const PD: Field = {
  title: "PD",
  synonyms: ["Default Probability", "Default Probabilities", "Default Prob", "Probability of Default", "Prob Default"],
  role: "essential",
  index: "tenor",
};
export const SURVIVAL: Field = { title: "Survival", role: "essential", index: "tenor" };
export const COUPON: Field = {
  title: "Coupon",
  synonyms: ["Running Coupon", "Running Spread", "Running", "Coupon Spread", "Cpn"],
};
export const RECOVERY: Field = {
  title: "Recovery",
  synonyms: ["Recovery Rate", "Recovery Ratio", "Rec. rate", "Rec", "RR", "Recov", "Recoveries"],
  lookalikes: ["R", "Rcvry"],
};
export const LGD: Field = { title: "LGD", synonyms: ["Loss Given Default"], lookalikes: ["LDG", "Severity"] };
export const NOTIONAL: Field = {
  title: "Notional",
  synonyms: ["Exposure", "EAD", "Exposure at Default", "Nominal", "Notl"],
  lookalikes: ["Amount", "Size", "Principal"],
};
export const WEIGHT: Field = { title: "Weight", synonyms: ["Weighting", "Wgt"] };
export const LOADING: Field = { title: "Loading", index: "number" };
export const DEFAULTED: Field = { title: "Defaulted", synonyms: ["Default", "In Default"], strict: true };
export const TENOR: Field = {
  title: "Tenor",
  synonyms: ["Term", "Maturity", "Horizon", "Years", "Months"],
  strict: true,
  incidental: true,
};

export const PORTFOLIO = defineTable("portfolio", [
  NAME,
  SPREAD,
  UPFRONT,
  HAZARD,
  PD,
  SURVIVAL,
  COUPON,
  RECOVERY,
  LGD,
  NOTIONAL,
  WEIGHT,
  LOADING,
  DEFAULTED,
  TENOR,
]);
