// Keeps what a workbook loads small: rare functions and their tasks are fetched when they are first used.
import { DeskError } from "../engine/errors";
import type { Declaration } from "../functions/declaration";
import { EVERYDAY_FUNCTIONS } from "../functions/everyday";
import type { FunctionFinder } from "../functions/open-desk";
import type { Task } from "../runtime/task";

/** The build fills these in. */
declare const FUNCTION_NAMES: readonly string[];
// eslint-disable-next-line @typescript-eslint/no-unused-vars -- webpack reads it
declare let __webpack_chunk_load__: (chunk: string) => Promise<void>;
declare const __webpack_get_script_filename__: (chunk: string) => string;
declare function importScripts(address: string): void;

export const ALL_NAMES = FUNCTION_NAMES;

function notFetched(): never {
  throw new DeskError("This function's code could not be fetched. Check the connection, and reopen the workbook.");
}

export function everydayFunction(name: string): Declaration | undefined {
  return EVERYDAY_FUNCTIONS.find((declared) => declared.name === name);
}

export const findOnDemand: FunctionFinder = (name) =>
  everydayFunction(name) ??
  import(/* webpackChunkName: "catalogue" */ "../functions/desk").then(
    ({ findFunction }) => findFunction(name),
    notFetched,
  );

/** For a worker, which has no document to add a script to. */
export async function fetchAllTasks(): Promise<readonly Task<never, unknown>[]> {
  __webpack_chunk_load__ = async (chunk) => importScripts(__webpack_get_script_filename__(chunk));
  return (await import(/* webpackChunkName: "tasks" */ "../runtime/tasks").catch(notFetched)).TASKS;
}
