import { afterEach, beforeAll, describe, expect, it } from "vitest";
import { syntheticPortfolio } from "../../src/taskpane/examples/synthetic";
import { call } from "../support/call.js";
import { accessibilityFaults, eventually, hasFocus } from "./support/checks.js";
import { openPlayground } from "./support/playground.js";
import { useSite } from "./support/site.js";

const site = useSite();
let sheet;
beforeAll(async () => {
  sheet = await openPlayground(site.browser, site.address);
});
afterEach(() => expect(sheet.faults.splice(0)).toEqual([]));

/** What the source gives outside the browser, to within the digits that Univer keeps. */
const priced = async (...args) => expect.closeTo((await call(...args))[0][0], 6);

describe("the playground", () => {
  it("opens on a priced tranche, and reprices it when a quote changes", async () => {
    const portfolio = syntheticPortfolio(25, 35);
    const tranche = () => priced("CDO.TRANCHE", portfolio, 0.03, 0.07, 5, 0.03, 0.3);
    await eventually(() => sheet.value("H15")).toEqual(await tranche());
    await sheet.type("C6", "900");
    portfolio[1][1] = 900;
    await eventually(() => sheet.value("H15")).toEqual(await tranche());
  });

  it("prices a formula that is typed", async () => {
    await sheet.newSheet("Typed");
    await sheet.type("A1", '=BASKET.SPREAD({80;120;95},1,5,0.03,"t(rho=0.3, nu=4)")');
    await eventually(() => sheet.value("A1")).toEqual(
      await priced("BASKET.SPREAD", [80, 120, 95], 1, 5, 0.03, "t(rho=0.3, nu=4)"),
    );
  });

  it("spills a table that other formulas can take, and keeps its text as text", async () => {
    await sheet.paste("A3:B5", [
      ["Name", "5Y"],
      [{ v: "=1+1", t: 1 }, 80],
      [{ v: "007", t: 1 }, 120],
    ]);
    await sheet.paste("D3:D3", [["=CDS.CURVE(A3:B5, 0.03)"]]);
    await sheet.paste("H3:H4", [
      ["=BASKET.SPREAD(D3:F5, 1, 5, 0.03, 0.3)"],
      ["=2*BASKET.SPREAD(CDS.CURVE(A3:B5, 0.03), 1, 5, 0.03, 0.3)"],
    ]);
    const [[spread]] = await call("BASKET.SPREAD", [80, 120], 1, 5, 0.03, 0.3);
    await eventually(() => sheet.values("H3:H4")).toEqual([
      [expect.closeTo(spread, 5)],
      [expect.closeTo(2 * spread, 5)],
    ]);
    expect(await sheet.values("D3:D5")).toEqual([["Name"], ["=1+1"], ["007"]]);
  });

  it("passes a blank as a blank, and shows the message of the error", async () => {
    await sheet.paste("A8:C10", [
      ["Name", "Spread", "Recovery"],
      ["Alder", 80, 0.4],
      ["Birch", 120, { v: null }],
    ]);
    await sheet.paste("E8:E8", [["=BASKET.SPREAD(A8:C10, 1, 5, 0.03, 0.3)"]]);
    await eventually(() => sheet.value("E8")).toBe("#VALUE!");
    await eventually(() => sheet.page.getByRole("status", { name: "Error in a cell" }).innerText()).toMatch(
      /Typed!E8: .*Birch.*blank/,
    );
  });
});

describe("the Deal view", () => {
  it("gives the whole message of a cell in error", async () => {
    const view = await sheet.view("Deal");
    await sheet.select("E8");
    const message = await call("BASKET.SPREAD", await sheet.values("A8:C10"), 1, 5, 0.03, 0.3).catch(
      (error) => error.message,
    );
    await eventually(() => view.innerText()).toContain(message);
  });

  it("shows names as text, in its tables and its charts", async () => {
    const view = await sheet.view("Deal");
    await sheet.paste("A15:B17", [
      ["Name", "Spread"],
      ["<b>Alder</b>", 80],
      ["Birch & Co", 120],
    ]);
    await sheet.paste("E15:E15", [["=BASKET.SPREAD(A15:B17, 1, 5, 0.03, 0.3)"]]);
    await sheet.select("E15");
    await view
      .getByRole("img", { name: /^Hedge ratios/ })
      .getByText("<b>Alder</b>")
      .waitFor();
    await view.getByRole("cell", { name: "<b>Alder</b>" }).waitFor();
  });

  it("shows how a tranche's inputs were read, its price and its charts", async () => {
    const view = await sheet.view("Deal");
    await sheet.select("Tranches!J16");
    await view.getByRole("img", { name: /^Spread against correlation/ }).waitFor();
    await view.getByRole("img", { name: /^Hedge ratios: (\w+ \w+ 0\.\d+(, |$)){10}$/ }).waitFor();
    await view.getByRole("img", { name: /^The distribution of the portfolio's loss/ }).waitFor();
    await eventually(() => view.innerText()).toContain(`${(await sheet.value("H16")).toFixed(2)} bp`);
    expect(await view.innerText()).toMatch(
      /Name, 5Y as Spread 5Y, Recovery.*Names\s+25.*36\sbp to 900\sbp.*40% for all.*5\syears.*Flat rate\s+3%.*gaussian.*rho\s+0.3/s,
    );
    expect(await accessibilityFaults(sheet.page)).toEqual([]);
  });

  it("draws a basket's spreads by rank", async () => {
    const view = await sheet.view("Deal");
    await sheet.select("G23");
    const first = Math.round(await sheet.value("G22"));
    await view.getByRole("img", { name: `Spreads in bp by rank: ${first.toLocaleString("en-US")},` }).waitFor();
    expect(await view.getByRole("combobox", { name: "Contract" }).inputValue()).toBe("1");
  });
});

describe("the Copula view", () => {
  it("edits the selected list in place, and the sheet reprices", async () => {
    const view = await sheet.view("Copula");
    await sheet.select("J7");
    await view.getByRole("button", { name: "Edit selected list" }).click();
    await view.getByRole("combobox", { name: "Family" }).selectOption("Clayton");
    await view.getByRole("textbox", { name: "theta" }).fill("2");
    // Clayton's tau is θ/(θ + 2), and its lower tail 2^(−1/θ).
    await eventually(() => view.innerText()).toMatch(/tau\s+0.500\s+Lower tail\s+0.707\s+Upper tail\s+0.000/);
    expect(await view.getByRole("img", { name: "A sample of the copula" }).locator("circle").count()).toBe(1000);
    await view.getByRole("button", { name: "Update Tranches!I5:J10" }).click();
    const expected = await priced("CDO.TRANCHE", await sheet.values("B5:D30"), 0.03, 0.07, 5, 0.03, "clayton(theta=2)");
    await eventually(() => sheet.value("H15")).toEqual(expected);
    expect(await accessibilityFaults(sheet.page)).toEqual([]);
  });

  it("asks before it overwrites, and writes under a name that formulas can use", async () => {
    const view = await sheet.view("Copula");
    await view.getByRole("textbox", { name: "Defined name" }).fill("Other");
    await sheet.select("Typed!A8");
    await view.getByRole("button", { name: "Write at selection" }).click();
    await sheet.page.getByRole("alertdialog").getByRole("button", { name: "Keep" }).click();
    expect(await sheet.value("A8")).toBe("Name");
    await eventually(() => hasFocus(view.getByRole("button", { name: "Write at selection" }))).toBe(true);

    await view.getByRole("button", { name: "Write at selection" }).click();
    await sheet.page.getByRole("alertdialog").getByRole("button", { name: "Replace" }).click();
    await view.getByText("Written to Typed!A8:B13").waitFor();
    await sheet.paste("E8:E8", [["=BASKET.SPREAD(B4:B5, 1, 5, 0.03, Other)"]]);
    await eventually(() => sheet.value("E8")).toEqual(
      await priced("BASKET.SPREAD", [80, 120], 1, 5, 0.03, "clayton(theta=2)"),
    );
  });

  it("is worked by the keyboard, and refuses a parameter out of range", async () => {
    const view = await sheet.view("Copula");
    const box = view.getByRole("textbox", { name: "theta" });
    await view.getByRole("slider", { name: "theta" }).press("ArrowRight");
    expect(Number(await box.inputValue())).toBeGreaterThan(2);
    await box.fill("-1");
    await view.getByRole("alert").getByText("Write a number from 0").waitFor();
  });
});

describe("the Share view", () => {
  it("freezes a copy in plain values, spills and text included, and notes the formulas", async () => {
    const view = await sheet.view("Share");
    const before = await sheet.values("A1:H5");
    await view.getByRole("button", { name: "Freeze a copy" }).click();
    await view.getByText("Added Tranches (frozen), Typed (frozen), Frozen notes.").waitFor();
    expect(await sheet.values("A6:C6")).toEqual([["Tranches (frozen)", "I13", expect.stringMatching(/^=CDO.PRICE\(/)]]);
    expect((await sheet.formulas("A1:C30")).flat().join("")).toBe("");
    await sheet.select("Typed (frozen)!A1");
    expect(await sheet.values("A1:H5")).toEqual(before);
    expect((await sheet.formulas("A1:H13")).flat().join("")).toBe("");
  });

  it("repairs a formula that came back under its stored id", async () => {
    const view = await sheet.view("Share");
    await sheet.paste("A20:A20", [["=_xldudf_BASKET_SPREAD(120, 1, 5, 0.03, 0.3)"]]);
    await eventually(() => sheet.value("A20")).toBe("#NAME?");
    await view.getByRole("button", { name: "Repair formulas" }).click();
    // A basket of one name returns its quote.
    await eventually(() => sheet.value("A20")).toBeCloseTo(120, 2);
    expect(await accessibilityFaults(sheet.page)).toEqual([]);
  });
});
