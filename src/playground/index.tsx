import { showPage } from "./views/page";
import { Playground } from "./workspace";

const grid = Object.assign(document.createElement("div"), { id: "spreadsheet" });
showPage(document.getElementById("root")!, new Playground(grid), grid);
