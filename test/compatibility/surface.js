// What workbooks, scripts and installed manifests rely on, found by asking the product.
import { readFileSync } from "node:fs";
import { usage } from "../../src/cli/usage";
import { CATALOGUE } from "../../src/functions/catalogue";
import { functionId, signatureOf } from "../../src/functions/signature";
import * as library from "../../src/index";
import { call } from "../support/call.js";

/** Beside `show=` and `by=`, what chooses another layout: options, and before them another last argument. */
const OTHER_LAYOUTS = {
  "COPULA.FIT": [
    ["t", "structure=full"],
    ["t", "structure=factor"],
    ["method=ifm; show=margins"],
    ["method=ifm; margins=t; show=margins"],
    ["method=ifm; margins=stable; show=margins"],
  ],
  "COPULA.GOF": [["window=11"]],
  "COPULA.NEAREST": [["factors=1"], ["factors=2"]],
};
const CHOOSES_LAYOUT = ["show", "by"];

const matches = (text, pattern) => [...new Set([...text.matchAll(pattern)].map((match) => match[1]))];
const listAfter = (opening, message) => new RegExp(`${opening} (.*)\\.$`).exec(message)?.[1].split(", ");
const isText = (cell) => typeof cell === "string" && cell !== "";

/** The words that an option takes, which it lists when it refuses another. */
function wordsOf(option) {
  try {
    option.read("?", "");
    return [];
  } catch (error) {
    return listAfter("Write one of", error.message) ?? [];
  }
}

/** The size, the headers of a table, and the keys of a list. */
function describeSpill(spill) {
  const size = `${spill.length} × ${spill[0].length}`;
  const keys = spill.map(([key]) => key);
  const isCopulaList = keys[0] === "Family" && keys[1] === "survival";
  if (!isCopulaList && spill[0].every(isText)) return `${size}, headers ${spill[0].join(", ")}`;
  return isText(keys[0]) ? `${size}, keys ${keys.join(", ")}` : size;
}

async function layoutsOf({ name, parameters, options }, example) {
  const usual = parameters.map((_, position) => example[position]);
  const choices = options
    .filter(({ key }) => CHOOSES_LAYOUT.includes(key))
    .flatMap((option) => wordsOf(option).map((word) => [`${option.key}=${word}`]));
  const layouts = {};
  for (const choice of [[""], ...choices, ...(OTHER_LAYOUTS[name] ?? [])]) {
    const args = choice.length > 1 ? usual.with(-1, choice[0]) : usual;
    const callWith = (more) => call(name, ...args, [example[parameters.length], choice.at(-1), more].join(";"));
    // A layout that is on record and no longer works is then reported as missing.
    const spill = await callWith().catch(() => undefined);
    if (!spill) continue;
    const columns = await callWith("columns=?").catch(({ message }) => listAfter("The columns are", message));
    layouts[choice.join(", ") || "default"] = { spill: describeSpill(spill), columns };
  }
  return layouts;
}

/** A function is tried on the call that was recorded for it, which stands for a formula in a saved workbook. */
async function describeFunction(declared, recorded) {
  const example = recorded?.example ?? JSON.stringify(declared.example);
  return {
    signature: signatureOf(declared),
    options: declared.options.map(({ key }) => key),
    words: declared.options.flatMap((option) => wordsOf(option).map((word) => `${option.key}=${word}`)),
    example,
    layouts: await layoutsOf(declared, JSON.parse(example)),
  };
}

/** In the form of record.json: text must stay as it is, while lists and objects may gain entries. */
export async function describeSurface(record) {
  const read = (path) => readFileSync(new URL(`../../${path}`, import.meta.url), "utf8");
  const { name, exports, bin } = JSON.parse(read("package.json"));
  const manifest = read("manifest.xml");
  const functions = {};
  for (const declared of CATALOGUE) {
    functions[functionId(declared)] = await describeFunction(declared, record.functions?.[functionId(declared)]);
  }
  const surface = {
    library: { name, entries: Object.keys(exports), exports: Object.keys(library) },
    command: {
      names: Object.keys(bin),
      verbs: matches(usage(), /^ +copula-desk (\w+)/gm),
      flags: matches(usage(), /(--[a-z-]+)/g),
    },
    addIn: { id: matches(manifest, /<Id>(.*)<\/Id>/g)[0] },
    routes: ["/", "/manifest.xml", ...matches(manifest, /localhost:3000(\/[^"]+)/g)],
    functions,
  };
  return JSON.parse(JSON.stringify(surface));
}
