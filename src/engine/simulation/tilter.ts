import type { Address } from "../kernels/exports";
import type { Workspace } from "../kernels/workspace";
import type { LatentNames } from "./latent-names";
import type { Tilt } from "./model";
import { jointAim, ownAim } from "./size-classes";

/** Where a batch keeps what importance sampling reads and writes. */
export interface TiltLayout {
  /** Two rows for each size class, in units of its largest: its own amounts, and those with the later classes'. */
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
  /** log(share / Π spreads) of each tilt. */
  private readonly logHeights: readonly number[];
  /** Of each class. */
  private readonly favoured: readonly (readonly number[])[];
  /** Together they have half a default. */
  private readonly favouredChance: number;
  private readonly picked: Int32Array;
  private readonly twists: Float64Array;
  /** For each tilt, the logarithm of how much likelier it makes one path, times its share. */
  private readonly logDensities: Float64Array;

  constructor(
    private readonly names: LatentNames,
    private readonly workspace: Workspace,
    private readonly rows: TiltLayout,
    capacity: number,
  ) {
    const { amounts, tilts } = names.model;
    this.tilts = tilts;
    const favoured = new Set(names.model.favoured);
    this.favoured = names.classes.map((own) => own.names.filter((i) => favoured.has(i)));
    this.favouredChance = 0.5 / favoured.size;
    this.logHeights = tilts.map(({ share, spreads }) => Math.log(spreads.reduce((left, by) => left / by, share)));
    this.picked = new Int32Array(capacity);
    this.twists = new Float64Array(tilts.length);
    this.logDensities = new Float64Array(tilts.length);
    names.classes.forEach(({ names: own, largest }, c) => {
      const both = workspace.view(rows.amounts + 16 * c * names.width, 2 * names.width).fill(0);
      for (const i of own) both[i] = amounts[i] / largest;
      for (const later of names.classes.slice(c))
        for (const i of later.names) both[names.width + i] = amounts[i] / largest;
    });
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
    const { tilts, logDensities, rows } = this;
    const { doubles } = this.workspace;
    const { scores, width } = this.names;
    doubles.copyWithin(rows.limits / 8, rows.chances / 8, rows.chances / 8 + size * width);
    for (let path = 0; path < size; path++) {
      for (let m = 0; m < tilts.length; m++) {
        const { shifts, spreads } = tilts[m];
        let logRatio = this.logHeights[m];
        for (let k = 0; k < shifts.length; k++) {
          const score = doubles[rows.scores / 8 + path * scores + k];
          const own = (score - shifts[k]) / spreads[k];
          logRatio += 0.5 * (score * score - own * own);
        }
        logDensities[m] = logRatio;
      }
      this.twist(path);
      let density = 0;
      for (let m = 0; m < tilts.length; m++) density += Math.exp(logDensities[m]);
      weights[path] = 1 / density;
    }
  }

  /** Raises a name's twisted chance under all tilts but the plain one. Before the twist, it would starve the others. */
  private favour(path: number, name: number, amount: number): void {
    const { tilts, twists, logDensities, rows, favouredChance } = this;
    const { doubles } = this.workspace;
    const place = path * this.names.width + name;
    const chance = doubles[rows.chances / 8 + place];
    const twisted = (m: number): number => {
      // As the kernels' `nearlyExp`.
      const raised = chance * (1 + (twists[m] * amount) / 64) ** 64;
      return raised / (raised + 1 - chance);
    };
    const raises = (m: number): boolean => chance > 0 && tilts[m].level > -Infinity && twisted(m) < favouredChance;
    if (raises(this.picked[path])) doubles[rows.limits / 8 + place] = favouredChance;
    const defaults = doubles[rows.uniforms / 8 + place] < doubles[rows.limits / 8 + place];
    for (let m = 0; m < tilts.length; m++) {
      if (!raises(m)) continue;
      logDensities[m] += Math.log(defaults ? favouredChance / twisted(m) : (1 - favouredChance) / (1 - twisted(m)));
    }
  }

  /** Class by class, each knowing the defaults of those before it (Blanchet and Glynn, 2008). */
  private twist(path: number): void {
    const { tilts, twists, logDensities, rows } = this;
    const { kernels, doubles } = this.workspace;
    const { width, classes, model } = this.names;
    const chances = rows.chances + 8 * path * width;
    const uniforms = rows.uniforms + 8 * path * width;
    const limits = rows.limits + 8 * path * width;
    for (let c = 0, reached = 0; c < classes.length; c++) {
      const own = classes[c];
      const isLast = c === classes.length - 1;
      const amounts = rows.amounts + 16 * c * width;
      kernels.setAmounts(amounts + 8 * width, width);
      for (let m = 0, twist = 0; m < tilts.length; m++) {
        const aim = jointAim(own, tilts[m].level - reached);
        if (aim > 0) twist = kernels.twistFor(chances, aim / own.largest, twist);
        twists[m] = twist;
      }
      kernels.setAmounts(amounts, width);
      for (let m = 0, twist = 0; !isLast && m < tilts.length; m++) {
        if (twists[m] > twist)
          twist = kernels.twistFor(chances, ownAim(own, tilts[m].level - reached) / own.largest, twist);
        twists[m] = Math.min(twists[m], twist);
      }
      kernels.twistChances(limits, twists[this.picked[path]], limits);
      for (const i of this.favoured[c]) this.favour(path, i, model.amounts[i] / own.largest);
      for (let m = 0; m < tilts.length; m++) {
        if (twists[m] > 0) logDensities[m] += kernels.logTwistRatio(chances, twists[m], uniforms, limits);
      }
      if (isLast) break;
      for (const i of own.names) if (doubles[uniforms / 8 + i] < doubles[limits / 8 + i]) reached += model.amounts[i];
    }
  }
}
