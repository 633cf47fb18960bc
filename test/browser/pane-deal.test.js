import { describe, expect, it } from "vitest";
import { accessibilityFaults, eventually } from "./support/checks.js";
import { HOSTS, useHost } from "./support/hosts.js";
import { useSite } from "./support/site.js";

const site = useSite();
const NAMES = [
  ["Name", "Spread", "Recovery", "Loading"],
  ["Alder Consolidated Holdings and Investments (Overseas) Limited", 80, 0.4, 0.5],
  ["Birch", 120, 0.4, 0.6],
  ["Cedar", 95, 0.3, 0.4],
  ["Damson", 60, 0.4, 0.7],
];
const PRICES = "CDO.PRICE(A1:D5, {0;0.1;0.2}, {0.1;0.2;0.4}, 5, 0.03, 0.3)";
const RANKS = "BASKET.SPREAD(A1:D5, {1,2;3,4}, 5, 0.03, 0.3)";

describe.each(HOSTS)("the Deal view in %s", (_, open) => {
  const host = useHost(site, open);
  let view;

  it("lists as not used what had no part in the price, and keeps every column in view", async () => {
    await host.newSheet("Deal");
    await host.paste("A1", NAMES);
    await host.paste("F1", [['=CDO.TRANCHE(A1:D5, 0.1, 0.3, 5, 0.03, 0.3, "recovery=0.2")']]);
    await host.select("F1");
    view = await host.view("Deal");
    await eventually(() => view.innerText()).toMatch(/Not used\s+Loading.*Attach\s+10%.*Not used\s+recovery=0.2/s);
    const table = view.getByRole("group", { name: "Portfolio, row by row" });
    expect(await table.evaluate(({ scrollWidth, clientWidth }) => scrollWidth - clientWidth)).toBe(0);
    expect(await accessibilityFaults(host.page)).toEqual([]);
  });

  it.each([
    ["A8", `=INDEX(${PRICES}, 4, 3)`, "A8", "Tranche 20–40%"],
    ["A10", `=${RANKS}`, "A11", "Rank 3"],
    ["A13", `=TRANSPOSE(${RANKS})`, "A14", "Rank 2"],
    ["A16", `=TRANSPOSE(${PRICES})`, "C18", "Tranche 10–20%"],
  ])("in %s, for %s, opens the contract whose spread %s shows", async (origin, formula, cell, label) => {
    await host.paste(origin, [[formula]]);
    await eventually(() => host.value(cell)).toBeTypeOf("number");
    await host.select(cell);
    await view.getByRole("heading", { name: `in Deal!${origin}` }).waitFor();
    await eventually(() => view.innerText()).toContain(`${(await host.value(cell)).toFixed(2)} bp`);
    const contract = view.getByRole("combobox", { name: "Contract" });
    expect(await contract.evaluate(({ selectedOptions }) => selectedOptions[0].text)).toBe(label);
  });

  it("keeps a cell's message when its sheet is renamed, and when it moves", async () => {
    await host.paste("F3", [["=BASKET.SPREAD(A1:D5, 9, 5, 0.03, 0.3)"]]);
    await host.select("F3");
    await view.getByText("rank: found 9").waitFor();
    await host.renameSheet("Deal", "Book");
    await view.getByRole("heading", { name: "BASKET.SPREAD in Book!F3" }).waitFor();
    await view.getByText("rank: found 9").waitFor();
    await host.insertRowsAtTop(2);
    await host.select("F5");
    await view.getByRole("heading", { name: "BASKET.SPREAD in Book!F5" }).waitFor();
    await view.getByText("rank: found 9").waitFor();
  });
});

describe.each(HOSTS)("the Jobs view in %s", (_, open) => {
  const host = useHost(site, open);
  let view;
  const card = (cell) => view.getByRole("group", { name: `BASKET.SPREAD, ${cell}` });

  it("follows a renamed sheet", async () => {
    await host.newSheet("Long");
    await host.paste("B2", [['=BASKET.SPREAD({80;120;95}, 1, 5, 0.03, 0.3, "method=montecarlo; paths=1e9")']]);
    view = await host.view("Jobs");
    await card("Long!B2").waitFor();
    await host.renameSheet("Long", "Longer");
    await card("Longer!B2").waitFor();
  });

  it("leaves a cancelled job cancelled when a row is inserted above it", async () => {
    await card("Longer!B2")
      .getByRole("button", { name: /^Cancel/ })
      .click();
    await eventually(() => host.value("B2")).toBe("#N/A");
    await host.insertRowsAtTop(1);
    await view.getByRole("button", { name: "Run again BASKET.SPREAD, Longer!B3" }).waitFor();
    await eventually(() => host.value("B3")).toBe("#N/A");
    expect(await view.getByRole("progressbar").count()).toBe(0);
    expect(await accessibilityFaults(host.page)).toEqual([]);
  });

  it.each([
    ["on Run again", () => view.getByRole("button", { name: /^Run again/ }).click()],
    ["when its formula is entered again", () => host.enterAgain("B3")],
  ])("runs it %s", async (_, ask) => {
    await ask();
    await card("Longer!B3")
      .getByRole("button", { name: /^Cancel/ })
      .click();
    await eventually(() => host.value("B3")).toBe("#N/A");
  });
});
