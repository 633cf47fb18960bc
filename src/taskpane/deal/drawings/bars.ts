// Labelled amounts, as bars that lie on their side.
import { barX, ruleX, text } from "@observablehq/plot";
import { type Drawing, INK } from "../../parts/chart";
import { formatCompact } from "../../parts/format";

export interface Bar {
  readonly name: string;
  /** NaN for a row that stands for those left out. */
  readonly value: number;
  /** Where it starts, if not at 0. */
  readonly from?: number;
}

const BARS_AN_END = 5;
const LONGEST_LABEL = 18;

const leftOut = (count: number): Bar => ({ name: `… ${count} more`, value: NaN });
const bySize = (bars: readonly Bar[]): Bar[] => bars.toSorted((a, b) => Math.abs(b.value) - Math.abs(a.value));

/** Of many bars, those at both ends of their order. */
export function bothEnds(sorted: readonly Bar[]): readonly Bar[] {
  const between = sorted.length - 2 * BARS_AN_END;
  return between > 1 ? sorted.toSpliced(BARS_AN_END, between, leftOut(between)) : sorted;
}

/** The largest and the smallest, since neighbours differ little. */
export const extremes = (bars: readonly Bar[]): readonly Bar[] => bothEnds(bySize(bars));

export function largest(bars: readonly Bar[]): Bar[] {
  const rest = bars.length - 2 * BARS_AN_END;
  return rest > 1 ? bySize(bars).toSpliced(2 * BARS_AN_END, rest, leftOut(rest)) : bySize(bars);
}

/** Each step starts where the one before ended, and their sum comes last. */
export function waterfall(steps: readonly Bar[], sumName: string): Bar[] {
  let sum = 0;
  return [...steps.map((step) => ({ ...step, from: (sum += step.value) - step.value })), { name: sumName, value: sum }];
}

export function barsDrawing(subject: string, axis: string, rows: readonly Bar[], format = formatCompact): Drawing {
  const bars = rows
    .map(({ name, value, from = 0 }, y) => ({ name, value, from, to: from + value, y }))
    .filter(({ value }) => !Number.isNaN(value));
  const label = ({ value }: Bar): string => format(value);
  const shortened = (name: string): string =>
    name.length > LONGEST_LABEL ? `${name.slice(0, LONGEST_LABEL - 1)}…` : name;
  return {
    description: `${subject}: ${bars.map((bar) => `${bar.name} ${label(bar)}`).join(", ")}`,
    options: {
      height: 40 + 17 * rows.length,
      marginTop: 4,
      marginLeft: 112,
      marginRight: 44,
      x: {
        domain: bars.every(({ value }) => value === 0) ? [-1, 1] : undefined,
        label: axis,
        labelArrow: false,
        ticks: 3,
        tickFormat: format,
      },
      y: {
        type: "band",
        label: null,
        tickSize: 0,
        domain: [...rows.keys()],
        tickFormat: (y) => shortened(rows[y].name),
      },
      color: { type: "identity" },
      marks: [
        barX(bars, { x1: "from", x2: "to", y: "y", fill: ({ value }) => (value < 0 ? INK.marked : INK.main) }),
        text(bars, { x: ({ from, to }) => Math.max(from, to), y: "y", text: label, textAnchor: "start", dx: 4 }),
        ruleX([0]),
      ],
    },
  };
}
