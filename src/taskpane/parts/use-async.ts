import { type DependencyList, useEffect, useState } from "react";
import { messageOf } from "../call-log";

export interface Async<Value> {
  /** While busy, that of the run before, so that nothing flickers. It is for showing, never for acting on. */
  readonly value?: Value;
  /** The value for the present inputs alone. */
  readonly current?: Value;
  readonly error?: string;
  readonly isBusy: boolean;
}

/** The result of `work`, run again whenever `inputs` change. A run that is overtaken is aborted. */
export function useAsync<Value>(work: (signal: AbortSignal) => Promise<Value>, inputs: DependencyList): Async<Value> {
  const [ended, setEnded] = useState<{ inputs: DependencyList; value?: Value; error?: string }>();
  useEffect(() => {
    const interest = new AbortController();
    const settle = (outcome: { value: Value } | { error: string }): void => {
      if (!interest.signal.aborted) setEnded({ inputs, ...outcome });
    };
    work(interest.signal).then(
      (value) => settle({ value }),
      (error: unknown) => settle({ error: messageOf(error) }),
    );
    return () => interest.abort();
  }, inputs);
  if (!ended?.inputs.every((input, place) => Object.is(input, inputs[place])))
    return { isBusy: true, value: ended?.value };
  return { isBusy: false, value: ended.value, current: ended.value, error: ended.error };
}
