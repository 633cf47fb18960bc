import { describe, expect, it } from "vitest";
import { call } from "../support/call.js";
import { accessibilityFaults, eventually } from "./support/checks.js";
import { HOSTS, useHost } from "./support/hosts.js";
import { useSite } from "./support/site.js";

const site = useSite();
const SIMULATED = "method=montecarlo; paths=1e6";
const doubleClick = (button) => button.dblclick({ delay: 60 });

describe.each(HOSTS)("freezing in %s", (name, open) => {
  const host = useHost(site, open);
  const freeze = async () => (await host.view("Share")).getByRole("button", { name: "Freeze a copy" });

  it("copies a fast feed and the prices of those very quotes, once for a double click, and goes on", async () => {
    await host.newSheet("Live");
    await host.paste("A1", [['=MARKET.FEED("demo", "every=0.1")']]);
    await host.paste("E1", [["=CDO.TRANCHE(A1:C11, 0.03, 0.07, 5, 0.03, 0.3)"]]);
    await host.newSheet("Hidden");
    await host.paste("A1", [[`=IFERROR(BASKET.SPREAD(Live!A1:C11, 1, 5, 0.03, 0.3, "${SIMULATED}"), 0)`]]);
    const button = await freeze();
    expect((await host.pane.innerText()).includes("clears Excel's undo")).toBe(name === "Excel");
    await doubleClick(button);
    await host.pane.getByText(/^Added .*Live \(frozen\), Hidden \(frozen\), Frozen notes\.$/).waitFor();

    await host.select("Live (frozen)!A1");
    const [quotes, tranche] = [await host.values("A1:C11"), await host.value("E1")];
    expect(tranche).toBeCloseTo((await call("CDO.TRANCHE", quotes, 0.03, 0.07, 5, 0.03, 0.3))[0][0], 6);
    await host.select("Hidden (frozen)!A1");
    expect(await host.value("A1")).toBeCloseTo(
      (await call("BASKET.SPREAD", quotes, 1, 5, 0.03, 0.3, SIMULATED))[0][0],
      6,
    );
    await host.select("Live!A1");
    await eventually(() => host.values("A1:C11")).not.toEqual(quotes);
    expect((await host.sheetNames()).filter((sheet) => sheet.startsWith("Frozen notes"))).toHaveLength(1);
  });

  it("names the price that it waits for, and can be stopped", async () => {
    const before = await host.sheetNames();
    await host.paste("E3", [['=BASKET.SPREAD({80;120}, 1, 5, 0.03, 0.3, "method=montecarlo; paths=1e9")']]);
    await (await freeze()).click();
    await host.pane.getByText("Waiting for Live!E3.").waitFor();
    expect(await accessibilityFaults(host.page)).toEqual([]);
    await host.pane.getByRole("button", { name: "Stop" }).click();
    await host.pane.getByText("Stopped. Nothing was frozen.").waitFor();
    expect(await host.sheetNames()).toEqual(before);
    await host.type("E3", "0");
  });

  it("leaves a feed paused from the pane as it is, until it is resumed", async () => {
    const view = await host.view("Feeds");
    await view.getByRole("button", { name: "Pause Demo market" }).click();
    await view.getByText("Paused").waitFor();
    await (await freeze()).click();
    await host.pane.getByText(/Live \(frozen\) 2/).waitFor();
    await host.select("Live (frozen) 2!A1");
    const quotes = await host.values("A1:E11");
    await host.select("Live!A1");
    await (
      await host.view("Feeds")
    )
      .getByText(/[2-9] s ago/)
      .first()
      .waitFor();
    expect(await host.values("A1:E11")).toEqual(quotes);
    await view.getByRole("button", { name: "Resume Demo market" }).click();
    await eventually(() => host.values("A1:C11")).not.toEqual(quotes.map((row) => row.slice(0, 3)));
    await host.type("A1", "0");
  });

  it("inserts an example that Help has found, once for a double click", async () => {
    const view = await host.view("Help");
    await view.getByRole("searchbox").fill("FTD");
    await doubleClick(view.getByRole("button", { name: "Insert First to default" }));
    await view.getByText("Added the sheet First to default.").waitFor();
    expect((await host.sheetNames()).filter((sheet) => sheet.startsWith("First"))).toEqual(["First to default"]);
    expect(await accessibilityFaults(host.page)).toEqual([]);
  });
});

describe("freezing in the playground", () => {
  const host = useHost(site, HOSTS[0][1]);

  it("keeps links and line breaks", async () => {
    const link = {
      rangeId: "link",
      rangeType: 0,
      startIndex: 0,
      endIndex: 4,
      properties: { url: "https://example.com" },
    };
    const body = {
      dataStream: "Terms\rof the deal\r\n",
      paragraphs: [{ startIndex: 5 }, { startIndex: 17 }],
      customRanges: [link],
    };
    await host.paste("M1", [[{ p: { id: "note", documentStyle: {}, body } }]]);
    await (await host.view("Share")).getByRole("button", { name: "Freeze a copy" }).click();
    await host.pane.getByText(/^Added/).waitFor();
    const copied = await host.page.evaluate(
      () =>
        window.univerAPI.getActiveWorkbook().getSheetByName("Tranches (frozen)").getRange("M1").getCellData().p.body,
    );
    expect(copied).toMatchObject({ dataStream: body.dataStream, customRanges: [link] });
  });
});
