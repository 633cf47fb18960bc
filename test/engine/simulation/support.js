/** Kolmogorov's statistic × √n. Uniform values exceed 1.8 three times in a thousand, and 2.2 once in 8,000. */
export function distanceFromUniform(values) {
  const sorted = Float64Array.from(values).sort();
  const gap = sorted.reduce((most, value, k) => Math.max(most, Math.abs(value - (k + 0.5) / sorted.length)), 0);
  return gap * Math.sqrt(sorted.length);
}
