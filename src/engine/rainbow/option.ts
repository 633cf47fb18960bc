import type { Copula } from "../copulas/copula";
import { type Curve, discountFactor } from "../market/curve";
import { normalCdf } from "../math/special";
import type { Layer } from "../products/basket";

/** An asset whose price is lognormal. The dividend is a continuous yield. */
export interface Asset {
  readonly spot: number;
  readonly volatility: number;
  readonly dividend: number;
}

/** European options on the assets' order statistics at maturity. A low uniform of the copula is a low price. */
export interface Rainbow {
  readonly assets: readonly Asset[];
  /** Rank 1 is the smallest. A layer is the mean of the options on its ranks. */
  readonly layers: readonly Layer[];
  readonly type: "call" | "put";
  readonly strike: number;
  readonly maturity: number;
  readonly forwards: Curve;
  readonly copula: Copula;
}

export interface RainbowPrice {
  readonly price: number;
  /** An estimated bound, or a simulation's standard error. */
  readonly error: number;
}

/** The mean and standard deviation of an asset's log price at maturity. */
export interface LogPrice {
  readonly mean: number;
  readonly deviation: number;
}

export function logPricesOf({ assets, maturity, forwards }: Rainbow): LogPrice[] {
  const discount = discountFactor(forwards, maturity);
  return assets.map(({ spot, volatility, dividend }) => ({
    mean: Math.log(spot / discount) - (dividend + volatility ** 2 / 2) * maturity,
    deviation: volatility * Math.sqrt(maturity),
  }));
}

/** 1 where the option gains as prices rise, and −1 where it loses. */
export const directionOf = ({ type }: Rainbow): number => (type === "call" ? 1 : -1);

/** The expected payoff of the same option on each asset alone, by Black's formula. */
export function singlePayoffs(rainbow: Rainbow): number[] {
  const [direction, { strike }] = [directionOf(rainbow), rainbow];
  return logPricesOf(rainbow).map(({ mean, deviation }) => {
    const moneyness = (mean - Math.log(strike)) / deviation;
    const received = Math.exp(mean + deviation ** 2 / 2) * normalCdf(direction * (moneyness + deviation));
    return Math.max(direction * (received - strike * normalCdf(direction * moneyness)), 0);
  });
}
