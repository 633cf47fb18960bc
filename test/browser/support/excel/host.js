import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { localAddress } from "./address.js";
import { batchRunner } from "./batches.js";
import { installBridge } from "./bridge.js";
import { CustomFunctions } from "./custom-functions.js";
import { SHEET_EVENTS, workbookObject } from "./object-model.js";
import { ExcelError } from "./refusals.js";
import { Workbook } from "./workbook.js";

const LIBRARY = dirname(createRequire(import.meta.url).resolve("@microsoft/office-js/dist/office.js"));
const LIBRARY_ADDRESS =
  /^https:\/\/(?:appsforoffice\.microsoft\.com\/lib\/[\d.]+\/hosted|officeapis\.public\.onecdn\.static\.microsoft\/[\d.]+)\/([\w./-]+)/;
const SETS = { ExcelApi: "1.20", SharedRuntime: "1.1", CustomFunctions: "1.9", CustomFunctionsRuntime: "1.5" };
const [EVENT, VISIBILITY_CHANGED] = [65536, 65539];
const MOST_BYTES_ON_THE_WEB = 5_000_000;

/** Serves Microsoft's addresses from the package, and lets nothing else leave the machine. */
function serveLibrary(context) {
  return context.route(
    ({ hostname }) => hostname !== "localhost" && hostname !== "127.0.0.1",
    (route) => {
      const [, path] = LIBRARY_ADDRESS.exec(route.request().url()) ?? [];
      if (!path) return route.abort();
      return route.fulfill({
        path: join(LIBRARY, path.toLowerCase()),
        headers: { "Access-Control-Allow-Origin": "*" },
      });
    },
  );
}

/** Excel's native side for `page`, which has yet to load. `settings` are those of `openExcel`. */
export async function attachHost(page, settings) {
  const { metadata, blank = 0, dateSystem = 1900, features = [], isPaneOpen = false, isWeb = false } = settings;
  let setReady;
  const ready = new Promise((resolve) => (setReady = resolve));
  let setListening;
  /** The library marks the registering of a handler with a trace, and the add-in's first is for the pane. */
  const listening = new Promise((resolve) => (setListening = resolve));
  const host = { ready, faults: [], batches: [], resultBatches: [] };

  let delivered = ready;
  const deliver = (script, argument) => {
    const report = (error) => page.isClosed() || host.faults.push(error.message);
    delivered = delivered.then(() => page.evaluate(script, argument)).catch(report);
  };
  let queued = [];
  function send(category, type, target, message) {
    if (queued.push([category, type, target, JSON.stringify(message)]) > 1) return;
    // What a batch sets off must reach the page after the reply to that batch.
    setImmediate(() => {
      deliver((json) => window.fromExcel.messages(json), JSON.stringify(queued));
      queued = [];
    });
  }
  host.showPane = (isOpen) =>
    void listening.then(() => send(EVENT, VISIBILITY_CHANGED, "", { visibility: isOpen ? "Visible" : "Hidden" }));

  const functions = (host.functions = new CustomFunctions(metadata, blank, send));
  const book = (host.book = new Workbook(functions, dateSystem));
  const registered = new Set();
  const announce = (type, sheet, details) =>
    registered.has(type) && send(EVENT, type, "Workbook", { worksheetId: sheet.id, source: "Local", ...details });
  book.on("selected", () => deliver(() => window.fromExcel.selected()));
  book.on("activated", (sheet) => announce(SHEET_EVENTS.Activated, sheet));
  book.on("added", (sheet) => announce(SHEET_EVENTS.Added, sheet));
  book.on("deleted", (sheet) => announce(SHEET_EVENTS.Deleted, sheet));
  book.on("changed", (area, changeType) =>
    announce(SHEET_EVENTS.DataChanged, area.sheet, { address: localAddress(area), changeType }),
  );

  let bytes;
  const runBatch = batchRunner(workbookObject(book, registered), {
    AddinInternalService: { NotifyActionHandlerReady() {} },
    AppRuntimeService: {},
    CustomFunctions: {
      _GetEnabledFeatures: () => features,
      _SetOsfControlContainerReadyForCustomFunctions: () => void setReady(),
      SetInvocationArrayResults(results) {
        host.resultBatches.push({ time: performance.now(), bytes, ids: results.map(([id]) => id) });
        if (!isWeb || bytes <= MOST_BYTES_ON_THE_WEB) functions.receive(results);
        for (const sheet of book.sheets) announce(SHEET_EVENTS.Calculated, sheet);
      },
    },
  });
  await page.exposeFunction("toExcel", (text) => {
    const batch = JSON.parse(text);
    bytes = Buffer.byteLength(text);
    host.batches.push([...batch.Actions, ...Object.values(batch.ObjectPaths)].flatMap(({ Name }) => Name || []));
    const { body, error } = runBatch(batch);
    if (error && !(error instanceof ExcelError)) host.faults.push(error.message);
    if (body.TraceIds.length > 0) setListening();
    book.calculate();
    return JSON.stringify(body);
  });
  await page.addInitScript(installBridge, {
    sets: { ...SETS, ...settings.sets },
    isPaneOpen,
    background: settings.isDark ? 0x262626 : 0xffffff,
    platform: isWeb ? "OfficeOnline" : undefined,
  });
  await serveLibrary(page.context());
  return host;
}
