// What every workbook loads. The pane is a bundle of its own, fetched when it first opens.
import { createCallLog } from "../taskpane/call-log";
import { createSiteDesk, siteScript } from "../taskpane/site-desk";
import { registerFunctions } from "./register";
import { whenPaneOpens } from "./visibility";

const desk = createSiteDesk();
const calls = createCallLog(desk);
registerFunctions(calls);

whenPaneOpens(async (root) => {
  try {
    const { showPane }: typeof import("./pane") = await import(/* webpackIgnore: true */ siteScript("pane.js"));
    showPane(root, desk, calls);
  } catch (error) {
    root.textContent = "The pane could not be loaded. The functions still work. Reopen the workbook to try again.";
    throw error;
  }
});
