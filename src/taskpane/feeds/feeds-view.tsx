import { type ReactElement, useEffect, useState } from "react";
import { useHost } from "../host";
import { Code, Hint, Section } from "../parts/layout";
import { useRevision } from "../parts/use-revision";
import { FeedCard } from "./feed-card";
import { OriginList } from "./origin-list";

const REFRESH_MS = 200;
const TICK_MS = 1000;
const MOST_CARDS = 20;

/** Ages and countdowns move even while no feed does. */
function useTicks(): void {
  const [, setTicks] = useState(0);
  useEffect(() => {
    const timer = setInterval(() => setTicks((ticks) => ticks + 1), TICK_MS);
    return () => clearInterval(timer);
  }, []);
}

export function FeedsView(): ReactElement {
  const { feeds } = useHost().desk;
  useRevision(REFRESH_MS, feeds);
  useTicks();
  const running = feeds.list();
  // Cards keep their places, so that no button moves under the pointer. Past the limit, only healthy feeds are left out.
  const shown = running.filter(({ state, isPaused }, place) => place < MOST_CARDS || state.is !== "live" || isPaused);
  return (
    <>
      <Section title="Running feeds">
        {running.length === 0 && (
          <Hint>
            No cell reads a feed. For a made-up market that moves, type <Code>=MARKET.FEED("demo")</Code> in a cell.
          </Hint>
        )}
        {shown.map((feed) => (
          <FeedCard key={feed.id} feed={feed} now={Date.now()} />
        ))}
        {shown.length < running.length && <Hint>And {running.length - shown.length} more that are live.</Hint>}
      </Section>
      <OriginList />
    </>
  );
}
