// What the typed functions give, in the desk's words and units. Formulas lay these out, and programs get them as they are.
// Values are the protection buyer's. Spreads are in basis points, and whatever does not apply is undefined.

export type PricingMethod = "quadrature" | "fft" | "montecarlo";

/** What a swap of any kind is worth. */
export interface SwapPrice {
  /** The par spread. Undefined once defaults have ended the contract. */
  readonly spread: number | undefined;
  /** Clean, as a fraction of notional: protection − coupon × annuity. */
  readonly upfront: number;
  /** Notional × (upfront − the upfront agreed). */
  readonly pv: number;
  /** The two legs, per unit of notional. */
  readonly protection: number;
  readonly annuity: number;
  /** Amounts: the premium accrued before today, and what changes hands. */
  readonly accrued: number;
  readonly cash: number;
}

/** One rank of a basket, or one tranche. */
export interface ContractPrice extends SwapPrice {
  /** By maturity, earlier defaults included: a rank's chance of being triggered, or a tranche's expected loss. */
  readonly triggered: number;
  /** The fraction that earlier defaults have left. */
  readonly outstanding: number;
  /** The years that it is expected to be outstanding, where that was asked for. */
  readonly life?: number;
  /** Of the spread, in basis points: an estimated bound, or a simulation's standard error. */
  readonly error: number | undefined;
  readonly method: PricingMethod;
}

/** A credit default swap on one name. One that has defaulted and settled has no contract left. */
export interface CdsPrice extends Partial<SwapPrice> {
  readonly name: string;
  /** To maturity. */
  readonly survival: number;
  /** The accrual start and the maturity: Excel serials with a trade date, and otherwise years. */
  readonly start?: number;
  readonly maturity?: number;
}

/** How a position's value moves with one name. */
export interface NameFigures {
  /** For 1 bp on its par spreads: in parallel, and at each tenor that it is quoted at. */
  readonly cs01: number;
  readonly cs01ByTenor: Readonly<Record<string, number>>;
  /** The notional of a par CDS on the name, to the same maturity, with the same CS01. */
  readonly hedgeRatio: number;
  readonly jumpToDefault: number;
  readonly recovery01: number;
  readonly hazardDelta: number;
  readonly loadingDelta: number | undefined;
}

/** A name that has defaulted has no figures. */
export interface NameSensitivities extends Partial<NameFigures> {
  readonly name: string;
  /** Standard errors, under simulation. */
  readonly errors?: NameFigures;
}

export interface GreekFigures {
  readonly cs01: number;
  /** The change in CS01 for 1 bp. */
  readonly gamma: number | undefined;
  readonly correlation01: number | undefined;
  readonly rate01: number | undefined;
  readonly recovery01: number;
  readonly maturityDelta: number | undefined;
  /** For one day passing. */
  readonly theta: number | undefined;
}

export interface ContractGreeks extends GreekFigures {
  readonly pv: number;
  /** Standard errors, under simulation. */
  readonly errors?: GreekFigures;
}

export interface OptionPrice {
  readonly price: number;
  /** An estimated bound, or a simulation's standard error. */
  readonly error: number;
  readonly method: PricingMethod;
}

/** One trade of a book. The spread and the upfront are the market's, and the value is the book's own. */
export interface TradePrice {
  readonly trade: string;
  /** Undefined once it has matured, or defaults have ended it. */
  readonly spread: number | undefined;
  readonly upfront: number;
  readonly pv: number;
  readonly error: number | undefined;
  /** `exact` for single names and indices. */
  readonly method: PricingMethod | "exact";
}

/** How a book's value moves with one name. One that has defaulted has no figures. */
export interface NameExposure extends Partial<
  Pick<NameFigures, "cs01" | "cs01ByTenor" | "jumpToDefault" | "recovery01">
> {
  readonly name: string;
  /** The notional of a par CDS on the name with the same CS01. */
  readonly hedge?: number;
}

export interface TradeGreeks extends Pick<GreekFigures, "cs01" | "correlation01" | "rate01" | "theta"> {
  readonly trade: string;
  readonly pv: number;
}

export interface ScenarioResult {
  readonly scenario: string;
  /** With the payments on its defaults. */
  readonly pnl: number;
  /** In the order of the trades. */
  readonly byTrade: readonly number[];
}

/** The steps from `start` add up to `end`. Carry and what was paid on defaults are cash, and come on top. */
export type TradeExplanation = { readonly trade: string } & Readonly<
  Record<"start" | "time" | "defaults" | "spreads" | "correlation" | "rates" | "end" | "carry" | "paid", number>
>;

/** What a note is expected to pay in one period, per 100. */
export interface NoteFlow {
  /** Of the payment: an Excel serial with a trade date, and otherwise years. */
  readonly date: number;
  /** At the end of the period, before the last repayment. */
  readonly outstanding: number;
  readonly interest: number;
  readonly principal: number;
  readonly pv: number;
}
