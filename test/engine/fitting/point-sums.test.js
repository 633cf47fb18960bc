import { describe, expect, it } from "vitest";
import { choleskyDistances } from "../../../src/engine/copulas/elliptical/density";
import { distancesUnder, scatterOf } from "../../../src/engine/fitting/correlation/point-sums";
import { loadKernels } from "../../../src/engine/kernels/load";
import { cholesky, symmetricOf } from "../../../src/engine/math/matrix";
import { finish } from "../../../src/engine/steps";

describe.each(["simd", "scalar"])("a fit's sums over points, in the %s build", (build) => {
  it.each([
    [2, 11],
    [5, 2049],
    [40, 1703],
  ])("are those of plain loops, for %d series of %d rows", async (size, rows) => {
    await loadKernels(build);
    const column = (j) => Float64Array.from({ length: rows }, (_, row) => Math.sin((row + 1) * (j + 1.3)));
    const columns = Array.from({ length: size }, (_, j) => column(j));
    const weights = column(size).map((x) => 1.5 + x);
    const lower = cholesky(symmetricOf(size, (i, j) => 0.6 ** Math.abs(i - j)));
    const close = (values) => Array.from(values, (value) => expect.closeTo(value, 11));

    const { squares, logDeterminant } = finish(distancesUnder(columns, lower));
    expect([...squares]).toEqual(close(finish(choleskyDistances(columns, lower)).squares));
    expect(logDeterminant).toBeCloseTo((size - 1) * Math.log(0.64), 11);
    const meanProduct = (one, other) =>
      weights.reduce((total, weight, k) => total + weight * one[k] * other[k], 0) / rows;
    finish(scatterOf(columns, weights)).forEach((row, i) =>
      expect([...row]).toEqual(close(columns.map((other) => meanProduct(columns[i], other)))),
    );
  });
});
