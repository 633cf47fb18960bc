// node tooling/render-screenshot.js http://localhost:3000/: takes the pictures in docs/images of a running playground.
import { setTimeout as sleep } from "node:timers/promises";
import { openPlayground } from "../test/browser/support/playground.js";
import { launchChromium } from "../test/support/chromium.js";
import { root } from "./load-source.js";

const LONG_RUNS = [
  ['=CDO.TRANCHE(B5:D30, 3%, 7%, G5, G6, DealCopula, "method=montecarlo; paths=5e7")'],
  ['=BASKET.SPREAD(B5:D10, 2, G5, G6, "t(rho=0.3, nu=4)", "method=montecarlo; paths=2e8")'],
];

const browser = await launchChromium();
const sheet = await openPlayground(browser, process.argv[2]);
const { page, pane } = sheet;
const takePane = () => pane.screenshot({ animations: "disabled" });

await pane.getByRole("img", { name: /^Hedge ratios/ }).waitFor();
await page.screenshot({ path: `${root}docs/images/playground.png` });
const deal = await takePane();

await (await sheet.view("Copula")).getByRole("combobox", { name: "Family" }).selectOption("Clayton");
await pane.getByRole("textbox", { name: "theta" }).fill("2");
await pane.getByText("0.707").click();
const copula = await takePane();

await sheet.paste("G9:G10", LONG_RUNS);
await sheet.view("Jobs");
await sleep(10_000);
const jobs = await takePane();

const strip = await browser.newPage();
const images = [copula, deal, jobs].map((png) => `<img src="data:image/png;base64,${png.toString("base64")}">`);
await strip.setContent(
  `<div style="display: inline-flex; border: 1px solid #e0e0e0; border-left: 0">${images.join("")}</div>`,
);
await strip.locator("div").screenshot({ path: `${root}docs/images/pane.png` });
await browser.close();
