import { describe, expect, it } from "vitest";
import { locateNames, scoreCount } from "../../../src/engine/copulas/latent-form";
import { latentFormOf } from "../../../src/engine/copulas/sampler";
import { loadKernels } from "../../../src/engine/kernels/load";
import { PathDraws } from "../../../src/engine/statistics/market-risk/path-draws";
import { simulateRisk } from "../../../src/engine/statistics/market-risk/value-at-risk";
import { finish } from "../../../src/engine/steps";
import { COPULAS } from "../../support/copulas";
import { factorRows } from "../../support/histories";

const PATHS = 30_001;
const rows = factorRows({ rows: 400, loadings: [0.8, 0.7, 0.6], nu: 5 });
const series = [0, 1, 2].map((name) => Float64Array.from(rows, (row) => row[name] / 100));
const sorted = series.map((returns) => returns.toSorted());

/** The loss on every path of a block, through each margin's distribution function. */
function lossesOf(form, weights, draws, paths) {
  const [centres, scales] = [new Float64Array(3), new Float64Array(3)];
  return Array.from({ length: paths }, (_, path) => {
    const drawn = (row) => draws[row * paths + path] ?? 0;
    const scores = Float64Array.from({ length: scoreCount(form) }, (_, row) => drawn(row));
    locateNames(form, scores, centres, scales);
    return weights.reduce((loss, weight, name) => {
      const uniform = form.margins[name].cdf(centres[name] + scales[name] * drawn(scores.length + name));
      return loss - weight * Math.exp(sorted[name][Math.min(Math.floor(400 * uniform), 399)]);
    }, 1);
  });
}

/** The simulated risk, and that from valuing and sorting all of its paths. `alter` may change a block's draws. */
function bothWays(model, weights, alter = (draws) => draws) {
  const [stream, blocks] = [new PathDraws(3, false), []];
  const block = (form, number, paths) => {
    const draws = alter(stream.block(form, number, paths), number);
    blocks[number] = lossesOf(latentFormOf(model, 3), weights, draws, paths);
    return draws;
  };
  const request = { model, isComplete: true, observations: { series }, weights, confidence: 0.99, paths: PATHS };
  const found = finish(simulateRisk(request, { block }));
  const losses = blocks.flat().sort((a, b) => b - a);
  const excess = losses.slice(0, 300).reduce((total, loss) => total + loss - losses[300], 0);
  const shortfall = losses[300] + excess / (0.01 * PATHS);
  return [found, { valueAtRisk: expect.closeTo(losses[300], 13), shortfall: expect.closeTo(shortfall, 13) }];
}

describe.each(["simd", "scalar"])("skipping the paths that cannot be in the tail, in the %s build", (build) => {
  it.each(Object.keys(COPULAS))("changes nothing under %s, long or short", async (name) => {
    await loadKernels(build);
    for (const weights of [
      [0.5, 0.3, 0.2],
      [1.4, 0, -0.4],
    ]) {
      const [found, expected] = bothWays(COPULAS[name], weights);
      expect(found).toMatchObject(expected);
    }
  });

  it("changes nothing where the first paths mislead", async () => {
    await loadKernels(build);
    const calmLater = (draws, block) => draws.map((draw) => (block > 0 ? 0.85 * draw : draw));
    const [found, expected] = bothWays(COPULAS["a Gaussian copula"], [0.5, 0.3, 0.2], calmLater);
    expect(found).toMatchObject(expected);
  });
});
