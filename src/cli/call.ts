import { readCsv, typedCell } from "../cells/files/read-csv";
import { writeCsv } from "../cells/files/write-csv";
import { DeskError } from "../engine/errors";
import { nodeNetwork } from "../feeds/node-network";
import { CATALOGUE } from "../functions/catalogue";
import { createDesk, findFunction } from "../functions/desk";
import { asConverted } from "../functions/calls/large-arguments";
import { nodeThreads } from "../runtime/node-threads";
import { showProgress } from "./progress";
import { type FileSettings, readFileArgument } from "./read-file";
import { functionUsage, usage, UsageError } from "./usage";

const ARRAY = /^\{(.*)\}$/s;

interface Flags {
  readonly words: string[];
  readonly encoding?: string;
  readonly origins: string[];
  readonly wantsHelp: boolean;
}

/** By hand, because `parseArgs` takes a negative number for a flag. */
function splitFlags(args: readonly string[]): Flags {
  const origins: string[] = [];
  const words: string[] = [];
  let encoding: string | undefined;
  let wantsHelp = false;
  for (const rest = [...args]; rest.length > 0;) {
    const word = rest.shift()!;
    if (word === "--") words.push(...rest.splice(0));
    else if (word === "--help" || word === "-h") wantsHelp = true;
    else if (/^--(encoding|allow-origin)=/.test(word)) rest.unshift(...word.split("=", 2));
    else if (word === "--encoding") encoding = rest.shift() ?? "";
    else if (word === "--allow-origin") origins.push(rest.shift() ?? "");
    else if (!word.startsWith("--")) words.push(word);
    else throw new UsageError(`There is no flag ${word}. A function's options are its last argument: 'key=value'.`);
  }
  if (encoding === "") throw new UsageError("--encoding needs a name, such as windows-1250.");
  if (origins.includes("")) throw new UsageError("--allow-origin needs an origin, such as https://quotes.example.com.");
  return { words, encoding, origins, wantsHelp };
}

async function readArgument(word: string, settings: FileSettings): Promise<unknown> {
  if (word.startsWith("@")) return asConverted(await readFileArgument(word.slice(1), settings));
  const array = ARRAY.exec(word)?.[1];
  if (array === undefined) return typedCell(word);
  try {
    return readCsv(`sep=,\n${array.replace(/("[^"]*")|;\s*/g, (_, quoted) => quoted ?? "\n")}`);
  } catch (error) {
    if (!(error instanceof DeskError)) throw error;
    throw new DeskError(`${word} is not an array. Write rows of equal length, such as {Name,Spread;Alpha,80}.`);
  }
}

/** `copula-desk call`. Returns what to print. */
export async function callCommand(args: readonly string[]): Promise<string> {
  const { words, encoding, origins, wantsHelp } = splitFlags(args);
  const [name, ...written] = words;
  if (wantsHelp) return name === undefined ? usage() : functionUsage(findFunction(name));
  if (name === undefined) throw new UsageError("Name the function to call, such as BASKET.SPREAD.");
  const declared = findFunction(name);

  const values: unknown[] = [];
  for (const word of written) values.push(await readArgument(word, { encoding, warn: console.error }));

  const network = nodeNetwork((origin) => `If you trust it, add --allow-origin ${origin}`);
  for (const origin of origins) network.origins.allow(origin);
  const desk = createDesk(nodeThreads(), CATALOGUE, network);
  const hideProgress = showProgress(desk.jobs, process.stderr);
  try {
    return writeCsv(await desk.evaluate(declared.name, values));
  } finally {
    hideProgress();
  }
}
