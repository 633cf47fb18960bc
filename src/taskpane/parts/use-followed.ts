import { useEffect, useRef, useState } from "react";
import type { Area } from "../area";
import { areaAfter } from "../change";
import { useHost } from "../host";

const CATCH_UP_MS = 1000;

/** For a view that shows addresses. Not every Excel announces that a sheet was renamed. */
export function useCatchingUp(isNeeded = true): void {
  const { workbook } = useHost();
  useEffect(() => {
    if (!isNeeded) return;
    let isAsking = false;
    const timer = setInterval(() => {
      if (isAsking) return;
      isAsking = true;
      const done = (): boolean => (isAsking = false);
      workbook.catchUp().then(done, done);
    }, CATCH_UP_MS);
    return () => clearInterval(timer);
  }, [workbook, isNeeded]);
}

export interface Followed<Thing> {
  readonly value: Thing | undefined;
  set(thing: Thing | undefined): void;
  /** With every change so far taken in, for work that is about to write there. */
  latest(): Promise<Thing | undefined>;
}

/** Something in the sheet, whose area moves with its cells. It is undefined once they are deleted. */
export function useFollowed<Thing extends { readonly area: Area }>(): Followed<Thing> {
  const { workbook } = useHost();
  const [value, setValue] = useState<Thing>();
  const current = useRef<Thing>();
  const set = (thing: Thing | undefined): void => setValue((current.current = thing));
  useCatchingUp(value !== undefined);
  useEffect(
    () =>
      workbook.subscribe((change) => {
        const thing = current.current;
        if (!thing || !change) return;
        const area = areaAfter(thing.area, change);
        if (area !== thing.area) set(area && { ...thing, area });
      }),
    [workbook],
  );
  return { value, set, latest: () => workbook.catchUp().then(() => current.current) };
}
