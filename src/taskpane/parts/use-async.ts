import { type DependencyList, useEffect, useState } from "react";
import { messageOf } from "../call-log";

export interface Async<Value> {
  /** While busy, that of the run before, so that nothing flickers. */
  readonly value?: Value;
  readonly error?: string;
  readonly isBusy: boolean;
}

/** The result of `work`, run again whenever `inputs` change. A run that is overtaken is aborted. */
export function useAsync<Value>(work: (signal: AbortSignal) => Promise<Value>, inputs: DependencyList): Async<Value> {
  const [state, setState] = useState<Async<Value>>({ isBusy: true });
  useEffect(() => {
    const interest = new AbortController();
    const settle = (next: Async<Value>): void => {
      if (!interest.signal.aborted) setState(next);
    };
    setState(({ value }) => ({ value, isBusy: true }));
    work(interest.signal).then(
      (value) => settle({ value, isBusy: false }),
      (error: unknown) => settle({ error: messageOf(error), isBusy: false }),
    );
    return () => interest.abort();
  }, inputs);
  return state;
}
