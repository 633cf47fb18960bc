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
  sides: "positive",
  bareSides: true,
};
export const UPFRONT: Field = {
  title: "Upfront",
  synonyms: ["Up-front", "PUF"],
  sides: "signed",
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
export const DEFAULT_DATE: Field = {
  title: "Default Date",
  synonyms: ["Default Dt", "Date of Default", "Date Defaulted", "Defaulted Date", "Defaulted On", "Credit Event Date"],
  strict: true,
  incidental: true,
};
export const TENOR: Field = {
  title: "Tenor",
  synonyms: ["Term", "Maturity", "Horizon", "Years", "Months", "Quote Maturity", "Quote Tenor"],
  strict: true,
  incidental: true,
};

const OF_LOANS = { strict: true, incidental: true } as const;
export const LOAN_MATURITY: Field = {
  title: "Loan Maturity",
  synonyms: [
    "Loan End",
    "Loan Term",
    "Loan Tenor",
    "Loan Maturity Date",
    "Loan End Date",
    "Remaining Term",
    "Remaining Maturity",
    "Residual Maturity",
  ],
  ...OF_LOANS,
};
export const COUNT: Field = { title: "Count", synonyms: ["Loan Count", "Number of Loans", "Loans"], ...OF_LOANS };
export const SECTOR_LABEL: Field = { title: "Sector", synonyms: ["Industry", "Industry Sector"], ...OF_LOANS };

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
  DEFAULT_DATE,
  TENOR,
  LOAN_MATURITY,
  COUNT,
  SECTOR_LABEL,
]);
