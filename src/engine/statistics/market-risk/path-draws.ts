import { type LatentForm, type Law, scoreCount } from "../../copulas/latent-form";
import { RandomStream } from "../../math/random";
import { NORMAL } from "../../math/distributions/symmetric";

/** 32 MB. */
const MOST_KEPT = 4e6;

/** How many random numbers a path takes: its scores, then a noise for each name unless the scores alone decide. */
export function drawsPerPath(form: LatentForm): number {
  return scoreCount(form) + (form.scales.some((scale) => scale > 0) ? form.scales.length : 0);
}

/** The random numbers of paths, a block at a time. A backtest uses the same ones for every period, so it keeps them. */
export class PathDraws {
  private readonly kept = new Map<number, Float64Array>();
  private keptSize = 0;
  private layout?: { scores: number; width: number; noise: Law };

  constructor(
    private readonly seed: number,
    private readonly keeps: boolean,
  ) {}

  /** A row of paths for each of the draws that a path takes. A block must be asked for with the same number of paths each time. */
  block(form: LatentForm, block: number, paths: number): Float64Array {
    const [scores, width, noise] = [scoreCount(form), drawsPerPath(form), form.noise];
    if (this.layout?.scores !== scores || this.layout.width !== width || this.layout.noise !== noise) {
      this.kept.clear();
      [this.layout, this.keptSize] = [{ scores, width, noise }, 0];
    }
    let draws = this.kept.get(block);
    if (draws) return draws;
    draws = new Float64Array(paths * width);
    const random = new RandomStream(this.seed, block);
    const normals = noise === NORMAL ? width : scores;
    for (let path = 0; path < paths; path++) {
      for (let k = 0; k < normals; k++) draws[k * paths + path] = random.normal();
      for (let k = normals; k < width; k++) draws[k * paths + path] = noise.quantile(random.uniform());
    }
    if (this.keeps && (this.keptSize += draws.length) <= MOST_KEPT) this.kept.set(block, draws);
    return draws;
  }
}
