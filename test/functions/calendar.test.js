import { describe, expect, it } from "vitest";
import { parseDate } from "../../src/cells/dates";
import { call } from "../support/call";

const column = async (name, options, maturity = "5Y") =>
  (await call("CDS.PRICE", 120, maturity, 0.03, `${options}; columns=${name}`))[1][0];

describe("roll=quarterly", () => {
  it.each([
    ["2014-06-19", "2019-06-20"],
    ["2014-06-20", "2019-09-20"],
    ["2014-07-15", "2019-09-20"],
    ["2014-12-22", "2020-03-20"],
    ["2015-01-05", "2020-03-20"],
  ])("ends a 5Y contract of %s on %s", async (traded, end) => {
    expect(await column("Maturity", `valuation=${traded}; roll=quarterly`)).toBe(parseDate(end));
  });

  it("moves the tenors of the names' quotes too", async () => {
    const names = [
      ["3Y", "5Y"],
      [50, 120],
    ];
    const [, [spread]] = await call(
      "CDS.PRICE",
      names,
      "2019-09-20",
      0.03,
      "valuation=2014-07-15; roll=quarterly; columns=Spread",
    );
    expect(spread).toBeCloseTo(120, 9);
  });
});

describe("holidays=", () => {
  it.each(["2022-06-20", "2022-06-20, 2022-07-04", "44732 44746", "June 20, 2022"])(
    "moves a coupon date off %s",
    async (dates) => {
      expect(await column("Start", `valuation=2022-07-11; holidays=${dates}`)).toBe(parseDate("2022-06-21"));
    },
  );

  it("delays settlement, at which the legs are valued", async () => {
    const protection = (holidays) =>
      call("CDS.PRICE", [["Hazard"], [0.02]], "5Y", 0.03, `valuation=2024-12-23; columns=Protection; ${holidays}`);
    const [[, [usual]], [, [later]]] = [await protection(""), await protection("holidays=2024-12-25")];
    expect(later / usual).toBeCloseTo(Math.exp(0.03 / 365), 12);
  });

  it("moves the dates of a discount curve's instruments", async () => {
    const deposit = [
      ["Tenor", "Rate"],
      ["1M", 0.04],
    ];
    const [, [end]] = await call("CDS.DISCOUNT", deposit, "2024-11-21", "type=libor; holidays=2024-12-25 2024-12-26");
    expect(end).toBe(parseDate("2024-12-27"));
  });

  it.each(["holidays=2022-06-20", "roll=quarterly"])("is refused without a trade date, as %s", async (option) => {
    await expect(column("Spread", option)).rejects.toThrow(/Add valuation=/);
  });
});

it.each([
  ["2024-09-23", "1Y", 365],
  ["2025-03-17", 1, 365],
  ["2025-03-17", "1M", 31],
])("takes credit risk from %s over %s of the calendar", async (date, horizon, days) => {
  const loan = [
    ["PD", "Notional", "LGD"],
    [0.02, 100, 0.5],
  ];
  const [[, expectedLoss]] = await call("RISK.CREDIT", loan, horizon, 0.2, `valuation=${date}`);
  expect(expectedLoss).toBeCloseTo(50 * (1 - 0.98 ** (days / 365)), 12);
});
