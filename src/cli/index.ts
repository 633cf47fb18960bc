// The entry of the `copula-desk` command.
import packageJson from "../../package.json";
import { DeskError } from "../engine/errors";
import { callCommand } from "./call";
import { serve } from "./serve";
import { usage, UsageError } from "./usage";

const EXIT_CODES = { "bad-input": 1, usage: 2, "no-solution": 3, internal: 70 };

const isHelp = (word: string): boolean => word === "--help" || word === "-h";

async function run([command, ...args]: string[]): Promise<void> {
  if (command === "call") process.stdout.write(await callCommand(args));
  else if (command === undefined || command === "help" || [command, ...args].some(isHelp))
    process.stdout.write(usage());
  else if (command === "serve") await serve(args);
  else if (command === "--version" || command === "-v") console.log(packageJson.version);
  else throw new UsageError(`There is no command "${command}". Write call or serve.`);
}

/** Prints a failure, and returns its exit code. */
function report(error: NodeJS.ErrnoException): number {
  if (error instanceof DeskError) {
    console.error(error.message);
    return EXIT_CODES[error.kind];
  }
  if (error instanceof UsageError || error.code?.startsWith("ERR_PARSE_ARGS")) {
    console.error(`${error.message}\nSee copula-desk --help.`);
    return EXIT_CODES.usage;
  }
  console.error(error);
  return EXIT_CODES.internal;
}

// A reader such as `head` may leave before the end.
process.stdout.on("error", (error: NodeJS.ErrnoException) => process.exit(error.code === "EPIPE" ? 0 : report(error)));

run(process.argv.slice(2)).catch((error) => {
  process.exitCode = report(error);
});
