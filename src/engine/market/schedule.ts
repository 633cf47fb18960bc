/** One coupon. Times are years from today; amounts are per unit of spread and of notional. */
export interface Period {
  /** A default after `start` and up to `end` cancels this coupon. Periods tile the time from 0 to maturity. */
  readonly start: number;
  readonly end: number;
  readonly payment: number;
  /** The full coupon. */
  readonly fraction: number;
  /** A default at t pays `accruedAtStart + accrualRate × (t − start)`. Both are 0 where nothing accrues. */
  readonly accruedAtStart: number;
  readonly accrualRate: number;
}

/**
 * All that a convention decides about a contract's two legs. With D the discount factor and E(t) the
 * expected fraction of the notional written down by t:
 *
 *   protection = ∫ D(t) dE(t) / D(settlement)
 *   annuity    = Σ [fraction × D(payment) × (1 − E(end)) + ∫ accrued(t) D(t) dE(t)] / D(settlement) − rebate
 */
export interface Schedule {
  /** When protection ends. */
  readonly maturity: number;
  readonly periods: readonly Period[];
  /** The time at which the legs are valued. */
  readonly settlement: number;
  /** The part of the first coupon that accrued before the trade, handed back at settlement. */
  readonly rebate: number;
}
