/**
 * Runs in the page, before Office.js: the `window.external` of Excel for Windows.
 * It hands each batch to `window.toExcel`, and `window.fromExcel` takes events and messages back.
 */
export function installBridge({ sets, isPaneOpen, background, platform }) {
  const [EXECUTE_BATCH, SELECTION_EVENT, MESSAGE_EVENT] = [93, 2, 33];
  const [HIDDEN, SHOWN] = [1, 2];
  const native = (...items) => ({ toArray: () => items, dimensions: () => 1 });
  const handlers = {};
  const refuse = (what) => {
    throw new Error(`The stand-in for Excel does not model ${what}.`);
  };
  const context = {
    GetAppType: () => 1,
    GetAppVersionMajor: () => 16,
    GetAppVersionMinor: () => 1,
    GetAppUILocale: () => "en-US",
    GetAppDataLocale: () => "en-US",
    GetDocUrl: () => "",
    GetSolutionRef: () => 1,
    GetAppCapabilities: () => 0,
    GetActivationMode: () => 2,
    GetControlIntegrationLevel: () => 0,
    GetInitialDisplayMode: () => (isPaneOpen ? SHOWN : HIDDEN),
    GetHostFullVersion: () => "16.0.18000.20000",
    GetSettings: () => ({ Read() {}, Write: () => refuse("settings") }),
    GetSupportedMatrix: () => JSON.stringify(sets),
    GetOfficeThemeInfo: () => JSON.stringify({ bodyBackgroundColor: background }),
  };
  window.external = {
    GetHostInfo: () => "Excel$Win32$16.01$en-US$$$disableLogging$3",
    GetContext() {
      // The library for the web talks to another window, so only the name of that platform is taken on.
      const host = window.OfficeExt?.HostName?.Host.getInstance();
      if (platform && host) host.getPlatform = () => platform;
      return context;
    },
    Execute(method, [request], done) {
      if (method !== EXECUTE_BATCH) refuse(`the method ${method}`);
      window.toExcel(request[4]).then((body) => done(native(0, native(200, native(), body))));
    },
    RegisterEvent(event, _target, handler, done) {
      if (event !== SELECTION_EVENT && event !== MESSAGE_EVENT) refuse(`the event ${event}`);
      handlers[event] = handler;
      setTimeout(() => done(native(0)));
    },
    UnregisterEvent(event, _target, done) {
      delete handlers[event];
      setTimeout(() => done(native(0)));
    },
  };
  window.fromExcel = {
    selected: () => handlers[SELECTION_EVENT]?.(SELECTION_EVENT, native()),
    messages: (json) =>
      handlers[MESSAGE_EVENT]?.(MESSAGE_EVENT, native(...JSON.parse(json).map((one) => native(...one)))),
  };
}
