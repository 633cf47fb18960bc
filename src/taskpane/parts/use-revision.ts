import { useEffect, useState } from "react";

interface Source {
  subscribe(listener: () => void): () => void;
}

/** A number that grows when any source changes, at most once an interval however fast quotes arrive. */
export function useRevision(intervalMs: number, ...sources: Source[]): number {
  const [revision, setRevision] = useState(0);
  useEffect(() => {
    let timer: ReturnType<typeof setTimeout> | undefined;
    const schedule = (): void => {
      timer ??= setTimeout(() => {
        timer = undefined;
        setRevision((last) => last + 1);
      }, intervalMs);
    };
    const subscriptions = sources.map((source) => source.subscribe(schedule));
    return () => {
      clearTimeout(timer);
      subscriptions.forEach((unsubscribe) => unsubscribe());
    };
  }, [intervalMs, ...sources]);
  return revision;
}
