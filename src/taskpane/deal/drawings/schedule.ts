// Amounts over the life of a deal.
import { areaY, lineY, ruleX, ruleY, text } from "@observablehq/plot";
import type { NoteFlow } from "../../../cells/results";
import { type Drawing, INK } from "../../parts/chart";
import { formatNumber, formatPercent } from "../../parts/format";
import { PERCENT_AXIS, type Point } from "./axes";

const YEARS_AXIS = { label: "Years", labelArrow: false, ticks: 5, zero: true } as const;

/** `shares` are of today's notional, each from its time on. */
export function outstandingDrawing(subject: string, shares: readonly Point[]): Drawing {
  const { x: years, y: share } = shares.at(-1)!;
  const steps = { x: "x", y: "y", curve: "step-after" } as const;
  return {
    description: `${subject}: ${formatPercent(share)} is outstanding after ${formatNumber(years)} years`,
    options: {
      x: YEARS_AXIS,
      y: { ...PERCENT_AXIS, ticks: 4, label: "Outstanding", grid: true, domain: [0, 1] },
      marks: [
        areaY(shares, { ...steps, fill: INK.main, fillOpacity: 0.16 }),
        lineY(shares, { ...steps, stroke: INK.main, strokeWidth: 2 }),
        ruleY([0]),
      ],
    },
  };
}

/** `flows` are dated in years. The last repayment would dwarf the rest, so it is written and not drawn. */
export function flowsDrawing(flows: readonly NoteFlow[]): Drawing {
  const last = flows.at(-1)!;
  const payments = flows.map(({ date, interest, principal }) => ({
    date,
    interest,
    whole: interest + principal - (date === last.date ? last.outstanding : 0),
  }));
  const strokeWidth = Math.min(Math.max(160 / flows.length, 1), 18);
  const interest = flows.reduce((sum, flow) => sum + flow.interest, 0);
  const redeemed = `${formatNumber(last.outstanding)} repaid at maturity`;
  const isAmortised = payments.some(({ interest, whole }) => whole - interest > 1e-4);
  const note = { frameAnchor: "top-right", dy: -16 } as const;
  return {
    description: `Expected per 100: interest of ${formatNumber(interest)} in ${flows.length} payments, and ${redeemed}`,
    options: {
      marginTop: 36,
      x: YEARS_AXIS,
      y: { label: "Per 100", labelArrow: false, ticks: 4, grid: true, zero: true, nice: true },
      marks: [
        ruleX(payments, { x: "date", y1: "interest", y2: "whole", stroke: INK.marked, strokeWidth }),
        ruleX(payments, { x: "date", y1: 0, y2: "interest", stroke: INK.main, strokeWidth }),
        text([`Interest, and ${redeemed}`], { ...note, dy: -28, fill: INK.main }),
        text(isAmortised ? ["Principal repaid early"] : [], { ...note, fill: INK.marked }),
        ruleY([0]),
      ],
    },
  };
}
