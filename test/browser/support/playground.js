const VIEWPORT = { width: 1360, height: 800 };

/** The playground in a page of its own, with what a user does to it. */
export async function openPlayground(browser, address, settings = {}) {
  return openTab(await browser.newContext({ viewport: VIEWPORT, reducedMotion: "reduce", ...settings }), address);
}

/** Tabs of one context share its storage. */
export async function openTab(context, address) {
  const page = await context.newPage();
  page.setDefaultTimeout(30_000);
  /** Uncaught errors, and whatever the Content Security Policy blocked. */
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  await page.goto(address);
  const ready = () => page.waitForFunction(() => window.copulaDesk && document.querySelector("[role=tablist]"));
  await ready();

  const pane = page.getByRole("complementary", { name: "Task pane" });
  const nameBox = page.locator('[data-u-comp="defined-name"] input');

  async function select(address) {
    const [cells, sheet] = address.split("!").reverse();
    if (sheet)
      await page.evaluate((name) => void window.univerAPI.getActiveWorkbook().getSheetByName(name).activate(), sheet);
    await nameBox.fill(cells);
    await nameBox.press("Enter");
  }

  /** Calls a method of a range on the active sheet. */
  const onRange = (address, method, ...args) =>
    page.evaluate(
      ([address, method, args]) => {
        const range = window.univerAPI.getActiveWorkbook().getActiveSheet().getRange(address);
        const result = range[method](...args);
        return Array.isArray(result) ? result : undefined;
      },
      [address, method, args],
    );
  const values = (address) => onRange(address, "getValues");

  return {
    page,
    pane,
    faults,
    select,
    values,
    formulas: (address) => onRange(address, "getFormulas"),
    shown: (address) => onRange(address, "getDisplayValues"),
    value: async (address) => (await values(address))[0][0],
    /** As it is held. `value` has been through Univer's rounding for display. */
    rawValue: async (address) => (await onRange(address, "getRawValues"))[0][0],

    async type(address, text) {
      await select(address);
      await page.keyboard.type(text);
      await page.keyboard.press("Enter");
    },

    /** Fills cells without the keyboard, as a paste does. */
    paste: (address, rows) => onRange(address, "setValues", rows),

    /** Pastes by the keyboard, through the browser's clipboard. */
    async pasteText(address, text, html) {
      await context.grantPermissions(["clipboard-read", "clipboard-write"]);
      await select(address);
      await page.evaluate((forms) => navigator.clipboard.write([new ClipboardItem(forms)]), {
        "text/plain": text,
        ...(html && { "text/html": html }),
      });
      await page.keyboard.press("ControlOrMeta+v");
    },

    async drop(name, bytes) {
      const dataTransfer = await page.evaluateHandle(
        ([name, bytes]) => {
          const transfer = new DataTransfer();
          transfer.items.add(new File([new Uint8Array(bytes)], name));
          return transfer;
        },
        [name, [...Buffer.from(bytes)]],
      );
      await page.dispatchEvent("#spreadsheet", "drop", { dataTransfer });
    },

    async reload() {
      await page.reload();
      await ready();
    },

    press: (name) => page.getByRole("button", { name, exact: true }).click(),
    name: () => page.getByRole("textbox", { name: "Workbook's name" }).inputValue(),
    saving: () => page.getByRole("note", { name: "Saving" }).innerText(),
    notices: async () => (await page.getByLabel("Notice").allInnerTexts()).join("\n"),
    error: () => page.getByRole("status", { name: "Error in a cell" }).innerText(),

    newSheet: (name) => page.evaluate((name) => void window.univerAPI.getActiveWorkbook().insertSheet(name), name),

    async view(name) {
      await pane.getByRole("tab", { name }).click();
      return pane.getByRole("tabpanel", { name });
    },
  };
}
