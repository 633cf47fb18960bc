import { Body1Strong, Button, Card, ProgressBar, makeStyles } from "@fluentui/react-components";
import { TimerRegular } from "@fluentui/react-icons";
import { areaY, lineY } from "@observablehq/plot";
import { type ReactElement, type SyntheticEvent, useMemo } from "react";
import type { JobBoard } from "../../runtime/task";
import { useHost } from "../host";
import { Chart, type Drawing, INK } from "../parts/chart";
import { leaveFocusInView } from "../parts/focus";
import { countOf, formatDuration, formatFixed, formatPercent, listed } from "../parts/format";
import { Empty, Facts, Hint, Row } from "../parts/layout";
import { useCatchingUp } from "../parts/use-followed";
import { Cancelled } from "./cancelled";
import type { ProgressMark, TrackedJob } from "./tracked-jobs";

/** Standard errors on either side of a 95% confidence interval. */
const BAND = 1.96;
const MOST_CARDS = 20;
const MOST_CELLS = 3;

const useStyles = makeStyles({
  // Fluent UI's own track is so bright in high contrast that an empty bar looks full.
  progress: {
    "@media screen and (forced-colors: active)": { backgroundColor: "Canvas", outline: "1px solid CanvasText" },
  },
});

/** The estimate, down to the second digit of its margin. */
function withMargin({ value, error }: ProgressMark): string {
  const decimals = Math.min(Math.max(1 - Math.floor(Math.log10(BAND * error)), 0), 8);
  return `${formatFixed(value, decimals)} ± ${formatFixed(BAND * error, decimals)}`;
}

function convergence(readings: readonly ProgressMark[]): Drawing {
  const edge = (side: number) => (reading: ProgressMark) => reading.value + side * BAND * reading.error;
  return {
    description: "The running estimate and its 95% confidence band",
    options: {
      height: 140,
      marginTop: 8,
      marginLeft: 56,
      x: { label: "Share done", labelArrow: false, ticks: 4, tickFormat: formatPercent },
      y: { label: null, grid: true, ticks: 4 },
      marks: [
        areaY(readings, { x: "fraction", y1: edge(-1), y2: edge(1), fill: INK.main, fillOpacity: 0.2 }),
        lineY(readings, { x: "fraction", y: "value", stroke: INK.main }),
      ],
    },
  };
}

function callersOf({ cells }: TrackedJob): string {
  return cells.length === 0 ? "For this pane" : listed(cells, MOST_CELLS);
}

function cancel(click: SyntheticEvent, board: JobBoard, jobs: readonly TrackedJob[]): void {
  leaveFocusInView(click);
  for (const { id } of jobs) board.cancel(id);
}

function JobCard({ job }: { job: TrackedJob }): ReactElement {
  const { desk } = useHost();
  const { readings, secondsLeft, fraction } = job;
  const latest = readings.at(-1);
  const drawing = useMemo(() => convergence(readings), [readings]);
  const label = `${job.name}, ${callersOf(job)}`;
  return (
    <Card appearance="outline" aria-label={label} style={{ flex: "none", gap: 8 }}>
      <Row spread>
        <div>
          <Body1Strong>{job.name}</Body1Strong>
          <Hint>{callersOf(job)}</Hint>
        </div>
        <Button size="small" aria-label={`Cancel ${label}`} onClick={(event) => cancel(event, desk.jobs, [job])}>
          Cancel
        </Button>
      </Row>
      <ProgressBar
        className={useStyles().progress}
        thickness="large"
        value={fraction > 0 ? fraction : undefined}
        aria-label={`Progress of ${label}`}
      />
      {secondsLeft !== undefined && (
        <Row spread>
          <Hint>{formatFixed(Math.floor(1000 * fraction) / 10, 1)}% done</Hint>
          <Hint>About {formatDuration(secondsLeft)} left</Hint>
        </Row>
      )}
      {latest && <Facts pairs={[[latest.label, `${withMargin(latest)} (95%)`]]} />}
      {readings.length > 1 && <Chart drawing={drawing} />}
    </Card>
  );
}

function Running({ jobs }: { jobs: readonly TrackedJob[] }): ReactElement {
  const { desk } = useHost();
  if (jobs.length === 0) {
    return (
      <Empty icon={<TimerRegular />} title="Nothing is running">
        A long calculation shows here with its progress and running estimate, and can be cancelled.
      </Empty>
    );
  }
  return (
    <>
      {jobs.length > 1 && (
        <Row spread>
          <Hint>{countOf(jobs.length, "job")} running</Hint>
          <Button size="small" onClick={(event) => cancel(event, desk.jobs, jobs)}>
            Cancel all
          </Button>
        </Row>
      )}
      {jobs.slice(0, MOST_CARDS).map((job) => (
        <JobCard key={job.id} job={job} />
      ))}
      {jobs.length > MOST_CARDS && <Hint>And {jobs.length - MOST_CARDS} more.</Hint>}
    </>
  );
}

export function JobsView({ jobs }: { jobs: readonly TrackedJob[] }): ReactElement {
  useCatchingUp();
  return (
    <>
      <Running jobs={jobs} />
      <Cancelled />
    </>
  );
}
