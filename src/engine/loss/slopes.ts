import { sharpnessOf, type InnerFactor } from "../copulas/factor-form";

/** What the rules along a factor need to know of its slopes. */
export interface SlopeSummary {
  readonly least: number;
  readonly most: number;
  readonly sharpness: number;
}

/** A copula's slopes are the same at every date and outer node. */
const summaries = new WeakMap<readonly number[], SlopeSummary>();

function summarise(slopes: readonly number[]): SlopeSummary {
  let summary = summaries.get(slopes);
  if (summary) return summary;
  let [least, most] = [Infinity, -Infinity];
  for (let row = 0; row < slopes.length; row++) {
    if (slopes[row] < least) least = slopes[row];
    if (slopes[row] > most) most = slopes[row];
  }
  summaries.set(slopes, (summary = { least, most, sharpness: sharpnessOf(slopes) }));
  return summary;
}

/** Over all of a factor's terms. */
export function slopesOf({ terms }: InnerFactor): SlopeSummary {
  if (terms.length === 1) return summarise(terms[0].slopes);
  const each = terms.map(({ slopes }) => summarise(slopes));
  return {
    least: Math.min(...each.map(({ least }) => least)),
    most: Math.max(...each.map(({ most }) => most)),
    sharpness: Math.max(...each.map(({ sharpness }) => sharpness)),
  };
}

/** The way along a factor in which no name's risk falls, or 0 if there is none. */
export function riskierWay(factor: InnerFactor): number {
  const { least, most } = slopesOf(factor);
  return (Number(most > 0) - Number(least < 0)) * (factor.link.rising ? 1 : -1);
}
