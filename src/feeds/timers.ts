/** Calls back after so many milliseconds. Returns the function that calls it off. */
export type After = (ms: number, callback: () => void) => () => void;

export const ownTimers: After = (ms, callback) => {
  const timer = setTimeout(callback, ms);
  return () => clearTimeout(timer);
};

/** Without `ms`, it calls the timer off. */
interface Order {
  readonly id: number;
  readonly ms?: number;
}

/**
 * A hidden page's timers fire once a second, or once a minute, and Excel hides the add-in's page with its pane.
 * A worker's keep time. Each timer is set on both, so that it still fires where no worker can start.
 * `startWorker` must start a script that calls `serveTimers`.
 */
export function workerTimers(startWorker: () => Worker): After {
  const due = new Map<number, () => void>();
  let worker: Worker | null | undefined;
  let lastId = 0;

  function order(message: Order): void {
    try {
      if (worker === undefined) {
        worker = startWorker();
        worker.onmessage = ({ data }: MessageEvent<number>) => due.get(data)?.();
      }
      worker?.postMessage(message);
    } catch {
      worker = null;
    }
  }

  return (ms, callback) => {
    const id = ++lastId;
    const callOff = (): void => {
      callOffOwn();
      if (due.delete(id)) order({ id });
    };
    const fire = (): void => {
      callOff();
      callback();
    };
    const callOffOwn = ownTimers(ms, fire);
    due.set(id, fire);
    order({ id, ms });
    return callOff;
  };
}

/** The worker's side of `workerTimers`. */
export function serveTimers(): void {
  const timers = new Map<number, () => void>();
  addEventListener("message", ({ data: { id, ms } }: MessageEvent<Order>) => {
    timers.get(id)?.();
    timers.delete(id);
    if (ms === undefined) return;
    const callOff = ownTimers(ms, () => postMessage(id));
    timers.set(id, callOff);
  });
}
