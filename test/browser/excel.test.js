import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import { OfficeAddinManifest } from "office-addin-manifest";
import { describe, expect, it } from "vitest";
import { CATALOGUE } from "../../src/functions/catalogue";
import { OLDEST_ENGINES, tooNewIn } from "../../tooling/oldest-engines.js";
import { siteManifest } from "../../tooling/site-manifest.js";
import packageJson from "../../package.json";
import { exampleFormula } from "../../src/functions/calls/example-formula";
import releasedMetadata from "../compatibility/functions-0.1.0.json";
import record from "../compatibility/record.json";
import { call } from "../support/call.js";
import { eventually } from "./support/checks.js";
import { SITE_FOLDER, useSite } from "./support/site.js";

const site = useSite();
const built = (name) => readFileSync(join(SITE_FOLDER, name), "utf8");
const metadata = JSON.parse(built("functions.json"));

/** Runs in the page. Workers are told of each slice of work, so the count stands still only when they are idle. */
function countMessagesToWorkers() {
  const { postMessage } = Worker.prototype;
  window.messagesToWorkers = 0;
  Worker.prototype.postMessage = function (...message) {
    window.messagesToWorkers++;
    postMessage.apply(this, message);
  };
}

describe("the manifest", () => {
  it("is one that Microsoft's tools read, with a long-lived shared runtime and no namespace", async () => {
    const manifest = await OfficeAddinManifest.readManifestFile(join(SITE_FOLDER, "manifest.xml"));
    expect(manifest).toMatchObject({ displayName: "Copula Desk", hosts: ["Workbook"], officeAppType: "TaskPaneApp" });
    expect(built("manifest.xml")).toMatch(/<Runtime [^>]*lifetime="long"/);
    expect(built("manifest.xml")).not.toContain("<Namespace");
  });

  it("has the package's version", () => {
    expect(built("manifest.xml")).toContain(`<Version>${packageJson.version}.0</Version>`);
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
    const startOf = (text) => (text.length > 255 ? expect.stringContaining(text.slice(0, 100)) : text);
    expect(metadata.allowErrorForDataTypeAny).toBe(true);
    expect(metadata.functions).toMatchObject(
      CATALOGUE.map(({ name, summary, parameters, feed }) => ({
        id: name.replace(".", "_"),
        name,
        description: startOf(summary),
        options: feed
          ? { stream: true }
          : { cancelable: true, requiresAddress: true, requiresParameterAddresses: true },
        result: { dimensionality: "matrix" },
        parameters: [
          ...parameters.map(({ help, ...parameter }) => ({ ...range, ...parameter, description: startOf(help) })),
          { ...range, name: "options", optional: true },
        ],
      })),
    );
  });

  it("keeps each description within Excel's 255 characters", () => {
    const described = metadata.functions.flatMap((entry) => [entry, ...entry.parameters]);
    expect(described.filter(({ description }) => description.length > 255)).toEqual([]);
  });

  it("links each function to its place on a page that is served", async () => {
    const { functions } = await (await fetch(`${site.address}functions.json`)).json();
    const page = await site.browser.newPage();
    for (const { name, helpUrl } of functions) {
      await page.goto(helpUrl.replace("https:", "http:"));
      expect(await page.locator(":target").textContent()).toBe(name);
    }
    await page.close();
  });

  it("may be the last release's, which Excel keeps for a day", async () => {
    const excel = await site.openExcel({ metadata: releasedMetadata });
    for (const { name } of releasedMetadata.functions) {
      const declared = CATALOGUE.find((one) => one.name === name);
      excel.newSheet(name);
      excel.type("A1", exampleFormula(declared));
    }
    await excel.settled();
    await eventually(() => excel.calls.filter(({ result }) => result[0][0]?.error)).toEqual([]);
    expect(excel.calls).toHaveLength(releasedMetadata.functions.length);
    // It asks for no addresses, so a blank is the 0 that it arrives as.
    expect(await excel.evaluate("Sheet1!A1", "=BASKET.SPREAD({80;120}, 1, 5, B1, 0.3)")).toEqual([
      [expect.closeTo((await call("BASKET.SPREAD", [80, 120], 1, 5, 0, 0.3))[0][0], 8)],
    ]);
  });
});

describe("the functions under Office.js", () => {
  it("give what the source gives for each example", async () => {
    const excel = await site.openExcel();
    // A feed has moved on by the time that it is read.
    const steady = CATALOGUE.filter(({ feed }) => !feed);
    for (const declared of steady) {
      excel.newSheet(declared.name);
      excel.type("A1", exampleFormula(declared));
    }
    await excel.settled();
    const closeTo = (cell) =>
      typeof cell === "number" ? expect.closeTo(cell, 6 - Math.log10(Math.abs(cell) + 1)) : cell;
    for (const { name, example } of steady) {
      const expected = (await call(name, ...example)).map((row) => row.map(closeTo));
      expect(excel.values(`'${name}'!A1#`), name).toEqual(expected);
    }
  });

  it("show an error cell among the inputs as #VALUE!, with a message that places it", async () => {
    const excel = await site.openExcel();
    excel.paste("A1", [
      ["Name", "Spread"],
      ["Alder", "#REF!"],
    ]);
    expect(await excel.evaluate("D1", "=CDS.PRICE(A1:B2, 5, 0.03)")).toEqual([["#VALUE!"]]);
    expect(excel.message("D1")).toMatch(/Alder.*#REF!/);
  });

  it("follow a spill that they depend on, through an edit, a new row and a new name for the sheet", async () => {
    const excel = await site.openExcel();
    const priceAt = async (rho) =>
      (await call("BASKET.SPREAD", [80, 120, 95], 1, 5, 0.03, `t(rho=${rho}, nu=4)`))[0][0];
    excel.paste("A1", [[0.3, '=COPULA.INFO("t(rho=" & A1 & ", nu=4)")']]);
    excel.type("F1", "=BASKET.SPREAD({80;120;95}, 1, 5, 3%, Sheet1!B1#)");
    await excel.settled();
    expect(excel.value("F1")).toBeCloseTo(await priceAt(0.3), 8);

    excel.insertRows("A1:A2");
    excel.renameSheet("Sheet1", "My deal");
    excel.type("A3", 0.5);
    expect(excel.value("F3")).toBe("#BUSY!");
    await excel.settled();
    expect(excel.formulas("F3")).toEqual([["=BASKET.SPREAD({80;120;95}, 1, 5, 3%, 'My deal'!B3#)"]]);
    expect(excel.value("F3")).toBeCloseTo(await priceAt(0.5), 8);
  });

  it("answer a quick call during a long one, and stop the long one when its cell is cleared", async () => {
    const excel = await site.openExcel({ prepare: (page) => page.addInitScript(countMessagesToWorkers) });
    const messages = () => excel.page.evaluate(() => window.messagesToWorkers);
    const deal = "{80;120;95}, 1, 5, 0.03, 0.3";
    excel.type("A1", `=BASKET.SPREAD(${deal}, "method=montecarlo; paths=1e9")`);
    await eventually(messages).toBeGreaterThan(20);
    excel.type("A2", `=BASKET.SPREAD(${deal})`);
    const [[spread]] = await call("BASKET.SPREAD", [80, 120, 95], 1, 5, 0.03, 0.3);
    await eventually(() => excel.values("A1:A2")).toEqual([["#BUSY!"], [expect.closeTo(spread, 8)]]);

    excel.clear("A1");
    await eventually(async () => (await messages()) === (await setTimeout(500).then(messages))).toBe(true);
  });
});

describe("what a workbook loads", () => {
  const scriptsOf = ({ requested }) => [...new Set(requested.filter((path) => path.endsWith(".js")))];

  it("runs no inline script, by its Content Security Policy", async () => {
    const { page, faults } = await site.openExcel();
    await expect(page.addScriptTag({ content: "window.hasRun = true" })).rejects.toThrow("Content Security Policy");
    expect(await page.evaluate(() => window.hasRun)).toBeUndefined();
    await eventually(() => faults.splice(0)).toEqual([expect.stringContaining("Content Security Policy")]);
  });

  it("may take scripts and frames from either of Microsoft's addresses, and from nowhere else", async () => {
    const { page, faults } = await site.openExcel();
    const frame = (src) =>
      page.evaluate((src) => void document.body.append(Object.assign(document.createElement("iframe"), { src })), src);
    for (const library of ["appsforoffice.microsoft.com/lib/1/hosted", "officeapis.public.onecdn.static.microsoft/1"]) {
      await page.addScriptTag({ url: `https://${library}/en-us/office_strings.js` });
      await Promise.all([
        page.waitForResponse(/office_strings.debug/),
        frame(`https://${library}/en-us/office_strings.debug.js`),
      ]);
    }
    expect(faults).toEqual([]);
    await frame(`${site.address}reference.html`);
    await eventually(() => faults.splice(0).join()).toContain("frame-src");
  });

  it("uses nothing that the oldest engines in the docs lack", () => {
    const { safari, edge, firefox } = OLDEST_ENGINES;
    const claim = new RegExp(`Safari ${safari}\\b.*Chrome ${edge}\\b.*Firefox ${firefox}\\b`);
    expect(readFileSync("docs/install.md", "utf8")).toMatch(claim);
    expect(
      readdirSync(SITE_FOLDER)
        .filter((name) => /^(?!playground).*\.js$/.test(name))
        .flatMap((name) => tooNewIn(built(name))),
    ).toEqual([]);
  });

  it("is under 300 kB compressed", () => {
    expect(gzipSync(built("functions.js")).length).toBeLessThan(300_000);
  });

  it("has its functions registered before Office.js tells Excel that they are, however late it arrives", async () => {
    const excel = await site.openExcel({
      async prepare(page) {
        await page.route("**/functions.js?*", async (route) => {
          await page.waitForFunction(() => window.Excel?.run, null, { polling: 50 });
          await page.evaluate(() => (window.stateWithoutFunctions = document.readyState));
          await route.continue();
        });
      },
    });
    // Office.js waits for the page only while that is loading.
    expect(await excel.page.evaluate(() => window.stateWithoutFunctions)).toBe("loading");
  });

  it("leaves out the pane until it opens, in Excel's theme", async () => {
    const excel = await site.openExcel({ isDark: true, viewport: { width: 320, height: 700 } });
    await excel.evaluate("A1", "=CDS.PRICE(100, 5, 0.03)");
    expect(scriptsOf(excel)).toEqual(["/functions.js"]);
    const help = await excel.view("Help");
    expect(await help.getByRole("searchbox").evaluate((box) => getComputedStyle(box).colorScheme)).toBe("dark");
    expect(await excel.page.evaluate(() => document.documentElement.scrollWidth)).toBe(320);
  });

  it("fetches the rare tasks once for each worker, however many it runs", async () => {
    const excel = await site.openExcel();
    await excel.evaluate("A1", '=BASKET.SPREAD({80;120;95}, 1, 5, 0.03, 0.3, "method=montecarlo; paths=4e6")');
    const fetches = excel.requested.filter((path) => path.startsWith("/tasks.")).length;
    expect(fetches).toBeGreaterThan(0);
    expect(fetches).toBeLessThanOrEqual(excel.page.workers().length);
  });

  it("shows a pane that is open from the start", async () => {
    const excel = await site.openExcel({ isPaneOpen: true });
    await excel.pane.getByRole("tab", { name: "Help" }).waitFor();
    expect(scriptsOf(excel)).toContainEqual(expect.stringMatching(/^\/pane\./));
  });
});
