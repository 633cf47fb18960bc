// What programs give the typed functions. Spreads and swap coupons are in basis points, and all else is a fraction.

/** Values by tenor, such as `{ "3Y": 80, "5Y": 120 }`. */
export type ByTenor = Readonly<Record<string, number>>;

/** Years, a tenor such as `"5Y"`, or with `valuation` a date such as `"2029-12-20"`. */
export type Maturity = number | string;

/** One name of a pool, with exactly one of `spread`, `hazard`, `defaultProbability` and `upfront` unless it has defaulted. */
export interface ReferenceName {
  readonly name?: string;
  /** Par spreads. A single one is at the contract's maturity. */
  readonly spread?: number | ByTenor;
  readonly hazard?: number | ByTenor;
  /** Up to each tenor. A single one is within a year. */
  readonly defaultProbability?: number | ByTenor;
  /** At the contract's maturity, with the `coupon` that it is quoted at. */
  readonly upfront?: number;
  readonly coupon?: number;
  /** 0.4 by default. */
  readonly recovery?: number;
  /** 1 by default. */
  readonly notional?: number;
  /** For a Gaussian or t copula with no `rho`. */
  readonly loading?: number | readonly number[];
  readonly defaulted?: boolean;
  /** For a loan: when it is repaid, how many like loans share its notional, and its sector. */
  readonly loanMaturity?: Maturity;
  readonly count?: number;
  readonly sector?: string;
}

/** A flat, continuously compounded rate, or such zero rates by tenor or date. */
export type Rate = number | ByTenor;

/** A family with its parameters, by the keys of the formulas: `{ family: "t", rho: 0.3, nu: 4 }`. */
export interface FamilyCopula {
  readonly family: string;
  readonly survival?: boolean;
  /** In place of `rho`, in the order of the names. */
  readonly matrix?: readonly (readonly number[])[];
  /** Of a mixture. */
  readonly states?: readonly { readonly weight: number; readonly mean: number; readonly sigma: number }[];
  readonly [parameter: string]: unknown;
}

/** A number is a Gaussian correlation. */
export type CopulaInput = number | FamilyCopula;

/** With a maturity on every point, a surface. */
export interface BaseCorrelations {
  readonly skew: readonly { readonly detach: number; readonly correlation: number; readonly maturity?: Maturity }[];
}

export interface MarketSettings {
  /** The trade date, such as `"2024-11-19"`. It turns on the conventions of the ISDA standard model. */
  readonly valuation?: string;
  readonly holidays?: readonly string[];
  readonly roll?: "semiannual" | "quarterly";
  readonly frequency?: number;
  readonly accrual?: boolean;
  /** `"fraction"` confirms a rate above 0.25. */
  readonly rates?: "percent" | "fraction";
  /** The index's quoted spread, which all hazards are scaled to. */
  readonly index?: number;
  readonly indexCoupon?: number;
}

export interface MethodSettings {
  readonly method?: "auto" | "quadrature" | "fft" | "montecarlo";
  readonly factors?: number;
  /** In basis points. */
  readonly tolerance?: number;
  readonly paths?: number;
  readonly seed?: number;
  readonly sampler?: "sobol" | "random";
  readonly importance?: "auto" | boolean;
}

export interface SwapTerms {
  /** By default, the par spread. */
  readonly coupon?: number;
  /** Already agreed. */
  readonly upfront?: number;
  readonly notional?: number;
}

/** What every contract on a pool has. */
export interface PoolContract extends MarketSettings {
  readonly names: readonly ReferenceName[];
  readonly maturity: Maturity;
  readonly rate: Rate;
}

export interface CdsContract extends PoolContract, SwapTerms {}

interface OnRank extends PoolContract, MethodSettings {
  /** 1 for first to default, or one contract on a layer of ranks. */
  readonly rank: number | { readonly first: number; readonly last: number };
  readonly copula: CopulaInput;
}

export interface BasketContract extends OnRank, SwapTerms {}

export interface NoteTerms {
  /** A year, or the margin of a floating note. */
  readonly interest: number;
  readonly issue?: string;
  readonly dayCount?: "30/360" | "ACT/360" | "ACT/365F";
  readonly floating?: boolean;
  readonly fixing?: number;
  /** The issuer's spread, in basis points. */
  readonly funding?: number;
}

export interface BasketNote extends OnRank, NoteTerms {}

export interface TrancheContract extends PoolContract, MethodSettings, SwapTerms {
  readonly attach: number;
  readonly detach: number;
  readonly copula: CopulaInput | BaseCorrelations;
  readonly amortise?: boolean;
  readonly per?: "original" | "outstanding";
  readonly recoveryLevels?: readonly number[];
  readonly recoveryWeights?: readonly number[];
}

export interface TrancheNote extends Omit<TrancheContract, keyof SwapTerms>, NoteTerms {}

export interface BookTrade {
  readonly trade: string;
  readonly type: "tranche" | "basket" | "cds" | "index";
  /** Names of the book. All of them by default. */
  readonly pool?: readonly string[];
  readonly attach?: number;
  readonly detach?: number;
  readonly rank?: number;
  readonly maturity: Maturity;
  readonly coupon: number;
  readonly upfront?: number;
  /** Negative where protection is sold. */
  readonly notional: number;
  /** In place of the book's: a correlation, or text as in a formula. */
  readonly copula?: number | string;
}

export interface BookRequest extends Omit<MarketSettings, "index" | "indexCoupon">, MethodSettings {
  readonly trades: readonly BookTrade[];
  /** A single spread is at 5Y. */
  readonly names: readonly ReferenceName[];
  readonly rate: Rate;
  readonly copula: CopulaInput | BaseCorrelations;
  readonly amortise?: boolean;
}

export interface RainbowAsset {
  readonly spot: number;
  readonly volatility: number;
  readonly dividend?: number;
}

export interface RainbowOption
  extends Pick<MarketSettings, "valuation" | "rates">, Omit<MethodSettings, "importance" | "tolerance"> {
  readonly assets: readonly RainbowAsset[];
  /** 1 is the smallest. */
  readonly rank: number | "min" | "max";
  readonly strike: number;
  readonly type?: "call" | "put";
  readonly maturity: Maturity;
  readonly rate: Rate;
  readonly copula: CopulaInput;
}
