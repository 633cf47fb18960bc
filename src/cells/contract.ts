import { DeskError } from "../engine/errors";
import { quoteCell } from "./cell";
import { applyUnit, readNumber, readQuantity, readSpread } from "./numbers";
import type { Option, Options } from "./options";

const HIGHEST_COUPON = 1e5;

export const COUPON: Option<number> = {
  key: "coupon",
  help: "The contract's running coupon in basis points. By default, the par spread.",
  read(value, where) {
    const coupon = readSpread(value, where);
    const { value: written, unit } = readQuantity(value, where);
    if (coupon < 0 || coupon > HIGHEST_COUPON) {
      throw new DeskError(`${where}: found ${quoteCell(value)}. Write basis points, from 0 up to 1e9.`);
    }
    if (unit === undefined && written > 0 && written < 1) {
      throw new DeskError(
        `${where}: found ${quoteCell(value)}, which is probably a fraction. ` +
          `Coupons are in basis points: write 500 for 5%, or ${written}bp if you mean that.`,
      );
    }
    return coupon;
  },
};

export const UPFRONT: Option<number> = {
  key: "upfront",
  help: "An upfront already agreed, as a fraction of notional, paid by the buyer. By default 0.",
  read(value, where) {
    const { value: written, unit } = readQuantity(value, where);
    if (unit !== undefined || Math.abs(written) <= 1) return applyUnit(written, unit);
    throw new DeskError(`${where}: found ${quoteCell(value)}. Write a fraction of notional, or ${written}%.`);
  },
};

export const NOTIONAL: Option<number> = {
  key: "notional",
  help: "The contract's notional. A negative one is sold protection. By default 1.",
  read(value, where) {
    const notional = readNumber(value, where);
    if (notional !== 0 && Math.abs(notional) <= 1e18) return notional;
    throw new DeskError(`${where}: found ${quoteCell(value)}. Write an amount other than 0, such as 1e7.`);
  },
};

export const CONTRACT_OPTIONS = [COUPON, UPFRONT, NOTIONAL];

/** What was agreed. An undefined coupon is the par spread. */
export interface ContractTerms {
  readonly coupon: number | undefined;
  readonly upfront: number;
  readonly notional: number;
}

export function readContractTerms(options: Options): ContractTerms {
  return { coupon: options.get(COUPON), upfront: options.get(UPFRONT) ?? 0, notional: options.get(NOTIONAL) ?? 1 };
}
