import { Badge, Body1Strong, Button, Card, Caption1 } from "@fluentui/react-components";
import type { ReactElement } from "react";
import type { FeedStatus } from "../../feeds/feeds";
import type { FeedRequest } from "../../feeds/request";
import { useHost } from "../host";
import { countOf, formatDuration } from "../parts/format";
import { Code, Facts, Hint, type Pairs, Row } from "../parts/layout";

const BADGES = {
  connecting: { text: "Connecting", color: "informative" },
  live: { text: "Live", color: "success" },
  down: { text: "Down", color: "danger" },
  blocked: { text: "Not allowed", color: "warning" },
  paused: { text: "Paused", color: "warning" },
} as const;

const LONGEST_ADDRESS = 300;
/** A shorter wait for a price is the usual pace. */
const NOTICEABLE_MS = 3000;
const WRAPS = { overflowWrap: "anywhere", minWidth: 0 } as const;

function describe({ kind, every, key }: FeedRequest): string {
  if (kind === "socket") return key === undefined ? "WebSocket" : `WebSocket, changes by ${key}`;
  return `${kind === "demo" ? "Made up, moves" : "Polled"} every ${every} s`;
}

function factsOf({ request, state, formulas, isPaused, heldBy }: FeedStatus, now: number): Pairs {
  const ago = (time: number): string => (now - time < 1000 ? "Just now" : `${formatDuration((now - time) / 1000)} ago`);
  const always: Pairs = [
    ["Source", describe(request)],
    ["Read by", countOf(formulas, "formula")],
  ];
  if (state.is !== "live") return always;
  return [
    ...always,
    ["Table", `${countOf(state.table.length, "row")}, ${countOf(state.table[0].length, "column")}`],
    ["Received", ago(state.receivedAt)],
    ["Changed", ago(state.changedAt)],
    ...(heldBy && !isPaused && now - state.changedAt > NOTICEABLE_MS
      ? [["Held for", `The price in ${heldBy}`] as const]
      : []),
  ];
}

/** What is wrong with a feed, and what the user can do about it. */
function Trouble({
  feed: { id, state },
  name,
  now,
}: {
  feed: FeedStatus;
  name: string;
  now: number;
}): ReactElement | null {
  const { feeds } = useHost().desk;
  if (state.is === "blocked") {
    const { origin } = state.error;
    return (
      <>
        <Caption1 style={WRAPS}>
          This workbook asks to contact <strong>{origin}</strong>. Allow it only if you know that server.
        </Caption1>
        <Row>
          <Button size="small" aria-label={`Allow ${origin}`} onClick={() => feeds.origins.allow(origin)}>
            Allow
          </Button>
        </Row>
      </>
    );
  }
  if (state.is !== "down") return null;
  const wait = ((state.retryAt ?? now) - now) / 1000;
  const next = wait > 0 ? `Next try in ${formatDuration(wait)}` : "Trying again";
  return (
    <>
      <Caption1 style={WRAPS}>{state.error.message}</Caption1>
      <Row spread>
        <Hint>{state.retryAt === undefined ? "Waiting for the next message" : next}</Hint>
        <Button size="small" aria-label={`Reconnect ${name}`} onClick={() => feeds.reconnect(id)}>
          Reconnect
        </Button>
      </Row>
    </>
  );
}

function Pause({ feed: { id, isPaused }, name }: { feed: FeedStatus; name: string }): ReactElement {
  const { feeds } = useHost().desk;
  const action = isPaused ? "Resume" : "Pause";
  return (
    <Row>
      <Button
        size="small"
        style={{ flex: "none" }}
        aria-label={`${action} ${name}`}
        onClick={() => feeds.setPaused(id, !isPaused)}
      >
        {action}
      </Button>
      {isPaused && <Hint>Its cells keep these quotes until you resume.</Hint>}
    </Row>
  );
}

export function FeedCard({ feed, now }: { feed: FeedStatus; now: number }): ReactElement {
  const { origin, source } = feed.request;
  const name = origin === undefined ? "Demo market" : new URL(origin).host;
  const { text, color } = BADGES[feed.isPaused ? "paused" : feed.state.is];
  return (
    <Card appearance="outline" aria-label={`Feed ${name}`} style={{ flex: "none", gap: 8 }}>
      <Row spread>
        <Body1Strong style={WRAPS}>{name}</Body1Strong>
        <Badge role="status" color={color} style={{ flex: "none" }}>
          {text}
        </Badge>
      </Row>
      {origin && <Code>{source.length > LONGEST_ADDRESS ? `${source.slice(0, LONGEST_ADDRESS)}…` : source}</Code>}
      <Facts pairs={factsOf(feed, now)} />
      {feed.isPaused || feed.state.is === "live" ? (
        <Pause feed={feed} name={name} />
      ) : (
        <Trouble feed={feed} name={name} now={now} />
      )}
    </Card>
  );
}
