import { afterEach, beforeAll, describe, expect, it } from "vitest";
import { EXAMPLES } from "../../src/taskpane/examples";
import { accessibilityFaults, eventually } from "./support/checks.js";
import { openPlayground } from "./support/playground.js";
import { useSite } from "./support/site.js";

const site = useSite();
let sheet;
beforeAll(async () => {
  sheet = await openPlayground(site.browser, site.address, { colorScheme: "dark" });
});
afterEach(() => expect(sheet.faults.splice(0)).toEqual([]));

describe("the Help view, in the dark theme", () => {
  it.each(EXAMPLES)("inserts $name on a new sheet, where every formula gives a result", async ({ name, focus }) => {
    const view = await sheet.view("Help");
    await view.getByRole("button", { name: `Insert ${name}` }).click();
    await view.getByText(name === "Tranches" ? "Added the sheet Tranches 2." : `Added the sheet ${name}.`).waitFor();
    const formulas = await sheet.formulas("A1:M40");
    const results = async () =>
      (await sheet.values("A1:M40")).flatMap((row, i) => row.filter((_, j) => formulas[i][j]));
    await eventually(async () => (await results()).filter((value) => value === null || /^#/.test(value))).toEqual([]);
    expect((await results()).length).toBeGreaterThan(1);
    expect(await sheet.value(focus)).not.toBeNull();
  });

  it("finds a function by what it does, and opens its help", async () => {
    const view = await sheet.view("Help");
    await view.getByRole("searchbox").fill("tranche spread");
    await view.getByRole("button", { name: /^CDO.TRANCHE/ }).click();
    await view.getByText("CDO.TRANCHE(portfolio, attach, detach, maturity, rate, copula, [options])").waitFor();
    expect(await view.getByRole("button", { name: /^COPULA.TAU/ }).count()).toBe(0);
    await eventually(() => accessibilityFaults(sheet.page)).toEqual([]);
  });
});

describe("the Deal view", () => {
  it("draws the base correlation that the sheet has solved for", async () => {
    await sheet.select("Index tranches!L11");
    const view = await sheet.view("Deal");
    // The quotes were made from a curve that starts at 22%, and then rounded.
    await view.getByRole("img", { name: /^Base correlation: 22(\.\d+)?% at 3%, 33(\.\d+)?% at 7%/ }).waitFor();
  });
});

describe("fitting in the Copula view", () => {
  it("ranks the families on the history around the selected cell, and draws each beside the data", async () => {
    await sheet.select("Fit then price!G8");
    const view = await sheet.view("Copula");
    await view.getByRole("button", { name: "Fit selected history" }).click();
    await view.getByRole("img", { name: "The ranks of the data" }).waitFor();
    // The history is drawn from a t copula, and the sheet has its own fit of it.
    expect(await view.getByRole("row").nth(1).innerText()).toMatch(/^Student t/);
    const rho = view.getByRole("textbox", { name: "rho" });
    expect(Number(await rho.inputValue())).toBeCloseTo(await sheet.value("C7"), 4);

    await view.getByRole("button", { name: "Survival Gumbel" }).click();
    await eventually(() => view.getByRole("combobox", { name: "Family" }).inputValue()).toBe("gumbel");
    expect(await view.getByRole("checkbox", { name: /^Survival/ }).isChecked()).toBe(true);
    expect(await accessibilityFaults(sheet.page)).toEqual([]);
  });
});
