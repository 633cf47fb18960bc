import type { Address } from "../kernels/exports";
import type { Workspace } from "../kernels/workspace";
import type { LatentNames } from "./latent-names";
import type { Tilt } from "./model";

/** Where a batch keeps what importance sampling reads and writes. */
export interface TiltedRows {
  readonly amounts: Address;
  /** For each path, the uniform that picks its tilt. */
  readonly picks: Address;
  readonly scores: Address;
  /** For each path and name: it defaults if its uniform is below its limit, which is its chance after the twist. */
  readonly uniforms: Address;
  readonly chances: Address;
  readonly limits: Address;
}

/**
 * Draws each path under one of the model's tilts, and weighs it against all of them together (Veach and Guibas,
 * 1995). So no weight exceeds one over the share of the plain paths, and every tilt serves every contract.
 */
export class Tilter {
  private readonly tilts: readonly Tilt[];
  private readonly largestAmount: number;
  /** log(share / Π spreads) of each tilt. */
  private readonly logHeights: readonly number[];
  private readonly picked: Int32Array;
  private readonly twists: Float64Array;

  constructor(
    private readonly names: LatentNames,
    private readonly workspace: Workspace,
    private readonly rows: TiltedRows,
    capacity: number,
  ) {
    const { amounts, tilts } = names.model;
    this.tilts = tilts;
    this.largestAmount = Math.max(...amounts);
    this.logHeights = tilts.map(({ share, spreads }) => Math.log(spreads.reduce((left, by) => left / by, share)));
    this.picked = new Int32Array(capacity);
    this.twists = new Float64Array(tilts.length);
    const scaled = amounts.map((amount) => amount / this.largestAmount);
    workspace.view(rows.amounts, names.width).set(names.row(scaled, 0));
    workspace.kernels.setAmounts(rows.amounts, names.width);
  }

  moveScores(size: number): void {
    const { tilts, rows } = this;
    const { doubles } = this.workspace;
    for (let path = 0; path < size; path++) {
      let picked = 0;
      for (let left = doubles[rows.picks / 8 + path]; picked < tilts.length - 1; picked++) {
        if ((left -= tilts[picked].share) < 0) break;
      }
      this.picked[path] = picked;
      const { shifts, spreads } = tilts[picked];
      const first = rows.scores / 8 + path * this.names.scores;
      for (let k = 0; k < shifts.length; k++) doubles[first + k] = shifts[k] + spreads[k] * doubles[first + k];
    }
  }

  twistAndWeigh(size: number, weights: Float64Array): void {
    const { tilts, twists, rows } = this;
    const { kernels, doubles } = this.workspace;
    const { width, scores, hasNoise } = this.names;
    for (let path = 0; path < size; path++) {
      const row = 8 * path * width;
      const chances = rows.chances + row;
      if (hasNoise) {
        for (let m = 0, twist = 0; m < tilts.length; m++) {
          if (tilts[m].aim > 0) twist = kernels.twistFor(chances, tilts[m].aim / this.largestAmount, twist);
          twists[m] = twist;
        }
        kernels.twistChances(chances, twists[this.picked[path]], rows.limits + row);
      }
      let density = 0;
      for (let m = 0; m < tilts.length; m++) {
        const { shifts, spreads } = tilts[m];
        let logRatio = this.logHeights[m];
        for (let k = 0; k < shifts.length; k++) {
          const score = doubles[rows.scores / 8 + path * scores + k];
          const own = (score - shifts[k]) / spreads[k];
          logRatio += 0.5 * (score * score - own * own);
        }
        if (twists[m] > 0)
          logRatio += kernels.logTwistRatio(chances, twists[m], rows.uniforms + row, rows.limits + row);
        density += Math.exp(logRatio);
      }
      weights[path] = 1 / density;
    }
  }
}
