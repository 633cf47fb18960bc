export function formatFixed(value: number, decimals: number): string {
  return value.toLocaleString("en-US", { minimumFractionDigits: decimals, maximumFractionDigits: decimals });
}

/** To at most this many significant digits, but never rounded in its whole part. */
export function formatNumber(value: number, digits = 4): string {
  if (Math.abs(value) >= 10 ** digits) return formatFixed(value, 0);
  if (value !== 0 && Math.abs(value) < 1e-5) return value.toExponential(Math.min(digits - 1, 2));
  return (value + 0).toLocaleString("en-US", { maximumSignificantDigits: digits });
}

/** Such as `0.25` or `1.5M`, where there is little room. */
export function formatCompact(value: number): string {
  return value.toLocaleString("en-US", { notation: "compact", maximumSignificantDigits: 3 });
}

export function formatPercent(fraction: number): string {
  return `${formatNumber(100 * fraction)}%`;
}

/** Such as `3–7%`. */
export function formatTranche({ attach, detach }: { attach: number; detach: number }): string {
  return `${formatNumber(100 * attach)}–${formatPercent(detach)}`;
}

/** Such as `1 name` or `1,250 names`. */
export function countOf(count: number, noun: string): string {
  return `${formatFixed(count, 0)} ${noun}${count === 1 ? "" : "s"}`;
}

/** Such as `A, B and 7 more`. */
export function listed(items: readonly string[], most = 12): string {
  return items.slice(0, most).join(", ") + (items.length > most ? ` and ${items.length - most} more` : "");
}

export function formatDuration(seconds: number): string {
  if (seconds < 90) return `${Math.ceil(seconds)} s`;
  return seconds < 90 * 60 ? `${Math.round(seconds / 60)} min` : `${formatFixed(seconds / 3600, 1)} h`;
}
