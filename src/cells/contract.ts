import { DeskError } from "../engine/errors";
import type { Price } from "../engine/pricing/price";
import { quoteCell } from "./cell";
import type { ResultColumn } from "./columns";
import { BASIS_POINT, applyUnit, readNumber, readQuantity, readSpread } from "./numbers";
import type { Option, Options } from "./options";
import type { SwapPrice } from "./results";
import { readWord } from "./words";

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

export const PER: Option<"original" | "outstanding"> = {
  key: "per",
  help: "original (the default), or outstanding: upfronts, legs and notional= are then per unit of what defaults have left of the tranche.",
  read: (cell, where) => readWord(cell, where, ["original", "outstanding"]),
};

export const CONTRACT_OPTIONS = [COUPON, UPFRONT, NOTIONAL];

/** What was agreed. An undefined coupon is the par spread. */
export interface ContractTerms {
  readonly coupon: number | undefined;
  readonly upfront: number;
  readonly notional: number;
  readonly per?: "original" | "outstanding";
}

export function readContractTerms(options: Options): ContractTerms {
  return {
    coupon: options.get(COUPON),
    upfront: options.get(UPFRONT) ?? 0,
    notional: options.get(NOTIONAL) ?? 1,
    per: options.get(PER),
  };
}

/** The fraction of a contract's original notional that its figures are stated for. */
export function unitOf(per: ContractTerms["per"], outstanding: number): number {
  return per === "outstanding" && outstanding > 0 ? outstanding : 1;
}

export function perUnit(price: Price, per: ContractTerms["per"]): Price {
  const unit = unitOf(per, price.outstanding);
  if (unit === 1) return price;
  const { protection, annuity, accrued, redemption } = price;
  return {
    ...price,
    protection: protection / unit,
    annuity: annuity / unit,
    accrued: accrued / unit,
    redemption: redemption / unit,
  };
}

/** A swap on these terms. `accrued` is per unit of coupon, and `spread`, a fraction, is its par spread if it has one. */
export function swapPrice(
  { protection, annuity, accrued: period }: Pick<Price, "protection" | "annuity" | "accrued">,
  spread: number | undefined,
  { coupon, notional, upfront: agreed }: ContractTerms,
): SwapPrice {
  const upfront = coupon === undefined ? 0 : protection - coupon * annuity;
  const accrued = notional * period * (coupon ?? spread ?? 0);
  return {
    spread: spread === undefined ? undefined : spread / BASIS_POINT,
    upfront,
    pv: notional * (upfront - agreed),
    protection,
    annuity,
    accrued,
    cash: notional * upfront - accrued,
  };
}

export const SWAP_COLUMNS: readonly ResultColumn<Partial<SwapPrice>>[] = [
  { header: "Spread", value: ({ spread }) => spread },
  { header: "Upfront", value: ({ upfront }) => upfront },
  { header: "PV", value: ({ pv }) => pv },
  { header: "Protection", value: ({ protection }) => protection },
  { header: "Annuity", value: ({ annuity }) => annuity },
];

export const SETTLEMENT_COLUMNS: readonly ResultColumn<Partial<SwapPrice>>[] = [
  { header: "Accrued", value: ({ accrued }) => accrued },
  { header: "Cash", value: ({ cash }) => cash },
];
