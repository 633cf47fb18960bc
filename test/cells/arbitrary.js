import fc from "fast-check";
import { DeskError } from "../../src/engine/errors";

const words = (text) => fc.constantFrom(...text.split("|"));

const header = words(
  "Name|Spread|5Y|1Y|3M|0Y|Hazard|Hazard 2Y|PD|Survival 1Y|Upfront|Coupon|Recovery|LGD|Notional|Weight|Loading|" +
    "Loading 2|Defaulted|Tenor|Months|Spread (%)|Sector|Recovry",
);

/** Any value that a host might pass for a cell, leaning to those that readers look for. */
export const anyCell = fc.oneof(
  { weight: 8, arbitrary: fc.constantFrom(0, 1, 2, 5, 0.02, 0.4, 0.7, 40, 80, 120, -1, 1e308, 5e-324) },
  { weight: 3, arbitrary: fc.constantFrom(null, undefined, "", true, false, { basicValue: 3 }, { code: "#N/A" }, {}) },
  { weight: 3, arbitrary: words("Total|Average|Source: x|n/a|bp|%|1,036|5%|all|2..4|A|B|__proto__|recovery=0.3|=|(") },
  header,
  fc.double(),
  fc.string({ unit: "grapheme", maxLength: 8 }),
);

const anyRows = (width) => fc.array(fc.array(anyCell, { minLength: width, maxLength: width + 1 }), { maxLength: 4 });

/** Any argument: a cell, a ragged array, or rows under likely headers. */
export const anyTable = fc.oneof(
  anyCell,
  fc.array(fc.oneof(anyCell, fc.array(anyCell, { maxLength: 5 })), { maxLength: 5 }),
  {
    weight: 4,
    arbitrary: fc
      .array(header, { minLength: 1, maxLength: 3 })
      .chain((headers) => anyRows(headers.length).map((rows) => [headers, ...rows])),
  },
);

/** The reader's result, or undefined where it refuses with a message of its own. */
export function readOrRefuse(reader) {
  try {
    return reader();
  } catch (error) {
    if (error instanceof DeskError && !/undefined|\[object|NaN/.test(error.message)) return undefined;
    throw error;
  }
}
