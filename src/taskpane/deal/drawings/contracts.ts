import { barY, dot, lineY, rect, rectY, ruleX, ruleY, text } from "@observablehq/plot";
import type { TranchePoints } from "../../../cells/tranches";
import { type Drawing, INK } from "../../parts/chart";
import { formatNumber, formatPercent } from "../../parts/format";
import { PERCENT_AXIS, type Point } from "./axes";

const LOSS_BARS = 40;
/** The loss axis ends once this much of the distribution is shown. */
const LOSS_SHOWN = 0.995;
const SPREAD_AXIS = { label: "Spread (bp)", labelArrow: false, grid: true, ticks: 4, zero: true, nice: true } as const;

/** Losses that are few enough get a bar each. Otherwise a whole number of them share one, so that no bar is favoured. */
function lossBars(losses: readonly Point[], end: number): { bars: Point[]; width: number } {
  const shown = losses.filter(({ x }) => x <= end);
  const gap = shown.slice(1).reduce((least, { x }, index) => Math.min(least, x - shown[index].x), end);
  const width = gap * Math.ceil(end / gap / LOSS_BARS);
  const sums = new Map<number, number>();
  for (const { x, y } of shown) {
    const bar = Math.floor((x + gap / 2) / width);
    sums.set(bar, (sums.get(bar) ?? 0) + y);
  }
  return { bars: [...sums].map(([bar, y]) => ({ x: bar * width + (width - gap) / 2, y })), width };
}

export function lossDrawing(losses: readonly Point[], tranche: TranchePoints | undefined): Drawing {
  let sum = 0;
  const bulk = losses.find(({ y }) => (sum += y) >= LOSS_SHOWN)?.x ?? 1;
  const end = Math.min(Math.max(bulk, 1.2 * (tranche?.attach ?? 0), 0.01), 1);
  const { bars, width } = lossBars(losses, end);
  const band = tranche ? [[tranche.attach, Math.min(tranche.detach, end)]] : [];
  return {
    description: `The distribution of the portfolio's loss, which is at most ${formatPercent(bulk)} with 99.5% probability`,
    options: {
      x: { ...PERCENT_AXIS, label: "Portfolio loss" },
      y: { ...PERCENT_AXIS, ticks: 4, label: "Probability", grid: true },
      marks: [
        rect(band, { x1: "0", x2: "1", fill: INK.marked, fillOpacity: 0.16 }),
        ruleX(band.flat(), { stroke: INK.marked }),
        text(band, {
          x: ([from, to]) => (from + to) / 2,
          text: () => "Tranche",
          frameAnchor: "top",
          dy: -13,
          fill: INK.marked,
        }),
        rectY(bars, { x1: ({ x }) => x - 0.4 * width, x2: ({ x }) => x + 0.4 * width, y: "y", fill: INK.main }),
        ruleY([0]),
      ],
    },
  };
}

export function dependenceDrawing(label: string, curve: readonly Point[], own: readonly Point[]): Drawing {
  const [first, last] = [curve[0], curve.at(-1)!].map(({ x, y }) => `${formatNumber(y)} bp at ${formatNumber(x)}`);
  return {
    description: `Spread against ${label.toLowerCase()}: from ${first} to ${last}`,
    options: {
      x: { label, labelArrow: false, ticks: 5 },
      y: SPREAD_AXIS,
      marks: [
        ruleY([0]),
        lineY(curve, { x: "x", y: "y", stroke: INK.main, strokeWidth: 2, curve: "monotone-x" }),
        dot(own, { x: "x", y: "y", r: 4.5, fill: INK.marked }),
      ],
    },
  };
}

export function ranksDrawing(spreads: readonly Point[], [first, last]: readonly [number, number]): Drawing {
  const label = ({ y }: Point): string => (y < 0.05 ? "<0.1" : formatNumber(Number(y.toFixed(1)), 3));
  return {
    description: `Spreads in bp by rank: ${spreads.map(label).join(", ")}`,
    options: {
      marginTop: 30,
      x: { type: "band", label: "Rank", tickSize: 0 },
      y: SPREAD_AXIS,
      opacity: { type: "identity" },
      marks: [
        barY(spreads, { x: "x", y: "y", fill: INK.main, fillOpacity: ({ x }) => (x >= first && x <= last ? 1 : 0.4) }),
        text(spreads, { x: "x", y: "y", text: label, dy: -7 }),
        ruleY([0]),
      ],
    },
  };
}
