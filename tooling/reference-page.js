import { CATALOGUE } from "../src/functions/catalogue";
import { createDesk } from "../src/functions/desk";
import { exampleFormula } from "../src/functions/calls/example-formula";
import { signatureOf } from "../src/functions/signature";
import { formatNumber } from "../src/taskpane/parts/format";

const SHOWN_ROWS = 8;
/** Smaller than this is rounding error, which differs from one machine to the next. */
const NOISE = 1e-9;

const INTRODUCTION = `# Functions

<!-- Written by \`npm run docs\` from the functions' declarations. -->

Spreads and swap coupons are in basis points. Everything else is a fraction, so that Excel's 3% is 0.03, and text may carry a unit: \`5%\`, \`120bp\`. Times are in years. Values are the protection buyer's.

Every function takes \`options\` last: text such as \`"coupon=500; notional=1e7"\`, or two columns of keys and values. All but \`MARKET.FEED\` take [\`show=inputs\`](inputs.md#seeing-what-was-read), which spills how the arguments were understood. The examples write their ranges as array constants, so that each can be pasted into a cell.`;

const row = (cells) => `| ${cells.map((cell) => String(cell).replaceAll("|", "\\|")).join(" | ")} |`;
const table = (header, rows) => [row(header), row(header.map(() => "---")), ...rows.map(row)].join("\n");
const fenced = (text) => `\`\`\`text\n${text}\n\`\`\``;
const linkTo = ({ name }) => `[\`${name}\`](#${name.toLowerCase().replaceAll(".", "")})`;

function shown(cell) {
  if (typeof cell === "number") return formatNumber(Math.abs(cell) < NOISE ? 0 : cell);
  return typeof cell === "boolean" ? String(cell).toUpperCase() : cell;
}

function aligned(spill) {
  const rows = spill.slice(0, SHOWN_ROWS).map((cells) => cells.map(shown));
  const widths = rows[0].map((_, column) => Math.max(...rows.map((cells) => cells[column].length)));
  const lines = rows.map((cells) =>
    cells
      .map((cell, column) => cell.padEnd(widths[column]))
      .join("  ")
      .trimEnd(),
  );
  return [...lines, ...(spill.length > SHOWN_ROWS ? [`… ${spill.length} rows in all`] : [])].join("\n");
}

async function section(declared, desk) {
  const { name, summary, parameters, options, example } = declared;
  const argumentRows = parameters.map((parameter) => [`\`${parameter.name}\``, parameter.help]);
  return [
    `## ${name}`,
    `\`${signatureOf(declared)}\``,
    summary,
    table(["Argument", "Meaning"], argumentRows),
    ...(options.length > 0 ? [`[Options](#options): ${options.map(({ key }) => `\`${key}\``).join(", ")}.`] : []),
    fenced(`${exampleFormula(declared)}\n\n${aligned(await desk.call(name, ...example))}`),
  ].join("\n\n");
}

/** A row for each meaning of a key. Where it has several, each names its functions. */
function optionRows() {
  const uses = CATALOGUE.flatMap(({ name, options }) => options.map(({ key, help }) => ({ name, key, help })));
  return [...new Set(uses.map(({ key }) => key))].sort().flatMap((key) => {
    const ofKey = uses.filter((use) => use.key === key);
    const meanings = [...new Set(ofKey.map(({ help }) => help))];
    const users = (meaning) => ofKey.flatMap(({ name, help }) => (help === meaning ? `\`${name}\`` : [])).join(", ");
    return meanings.map((meaning) => [
      `\`${key}\``,
      meanings.length > 1 ? `In ${users(meaning)}: ${meaning}` : meaning,
    ]);
  });
}

/** The text of docs/functions.md, with the result of running each example. */
export async function referencePage() {
  const desk = createDesk();
  const sections = await Promise.all(CATALOGUE.map((declared) => section(declared, desk)));
  const contents = CATALOGUE.map((declared) => [linkTo(declared), declared.summary]);
  const options = `## Options\n\n${table(["Key", "Meaning"], optionRows())}`;
  return `${[INTRODUCTION, table(["Function", "Returns"], contents), ...sections, options].join("\n\n")}\n`;
}
