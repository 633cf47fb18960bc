const VIEWPORT = { width: 1360, height: 800 };

/** The playground in a page of its own, with what a user does to it. */
export async function openPlayground(browser, address, settings = {}) {
  const context = await browser.newContext({ viewport: VIEWPORT, reducedMotion: "reduce", ...settings });
  const page = await context.newPage();
  page.setDefaultTimeout(60_000);
  /** Uncaught errors, and whatever the Content Security Policy blocked. */
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  await page.goto(address);
  await page.waitForFunction(() => window.copulaDesk);

  const pane = page.getByRole("complementary", { name: "Task pane" });
  const nameBox = page.locator('[data-u-comp="defined-name"] input');

  async function select(address) {
    await nameBox.fill(address);
    await nameBox.press("Enter");
  }

  const values = (address) =>
    page.evaluate(
      (address) => window.univerAPI.getActiveWorkbook().getActiveSheet().getRange(address).getValues(),
      address,
    );

  return {
    page,
    pane,
    faults,
    select,
    values,
    value: async (address) => (await values(address))[0][0],

    async type(address, text) {
      await select(address);
      await page.keyboard.type(text);
      await page.keyboard.press("Enter");
    },

    /** Fills cells without the keyboard, as a paste does. */
    paste: (address, rows) =>
      page.evaluate(
        ([address, rows]) =>
          void window.univerAPI.getActiveWorkbook().getActiveSheet().getRange(address).setValues(rows),
        [address, rows],
      ),

    newSheet: (name) => page.evaluate((name) => void window.univerAPI.getActiveWorkbook().insertSheet(name), name),

    async view(name) {
      await pane.getByRole("tab", { name }).click();
      return pane.getByRole("tabpanel", { name });
    },
  };
}
