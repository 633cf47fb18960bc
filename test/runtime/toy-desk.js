import { setTimeout as sleep } from "node:timers/promises";
import { createDesk } from "../../src/functions/desk";
import { TOY_TASK } from "./toy-tasks";

/** Steps that would take an hour. */
export const ENDLESS = 3_600_000;

/** A desk with one function, TOY.RUN, which `evaluate` computes. */
export function deskOf(evaluate, threads) {
  const declared = { name: "TOY.RUN", parameters: [{ name: "input" }], options: [], evaluate };
  return createDesk(threads, [declared]);
}

/** A desk whose `run` submits `copies` of a toy task as one job, and gives the result of the first. */
export function toyDesk(threads) {
  const desk = deskOf(async ([[[text]]], options, job) => {
    const { copies = 1, ...request } = JSON.parse(text);
    const results = Array.from({ length: copies }, () => job.run(TOY_TASK, request));
    for (const result of results) await result;
    return [[await results[0]]];
  }, threads);
  const run = async (request, caller) => {
    const text = JSON.stringify({ behaviour: "work", steps: 1, cost: 25, ...request });
    return (await desk.evaluate("TOY.RUN", [text], caller))[0][0];
  };
  return { jobs: desk.jobs, run };
}

/** Starts a job that does not end by itself. `stop` gives it up, and `outcome` is then its error. */
export function startEndless(desk, request = {}, cell = undefined) {
  const controller = new AbortController();
  const outcome = desk
    .run({ steps: ENDLESS, cost: ENDLESS, ...request }, { signal: controller.signal, cell })
    .catch((error) => error);
  return { outcome, stop: () => controller.abort() };
}

export async function until(condition) {
  while (!condition()) await sleep(2);
}
