import { readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import { OfficeAddinManifest } from "office-addin-manifest";
import { beforeAll, describe, expect, it } from "vitest";
import { CATALOGUE } from "../../src/functions/catalogue";
import { siteManifest } from "../../tooling/site-manifest.js";
import record from "../compatibility/record.json";
import { call } from "../support/call.js";
import { eventually } from "./support/checks.js";
import { openHiddenPane, openUnderRuntime } from "./support/excel-host.js";
import { SITE_FOLDER, useSite } from "./support/site.js";

const site = useSite();
const built = (name) => readFileSync(join(SITE_FOLDER, name), "utf8");
const metadata = JSON.parse(built("functions.json"));
const entryOf = (name) => metadata.functions.find((entry) => entry.name === name);

describe("the manifest", () => {
  it("is one that Microsoft's tools read, with a long-lived shared runtime and no namespace", async () => {
    const manifest = await OfficeAddinManifest.readManifestFile(join(SITE_FOLDER, "manifest.xml"));
    expect(manifest).toMatchObject({ displayName: "Copula Desk", hosts: ["Workbook"], officeAppType: "TaskPaneApp" });
    expect(built("manifest.xml")).toMatch(/<Runtime [^>]*lifetime="long"/);
    expect(built("manifest.xml")).not.toContain("<Namespace");
  });

  it("may be one installed long ago: every route on record is still served", async () => {
    for (const route of record.routes) expect((await fetch(new URL(route, site.address))).status, route).toBe(200);
  });

  it("names only files that are served", async () => {
    const paths = [...built("manifest.xml").matchAll(/https:\/\/localhost:3000\/([^"]*)/g)].map((match) => match[1]);
    expect(paths).toContain("functions.json");
    for (const path of paths) expect((await fetch(site.address + path, { method: "HEAD" })).status, path).toBe(200);
  });

  it("is written for a public address, which must be HTTPS", () => {
    const manifest = siteManifest("https://example.com/desk/");
    expect(manifest).toContain('"https://example.com/desk/functions.json"');
    expect(manifest).not.toContain("localhost");
    expect(() => siteManifest("http://example.com")).toThrow(/Write an https address/);
  });
});

describe("functions.json", () => {
  it("has every function, cancelable or streaming, with help for it and for each argument", () => {
    const range = { type: "any", dimensionality: "matrix" };
    expect(metadata.allowErrorForDataTypeAny).toBe(true);
    expect(metadata.functions).toMatchObject(
      CATALOGUE.map(({ name, summary, parameters, feed }) => ({
        id: name.replace(".", "_"),
        name,
        description: summary,
        options: feed ? { stream: true } : { cancelable: true, requiresAddress: true },
        result: { dimensionality: "matrix" },
        parameters: [
          ...parameters.map(({ help, ...parameter }) => ({ ...range, ...parameter, description: help })),
          { ...range, name: "options", optional: true },
        ],
      })),
    );
  });
});

describe("the functions under Microsoft's runtime", () => {
  let excel;
  beforeAll(async () => {
    excel = await openUnderRuntime(site.browser, site.address);
  });
  const evaluate = async (name, ...args) => excel.result(await excel.start(entryOf(name), args));

  it("give what the source gives for each example", async () => {
    // A feed has moved on by the time that it is read.
    const steady = CATALOGUE.filter(({ feed }) => !feed);
    const ids = [];
    for (const { name, example } of steady) ids.push(await excel.start(entryOf(name), example));
    const closeTo = (cell) =>
      typeof cell === "number" ? expect.closeTo(cell, 6 - Math.log10(Math.abs(cell) + 1)) : cell;
    for (const [index, { name, example }] of steady.entries()) {
      const expected = (await call(name, ...example)).map((row) => row.map(closeTo));
      expect((await excel.result(ids[index])).value, name).toEqual(expected);
    }
  });

  it("show an error cell among the inputs as #VALUE!, with a message that places it", async () => {
    const faulty = [
      ["Name", "Spread"],
      ["Alder", { type: "CustomFunctionError", code: "#REF!" }],
    ];
    expect(await evaluate("CDS.PRICE", faulty, 5, 0.03)).toEqual({
      error: "#VALUE!",
      message: expect.stringMatching(/Alder.*#REF!/),
    });
  });

  it("answer a quick call during a long one, and stop the long one when Excel cancels it", async () => {
    const deal = [[[80], [120], [95]], 1, 5, 0.03, 0.3];
    const long = await excel.start(entryOf("BASKET.SPREAD"), [...deal, "method=montecarlo; paths=1e9"]);
    await eventually(excel.messagesToWorkers).toBeGreaterThan((await excel.messagesToWorkers()) + 20);
    expect((await evaluate("BASKET.SPREAD", ...deal)).value).toEqual([
      [expect.closeTo((await call("BASKET.SPREAD", ...deal))[0][0], 8)],
    ]);

    await excel.cancel(long);
    const isQuiet = async () =>
      (await excel.messagesToWorkers()) === (await setTimeout(500).then(excel.messagesToWorkers));
    await eventually(isQuiet).toBe(true);
  });
});

describe("what a workbook loads", () => {
  it("runs no inline script, by its Content Security Policy", async () => {
    const { page } = await openHiddenPane(site.browser, site.address);
    await expect(page.addScriptTag({ content: "window.hasRun = true" })).rejects.toThrow("Content Security Policy");
    expect(await page.evaluate(() => window.hasRun)).toBeUndefined();
  });

  it("is under 300 kB compressed", () => {
    expect(gzipSync(built("functions.js")).length).toBeLessThan(300_000);
  });

  it("leaves out the pane until it opens, in Excel's theme", async () => {
    const { page, requested, show } = await openHiddenPane(site.browser, site.address);
    expect(requested.filter((path) => path.endsWith(".js"))).toEqual(["/functions.js"]);
    await show();
    await page.getByRole("tab", { name: "Help" }).click();
    expect(await page.getByRole("searchbox").evaluate((box) => getComputedStyle(box).colorScheme)).toBe("dark");
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(page.viewportSize().width);
  });
});
