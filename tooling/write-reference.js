// npm run docs: writes docs/functions.md from the catalogue.
import { writeFileSync } from "node:fs";
import { loadSource, root } from "./load-source.js";

const { referencePage } = await loadSource("tooling/reference-page.js");
writeFileSync(`${root}docs/functions.md`, await referencePage());
