import "@univerjs/preset-sheets-core/lib/index.css";
import { loadKernels } from "../engine/kernels/load";
import "./sheet/univer.css";
import { showPage } from "./views/page";
import { Playground } from "./workspace";

// The first call would wait for them. It reports a failure too.
loadKernels().catch(() => {});

const grid = Object.assign(document.createElement("div"), { id: "spreadsheet" });
showPage(document.getElementById("root")!, new Playground(grid), grid);
