import { describe, expect, it } from "vitest";
import { call } from "../support/call.js";
import { accessibilityFaults, eventually } from "./support/checks.js";
import { HOSTS, useHost } from "./support/hosts.js";
import { useSite } from "./support/site.js";

const site = useSite();
const LIST = [
  ["Family", "gaussian"],
  ["rho", 0.3],
];

/** Centred, so that they pass for returns. */
async function historyOf(copula, series, rows) {
  const sample = await call("COPULA.SAMPLE", copula, rows, null, `dimension=${series}`);
  return [sample[0].map((_, column) => `S${column + 1}`), ...sample.map((row) => row.map((u) => (u - 0.5) / 10))];
}

describe.each(HOSTS)("the Copula view in %s", (_, open) => {
  const host = useHost(site, open);
  let view;
  const press = (name) => view.getByRole("button", { name }).click();
  const agree = () => host.page.getByRole("alertdialog").getByRole("button", { name: "Replace" }).click();
  const name = (text) => view.getByRole("textbox", { name: "Defined name" }).fill(text);
  const valueOf = async (area, key) => (await host.values(area)).find(([one]) => one === key)?.[1];

  async function start(sheet, cells, button) {
    view = await host.view("Copula");
    await host.newSheet(sheet);
    await host.paste("B2", cells);
    await host.select("B2");
    await press(button);
  }
  async function edit(sheet, cells = LIST) {
    await start(sheet, cells, "Edit selected list");
    await view.getByRole("button", { name: `Update ${sheet}!B2` }).waitFor();
  }

  it("writes the fit, and not what was there before, when Write is pressed before it ends", async () => {
    await start("Slow", await historyOf("clayton(theta=2)", 12, 300), "Fit selected history");
    await view.getByText(/to Slow!B2:M302/).waitFor();
    await host.select("P2");
    await press("Write at selection");
    await view.getByText("Written to Slow!P2").waitFor();
    expect(await host.value("Q2")).toBe("clayton");
    expect(await valueOf("P2:Q8", "theta")).toBeCloseTo(2, 0);
  });

  it("takes the best family at a refit, not the one last picked, and drops the old message", async () => {
    const family = () => view.getByRole("combobox", { name: "Family" }).inputValue();
    await press(/^Frank/);
    await eventually(family).toBe("frank");
    expect(await view.innerText()).not.toContain("Written");
    await host.select("B2:D302");
    await press("Fit selected history");
    await view.getByText("Fitted to Slow!B2:D302").waitFor();
    expect(await family()).toBe("clayton");
  });

  it("has nothing to write after a failed fit, and gives a cure that the pane has", async () => {
    const prices = Array.from({ length: 40 }, (_, day) => [100 + day + (day % 3), 50 + day + (day % 5)]);
    await start("Levels", [["Alder", "Birch"], ...prices], "Fit selected history");
    await view.getByText(/looks like levels.*Choose "Prices"/).waitFor();
    expect(await view.innerText()).toContain("No fit to Levels!B2:C42");
    expect(await view.innerText()).not.toMatch(/data=|Fitted|theta/);
    for (const button of [/^Update/, /^Write/])
      expect(await view.getByRole("button", { name: button }).isDisabled()).toBe(true);
    expect(await accessibilityFaults(host.page)).toEqual([]);
    await view.getByRole("combobox", { name: "The series are" }).selectOption("Prices");
    await view.getByText("Fitted to Levels!B2:C42").waitFor();
  });

  it("fits whole columns that are typed in the name box", async () => {
    await view.getByRole("combobox", { name: "The series are" }).selectOption("Returns");
    await host.select("Slow!B:D");
    await press("Fit selected history");
    await view.getByText(/Fitted to Slow!B1:D302/).waitFor();
  });

  it("refuses to write a parameter that was typed past its range", async () => {
    await edit("Typed");
    const box = view.getByRole("textbox", { name: "rho" });
    await box.selectText();
    await box.pressSequentially("1.5");
    await press(/^Update/);
    await view.getByText("Nothing was written: rho cannot be 1.5.").waitFor();
    expect([await box.inputValue(), await host.value("C3")]).toEqual(["1.5", 0.3]);
  });

  it("updates a list where it now is, and names its sheet", async () => {
    await edit("Moved");
    await host.insertRowsAtTop(3);
    await host.renameSheet("Moved", "Far away");
    await host.newSheet("Elsewhere");
    await view.getByRole("textbox", { name: "rho" }).fill("0.45");
    await press("Update 'Far away'!B5:C6");
    await view.getByText("Written to 'Far away'!B5").waitFor();
    await host.select("Far away!A1");
    expect([await host.value("B2"), await valueOf("B5:C10", "rho")]).toEqual([null, 0.45]);
  });

  it("keeps a list's old name as long as the list", async () => {
    await edit("Grown");
    await name("Before");
    await press(/^Update/);
    await view.getByText("Use Before").waitFor();
    await host.paste("F2", [["=BASKET.SPREAD({80;120}, 1, 5, 0.03, Before)"]]);
    await view.getByRole("combobox", { name: "Family" }).selectOption("Stochastic correlation");
    await name("After");
    await press(/^Update/);
    await host.paste("F3", [["=SUM(Before)-SUM(After)"]]);
    await view.getByText(/Use After.*Its size changed/).waitFor();
    const [[spread]] = await call("BASKET.SPREAD", [80, 120], 1, 5, 0.03, await host.values("B2:C10"));
    await eventually(() => host.values("F2:F3")).toEqual([[expect.closeTo(spread, 6)], [0]]);
  });

  it("says that Update would replace a live fit with values", async () => {
    await host.newSheet("Live");
    await host.paste("B2", [['=COPULA.FIT(Slow!B2:D302, "clayton")']]);
    await eventually(() => host.value("C2")).toBe("clayton");
    await host.select("C2");
    await press("Edit selected list");
    await press("Update Live!B2");
    await host.page.getByText(/replaces the formula =COPULA.FIT\(.* in Live!B2 with plain values/).waitFor();
    await agree();
    await view.getByText("Written to Live!B2").waitFor();
    expect([await host.formulas("B2"), await host.value("C2")]).toEqual([[[""]], "clayton"]);
  });
});
