// The entry of the `copula-desk` command.
import packageJson from "../../package.json";
import { DeskError } from "../engine/errors";
import { callCommand } from "./call";
import { OutputError, print } from "./output";
import { serve } from "./serve";
import { usage, UsageError } from "./usage";

const EXIT_CODES = { "bad-input": 1, usage: 2, "no-solution": 3, internal: 70, output: 74 };

const isHelp = (word: string): boolean => word === "--help" || word === "-h";

async function run([command, ...args]: string[]): Promise<void> {
  if (command === "call") await print(await callCommand(args));
  else if (command === undefined || command === "help" || [command, ...args].some(isHelp)) await print(usage());
  else if (command === "serve") await serve(args);
  else if (command === "recalc") {
    const { recalcCommand } = await import(/* webpackChunkName: "recalc" */ "./recalc");
    if (!(await recalcCommand(args))) process.exitCode = EXIT_CODES["bad-input"];
  } else if (command === "--version" || command === "-v") console.log(packageJson.version);
  else throw new UsageError(`There is no command "${command}". Write call, recalc or serve.`);
}

/** Prints a failure, and returns its exit code. */
function report(error: NodeJS.ErrnoException): number {
  if (error instanceof DeskError) {
    console.error(error.message);
    return EXIT_CODES[error.kind];
  }
  if (error instanceof OutputError) {
    console.error(error.message);
    return EXIT_CODES.output;
  }
  if (error instanceof UsageError || error.code?.startsWith("ERR_PARSE_ARGS")) {
    console.error(`${error.message}\nSee copula-desk --help.`);
    return EXIT_CODES.usage;
  }
  console.error(error);
  return EXIT_CODES.internal;
}

run(process.argv.slice(2)).catch((error) => {
  process.exitCode = report(error);
});
