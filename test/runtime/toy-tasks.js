// Tasks that behave in known ways, for the main thread and for toy-worker.js.
import { existsSync, writeFileSync } from "node:fs";
import { threadId } from "node:worker_threads";
import { DeskError } from "../../src/engine/errors";

function spin(milliseconds) {
  const end = performance.now() + milliseconds;
  while (performance.now() < end);
}

/** How many steps each tag has taken on this thread. */
export const stepsTaken = new Map();

const BEHAVIOURS = {
  /** Takes `steps` steps of a millisecond. */
  *work({ steps, tag }) {
    for (let step = 1; step <= steps; step++) {
      spin(1);
      stepsTaken.set(tag, (stepsTaken.get(tag) ?? 0) + 1);
      yield step / steps;
    }
    return threadId;
  },
  count: ({ tag }) => stepsTaken.get(tag) ?? 0,
  /** The last value of each series, on the attempt that `dieOnce` survives. */
  lastValues({ tag, observations }) {
    BEHAVIOURS.dieOnce({ tag });
    return observations.series.map((values) => values.at(-1));
  },
  refuse: () => {
    throw new DeskError("quote: no correlation gives it.", "no-solution");
  },
  crash: () => null.spread,
  die: () => process.exit(1),
  /** `tag` is a file that marks the first attempt. */
  dieOnce({ tag }) {
    if (existsSync(tag)) return 42;
    writeFileSync(tag, "");
    process.exit(1);
  },
  hang: () => spin(Infinity),
};

export const TOY_TASK = {
  name: "toy",
  cost: (request) => request.cost,
  hasShortSteps: true,
  *steps(request) {
    const result = BEHAVIOURS[request.behaviour](request);
    return result.next ? yield* result : result;
  },
};
