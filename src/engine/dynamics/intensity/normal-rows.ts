import type { Correlations } from "../../copulas/copula";
import { correlatedNames } from "../../copulas/elliptical/factors";
import { openWorkspace } from "../../kernels/load";
import type { RandomStream } from "../../math/random";
import { LEAST_TABULATED, normalScoreTable } from "../../simulation/tables";

/** A multiple of the four that the kernel takes at a time. */
const ROWS = 128;

/** Rows of standard normals with a Gaussian or t copula's correlations, which the kernels make a batch at a time. */
export class NormalRows {
  readonly values: Float64Array;
  /** The length of a row: the names, and one more to fill the lanes. */
  private readonly width: number;
  private readonly loadings: Float64Array;
  /** Undefined where the loadings alone decide. */
  private readonly noises: Float64Array | undefined;
  private used = ROWS;

  constructor(
    correlations: Correlations,
    names: number,
    private readonly random: RandomStream,
  ) {
    const { loadings, scales } = correlatedNames(correlations, names);
    this.width = names + (names % 2);
    this.values = new Float64Array(ROWS * this.width);
    this.loadings = new Float64Array(loadings.length * this.width);
    loadings.forEach((column, k) => this.loadings.set(column, k * this.width));
    this.noises = scales.some((scale) => scale > 0) ? scales : undefined;
  }

  /** Where a fresh row starts in `values`. The caller may overwrite it. */
  next(): number {
    if (this.used === ROWS) this.refill();
    return this.width * this.used++;
  }

  private refill(): void {
    const { values, width, noises } = this;
    const columns = this.loadings.length / width;
    const stride = columns + (noises?.length ?? 0);
    const workspace = openWorkspace();
    const { kernels } = workspace;
    const [table, loadings] = [workspace.store(normalScoreTable()), workspace.store(this.loadings)];
    const [scores, centres] = [workspace.reserve(ROWS * stride), workspace.reserve(values.length)];
    kernels.setStream(this.random.below(2 ** 52), 0);
    kernels.drawUniforms(0, 1, 0, ROWS * stride, scores, 1);
    kernels.normalScores(table, LEAST_TABULATED, 0.5, scores, ROWS * stride, scores);
    kernels.combineScores(loadings, columns, width, scores, stride, ROWS, centres);
    values.set(workspace.view(centres, values.length));
    this.used = 0;
    if (!noises) return;
    const own = workspace.view(scores, ROWS * stride);
    for (let row = 0; row < ROWS; row++) {
      for (let i = 0; i < noises.length; i++) values[row * width + i] += noises[i] * own[row * stride + columns + i];
    }
  }
}
