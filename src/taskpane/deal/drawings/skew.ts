import { dot, lineY, rectY, ruleY, text } from "@observablehq/plot";
import { type Drawing, INK } from "../../parts/chart";
import { formatPercent, formatTranche } from "../../parts/format";
import { PERCENT_AXIS, type Point } from "./axes";

/** The label is its maturity, where there are several. */
export interface Curve<Entry> {
  readonly label: string | undefined;
  readonly entries: readonly Entry[];
}

export interface Slice {
  readonly attach: number;
  readonly detach: number;
  readonly expectedLoss: number;
  readonly isArbitrage: boolean;
}

function spoken<Entry>(curves: readonly Curve<Entry>[], say: (entries: readonly Entry[]) => string): string {
  return curves.map(({ label, entries }) => (label ? `${label}: ${say(entries)}` : say(entries))).join("; ");
}

/** The later a maturity, the stronger its line. */
export function skewsDrawing(skews: readonly Curve<Point>[]): Drawing {
  const say = (points: readonly Point[]): string =>
    points.map(({ x, y }) => `${formatPercent(y)} at ${formatPercent(x)}`).join(", ");
  const lines = skews.flatMap(({ entries }, place) => {
    const opacity = 0.3 + (0.7 * (place + 1)) / skews.length;
    return [
      lineY(entries, { x: "x", y: "y", stroke: INK.main, strokeWidth: 2, opacity }),
      dot(entries, { x: "x", y: "y", r: 3, fill: INK.main, opacity }),
    ];
  });
  // The lines may end together, so their labels stand apart, in their order at that end.
  const labelled = skews.filter(({ label }) => label).toSorted((a, b) => b.entries.at(-1)!.y - a.entries.at(-1)!.y);
  const labels = labelled.map(({ label, entries }, row) =>
    text([labelled[0].entries.at(-1)!], {
      x: () => entries.at(-1)!.x,
      y: "y",
      text: () => label,
      textAnchor: "start",
      dx: 7,
      dy: 12 * row,
    }),
  );
  return {
    description: `Base correlation: ${spoken(skews, say)}`,
    options: {
      ...(labels.length > 0 && { marginRight: 64 }),
      x: { ...PERCENT_AXIS, label: "Detachment", zero: true },
      y: { ...PERCENT_AXIS, ticks: 4, label: "Correlation", grid: true, zero: true, nice: true },
      marks: [ruleY([0]), ...lines, ...labels],
    },
  };
}

/** On a square-root scale, which shows the small losses of senior slices. */
export function slicesDrawing(curves: readonly Curve<Slice>[]): Drawing {
  const say = (slices: readonly Slice[]): string =>
    slices.flatMap((slice) => (slice.isArbitrage ? formatTranche(slice) : [])).join(", ") || "none";
  const slices = curves.flatMap(({ label = "", entries }) => entries.map((slice) => ({ ...slice, label })));
  const marked = slices.filter(({ isArbitrage }) => isArbitrage);
  const notes = curves.map(({ label = "", entries }) => {
    const count = entries.filter(({ isArbitrage }) => isArbitrage).length;
    return {
      label,
      note: [label, count > 0 ? `● Arbitrage in ${count}` : "No arbitrage"].filter(Boolean).join(": "),
      count,
    };
  });
  return {
    description: `Slices with arbitrage: ${spoken(curves, say)}`,
    options: {
      height: curves.length > 1 ? 60 + 80 * curves.length : 180,
      x: { ...PERCENT_AXIS, label: "Slice" },
      y: { ...PERCENT_AXIS, type: "sqrt", ticks: [0, 0.1, 0.5], label: "Expected loss", grid: true },
      fy: { axis: null, domain: notes.map(({ label }) => label), padding: 0.2 },
      color: { type: "identity" },
      marks: [
        rectY(slices, {
          fy: "label",
          x1: "attach",
          x2: "detach",
          y: "expectedLoss",
          insetLeft: 1,
          fill: ({ isArbitrage }) => (isArbitrage ? INK.marked : INK.main),
        }),
        dot(marked, {
          fy: "label",
          x: ({ attach, detach }) => (attach + detach) / 2,
          y: ({ expectedLoss }) => Math.max(expectedLoss, 0),
          dy: -6,
          r: 2.5,
          fill: INK.marked,
        }),
        text(notes, {
          fy: "label",
          text: "note",
          frameAnchor: "top-right",
          fill: ({ count }) => (count > 0 ? INK.marked : "currentColor"),
        }),
        ruleY([0]),
      ],
    },
  };
}
