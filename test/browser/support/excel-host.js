import { createRequire } from "node:module";
import { basename } from "node:path";

const RUNTIME = createRequire(import.meta.url).resolve("@microsoft/office-js/dist/custom-functions-runtime.js");

/** Runs in the page: Excel's end of the bridge that Microsoft's runtime talks to. */
function installBridge() {
  const [REQUEST, RESPONSE, MESSAGE] = [1, 2, 3];
  const ERRORS = { 1: "#N/A", 7: "#VALUE!" };
  const toRuntime = (message) => window._richApiNativeBridge.onMessageFromHost(JSON.stringify(message));
  window.results = {};
  window.tellRuntime = (messageType, message) =>
    toRuntime({ type: MESSAGE, message: { entries: [{ messageCategory: 1, messageType, message }] } });
  window._richApiNativeBridge = {
    sendMessageToHost(text) {
      const { id, type, message } = JSON.parse(text);
      if (type !== REQUEST) return;
      const body = typeof message.body === "string" ? JSON.parse(message.body) : message.body;
      for (const { Name, ArgumentInfo } of body.Actions) {
        if (Name !== "SetInvocationArrayResults") continue;
        for (const [id, succeeded, value, code] of ArgumentInfo.Arguments[0]) {
          // A streaming function's error travels as a value.
          if (value?.type === "Error") window.results[id] = { error: value.code, message: value.message };
          else window.results[id] = succeeded ? { value } : { error: ERRORS[code], message: value };
        }
      }
      const reply = { statusCode: 200, headers: {}, body: { Results: [] } };
      setTimeout(() => toRuntime({ id, type: RESPONSE, message: reply }));
    },
  };
}

/** Runs in the page. Workers are told of each slice of work, so the count stands still only when they are idle. */
function countMessagesToWorkers() {
  const { postMessage } = Worker.prototype;
  window.messagesToWorkers = 0;
  Worker.prototype.postMessage = function (...message) {
    window.messagesToWorkers++;
    postMessage.apply(this, message);
  };
}

/** The add-in's page under Microsoft's own custom functions runtime, called as Excel calls it. */
export async function openUnderRuntime(browser, address) {
  const [INVOKE, CANCEL] = [1000, 1001];
  const [CANCELABLE, STREAMING, ALLOWS_ERRORS] = [1, 2, 4];
  const page = await browser.newPage();
  await page.route("**/*", async (route) => {
    const url = route.request().url();
    if (url.endsWith("/taskpane.html")) {
      const html = await (await fetch(url)).text();
      return route.fulfill({ contentType: "text/html", body: html.replace("office.js", basename(RUNTIME)) });
    }
    if (url.startsWith(address)) return route.continue();
    return url.endsWith(basename(RUNTIME)) ? route.fulfill({ path: RUNTIME }) : route.abort();
  });
  await page.addInitScript(installBridge);
  await page.addInitScript(countMessagesToWorkers);
  await page.goto(`${address}taskpane.html`);

  let lastId = 0;
  const tell = (type, message) =>
    page.evaluate(([type, message]) => window.tellRuntime(type, message), [type, message]);
  return {
    page,
    /** Excel passes each argument as a matrix, and null for one that is left out. Resolves to the call's id. */
    async start({ id, parameters, options }, args) {
      const matrix = (value) => (value === undefined ? null : Array.isArray(value) ? value : [[value]]);
      const invocationId = ++lastId;
      await tell(INVOKE, {
        invocationId,
        functionName: id,
        parameterValues: parameters.map((_, position) => matrix(args[position])),
        address: `Sheet1!A${invocationId}`,
        flags: (options.stream ? STREAMING : CANCELABLE) | ALLOWS_ERRORS,
      });
      return invocationId;
    },
    messagesToWorkers: () => page.evaluate(() => window.messagesToWorkers),
    cancel: (invocationId) => tell(CANCEL, { invocationId }),
    result: async (id) => (await page.waitForFunction((id) => window.results[id], id, { timeout: 90_000 })).jsonValue(),
  };
}

/** Runs in the page: as much of Office.js as the pane needs to open, in Excel's black theme and out of sight. */
function standInForOffice() {
  Object.defineProperty(document, "visibilityState", { value: "hidden" });
  window.CustomFunctions = { associate() {} };
  window.Excel = { run: () => new Promise(() => {}) };
  window.Office = {
    onReady: (callback) => callback(),
    context: { officeTheme: { bodyBackgroundColor: "#262626" } },
    VisibilityMode: { taskpane: "Taskpane" },
    addin: {
      onVisibilityModeChanged: (handler) => (window.showTaskpane = () => handler({ visibilityMode: "Taskpane" })),
    },
  };
}

/** The add-in's page as a workbook loads it, with the files that it has asked the site for. */
export async function openHiddenPane(browser, address) {
  const page = await (await browser.newContext({ viewport: { width: 320, height: 700 } })).newPage();
  const requested = [];
  await page.route("**/*", (route) => {
    const url = new URL(route.request().url());
    if (!url.href.startsWith(address))
      return route.fulfill({ contentType: "text/javascript", body: `(${standInForOffice})()` });
    requested.push(url.pathname);
    return route.continue();
  });
  await page.goto(`${address}taskpane.html`);
  return { page, requested, show: () => page.evaluate(() => window.showTaskpane()) };
}
