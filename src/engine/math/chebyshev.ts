import { remember } from "./remember";

/** cos(πj / degree) for j below 2 × degree. */
const cosines = remember((degree: number) =>
  Float64Array.from({ length: 2 * degree }, (_, j) => Math.cos((Math.PI * j) / degree)),
);

/** The extrema of the Chebyshev polynomial, ascending from −1 to 1. Doubling the degree keeps every point. */
export function chebyshevPoint(index: number, degree: number): number {
  return -cosines(degree)[index];
}

/** The Chebyshev series of the polynomial that takes these values at the Chebyshev points. */
export function chebyshevSeries(values: ArrayLike<number>): number[] {
  const degree = values.length - 1;
  const cosine = cosines(degree);
  const series: number[] = [];
  for (let k = 0; k <= degree; k++) {
    let sum = 0.5 * (values[degree] + (k % 2 ? -values[0] : values[0]));
    for (let j = 1, angle = k; j < degree; j++, angle += k) {
      if (angle >= 2 * degree) angle -= 2 * degree;
      sum += values[degree - j] * cosine[angle];
    }
    series.push((k === 0 || k === degree ? sum : 2 * sum) / degree);
  }
  return series;
}

/** For each coefficient of the series, the weight in it of each point's value. */
export const chebyshevWeights = remember((degree: number): readonly (readonly number[])[] => {
  const points = [...Array(degree + 1).keys()];
  const columns = points.map((point) => chebyshevSeries(points.map((other) => Number(other === point))));
  return points.map((k) => columns.map((column) => column[k]));
});

/** A Chebyshev series at x, by Clenshaw's recurrence. */
export function chebyshevValue(series: readonly number[], x: number): number {
  let next = 0;
  let afterNext = 0;
  for (let k = series.length - 1; k > 0; k--) {
    const current = series[k] + 2 * x * next - afterNext;
    afterNext = next;
    next = current;
  }
  return series[0] + x * next - afterNext;
}
