// Given the common factor, sectors are independent, so their transforms multiply. A sector's depends on one variable,
// its own factor, so each has one table over that, which every value of the common factor then weighs in its own way.
import { belowThresholds, noiseOf, normalFactors } from "../../copulas/elliptical/factors";
import type { InnerFactor } from "../../copulas/factor-form";
import type { Sectors } from "../../copulas/families/sector";
import { Refusal } from "../../errors";
import { openWorkspace } from "../../kernels/load";
import { normalQuantile } from "../../math/distributions/normal-quantile";
import { sum } from "../../math/lists";
import { addMultiple, dot } from "../../math/matrix";
import { NORMAL_MEASURE, type SmoothDensity } from "../../math/measure";
import { normalDensity } from "../../math/special";
import type { Steps } from "../../steps";
import { sliceOf } from "../expectation";
import { type Expectation, type Nodes, largestSize, zeros } from "../integrand";
import { planTrapezoid, trapezoid } from "../trapezoid";
import type { Reader, Transformed } from "./expect";
import {
  type PayoffWeights,
  SLOPE_KINDS,
  WORK_A_SLICE,
  addRowSlopes,
  nodeTransforms,
  waveCount,
  withKeptGains,
} from "./node-transforms";

/** Beyond this sharpness of a sector, the others' noise is expected to hide it, and the step is halved only if need be. */
const FIRST_SHARPNESS = 4;
/** The same along the common factor. */
const MOST_COMMON_SHARPNESS = 12;
/** Sectors × nodes × waves. */
const MOST_ENTRIES = 2e7;
/** A sector's factor lies within this many deviations of its mean given the common one. */
const REACH = 6.5;

const COMMONS_AT_ONCE = 20;

interface NodeWeights {
  readonly places: readonly number[];
  readonly weights: readonly (readonly number[])[];
}

export interface SectorProblem extends Transformed {
  readonly sectors: Sectors;
  readonly probabilities: readonly number[];
}

function multiplyInto(target: Float64Array, factor: Float64Array): void {
  for (let j = 0; j < target.length; j += 2) {
    const real = target[j] * factor[j] - target[j + 1] * factor[j + 1];
    target[j + 1] = target[j] * factor[j + 1] + target[j + 1] * factor[j];
    target[j] = real;
  }
}

/** Every sector's transform at even steps of its factor. */
export class SectorTables {
  private readonly tables: Float64Array[][] = [];
  private readonly factor: InnerFactor;
  private readonly nodes: Nodes;
  private readonly size: number;

  constructor(
    private readonly problem: SectorProblem,
    private readonly step: number,
    reach: number,
  ) {
    const { sectors, probabilities, waves } = problem;
    const half = Math.ceil(reach / step);
    this.size = 2 * waveCount(waves);
    if (sectors.members.length * half * this.size > MOST_ENTRIES) {
      throw new Refusal({
        kind: "no-solution",
        argument: "copula",
        problem: "quadrature cannot resolve these sectors, as within is too near 1 or to across.",
        remedies: ["simulate", "looser-tolerance"],
      });
    }
    const points = Array.from({ length: 2 * half + 1 }, (_, j) => (j - half) * step);
    this.nodes = { points, weights: points.map(() => 1), checks: zeros(points.length) };
    const thresholds = probabilities.map(normalQuantile);
    const loadings = normalFactors({ parameters: { rho: sectors.within } }, thresholds.length)!;
    this.factor = withKeptGains(
      belowThresholds(loadings, thresholds, () => thresholds.map(normalDensity), 1) as InnerFactor,
    );
  }

  *fill(): Steps<void> {
    const { sectors, summands, waves } = this.problem;
    for (const rows of sectors.members) {
      const table: Float64Array[] = [];
      const batch = 2 * Math.max(Math.ceil(WORK_A_SLICE / rows.length / this.size), 24);
      for (let start = 0; start < this.nodes.points.length; start += batch) {
        table.push(...nodeTransforms(this.factor, sliceOf(this.nodes, start, start + batch), rows, summands, waves));
        yield;
      }
      this.tables.push(table);
    }
  }

  /** For each of these values of the common factor, the weights of the nodes from `first`, of which every `stride`th counts. */
  private weightsGiven(commons: readonly number[], stride: number): NodeWeights {
    const { points } = this.nodes;
    const deviation = Math.sqrt(1 - this.problem.sectors.common);
    const centres = commons.map((common) =>
      Math.min(Math.max(Math.sqrt(this.problem.sectors.common) * common, points[0]), points.at(-1)!),
    );
    const reach = Math.max(REACH * deviation, stride * this.step);
    const places = [...points.keys()].filter(
      (node) => node % stride === 0 && points[node] >= centres[0] - reach && points[node] <= centres.at(-1)! + reach,
    );
    const weights = centres.map((centre) => {
      const sizes = places.map((node) => Math.exp(-0.5 * ((points[node] - centre) / deviation) ** 2));
      const total = sum(sizes);
      return sizes.map((size) => (size > 1e-30 ? size / total : 0));
    });
    return { places, weights };
  }

  /** A sector's transform for each value of the common factor, one after another. Good until the kernels next run. */
  private mixed(sector: number, { places, weights }: NodeWeights): Float64Array {
    const workspace = openWorkspace();
    const rows = 4 * Math.ceil(weights.length / 4);
    const [table, scores, out] = [places.length * this.size, rows * places.length, rows * this.size].map((count) =>
      workspace.reserve(count),
    );
    const { doubles } = workspace;
    places.forEach((node, k) => doubles.set(this.tables[sector][node], table / 8 + k * this.size));
    for (let row = 0; row < rows; row++) doubles.set(weights[row] ?? weights[0], scores / 8 + row * places.length);
    workspace.kernels.combineScores(table, places.length, this.size, scores, places.length, rows, out);
    return workspace.view(out, weights.length * this.size);
  }

  /** The whole sum's transform, summed with the weights of these values of the common factor, and with their checks. */
  *summed({ points, weights, checks }: Nodes, stride: number): Steps<[Float64Array, Float64Array]> {
    const { size } = this;
    const sums: [Float64Array, Float64Array] = [new Float64Array(size), new Float64Array(size)];
    for (let start = 0; start < points.length; start += COMMONS_AT_ONCE) {
      const given = this.weightsGiven(points.slice(start, start + COMMONS_AT_ONCE), stride);
      const products = this.mixed(0, given).slice();
      for (let sector = 1; sector < this.tables.length; sector++) multiplyInto(products, this.mixed(sector, given));
      given.weights.forEach((_, k) => {
        const product = products.subarray(k * size, (k + 1) * size);
        addMultiple(sums[0], weights[start + k], product);
        addMultiple(sums[1], checks[start + k], product);
      });
      yield;
    }
    return sums;
  }

  /** Carries a payoff back to each sector's table through the product of the others, and from there to its rows. */
  *slopes({ points, weights }: Nodes, payoff: PayoffWeights): Steps<number[]> {
    const { sectors, summands, waves } = this.problem;
    const wholes = this.tables.map((table) => table.map(() => new Float64Array(this.size)));
    const unit = (): Float64Array => new Float64Array(this.size).map((_, j) => 1 - (j % 2));
    for (const [k, common] of points.entries()) {
      const given = this.weightsGiven([common], 1);
      const mixed = this.tables.map((_, sector) => this.mixed(sector, given).slice());
      const [before, after] = [unit(), unit()];
      const others = mixed.map((own) => {
        const product = before.slice();
        multiplyInto(before, own);
        return product;
      });
      for (let sector = mixed.length - 1; sector >= 0; sector--) {
        multiplyInto(others[sector], after);
        multiplyInto(after, mixed[sector]);
        given.places.forEach((node, j) =>
          addMultiple(wholes[sector][node], weights[k] * given.weights[0][j], others[sector]),
        );
      }
      yield;
    }
    const sums = {
      values: zeros(SLOPE_KINDS * summands.amounts.length),
      checks: zeros(SLOPE_KINDS * summands.amounts.length),
    };
    for (const [sector, rows] of sectors.members.entries()) {
      wholes[sector].forEach((whole, node) => multiplyInto(whole, this.tables[sector][node]));
      addRowSlopes(sums, this.factor, this.nodes, rows, summands, waves, payoff, wholes[sector]);
      yield;
    }
    return sums.values;
  }
}

/** How sharply a payoff can turn along the factor of the largest sector, and along the common one. */
function sharpnessOfSectors({
  sectors: { members, within, common },
  summands: { amounts, counts },
}: SectorProblem): [own: number, common: number] {
  const slope = Math.sqrt(within) / noiseOf(within);
  const loans = members.map((rows) => sum(rows.map((row) => counts[row])));
  const sizes = members.map((rows) => sum(rows.map((row) => counts[row] * Math.abs(amounts[row]))));
  const sharpness = (count: number): number => slope * Math.sqrt(1 + ((count - 1) * 2) / Math.PI);
  const concentration = dot(sizes, sizes) / (sum(sizes) ** 2 || 1);
  return [
    sharpness(Math.max(...loans)),
    Math.sqrt(common / ((1 - common) * concentration + sharpness(sum(loans)) ** -2)),
  ];
}

export interface SectorExpectation extends Expectation {
  slopes(payoff: PayoffWeights): Steps<number[]>;
}

/** Along the sectors' own factors, twice and four times the step show how fast the error falls. */
export function* overSectors(
  problem: SectorProblem,
  { read, bound }: Reader,
  tolerance: number,
): Steps<SectorExpectation> {
  const error = Math.min(Math.max(tolerance / bound / 2, 1e-15), 1e-4);
  const [sharpest, ofCommon] = sharpnessOfSectors(problem);
  const plan = planTrapezoid(
    NORMAL_MEASURE[0] as SmoothDensity,
    Math.min(ofCommon, MOST_COMMON_SHARPNESS),
    error,
    1,
    "gaussian",
  );
  const depth = Math.log(problem.sectors.members.length / error);
  for (let sharpness = Math.min(FIRST_SHARPNESS, sharpest); ; sharpness = Math.min(2 * sharpness, sharpest)) {
    const step = Math.PI * Math.sqrt(2 / depth / (1 / (1 - problem.sectors.common) + sharpness ** 2));
    const tables = new SectorTables(problem, step, Math.sqrt(2 * depth));
    yield* tables.fill();
    let gaps: number[] = [];
    const found = yield* trapezoid(
      plan,
      function* (nodes) {
        const [values, checks] = (yield* tables.summed(nodes, 1)).map(read);
        if (nodes === plan.nodes(0) && sharpness < sharpest) {
          const [half, quarter] = [
            read((yield* tables.summed(nodes, 2))[0]),
            read((yield* tables.summed(nodes, 4))[0]),
          ];
          const fall = Math.min(
            largestSize(values.map((value, k) => value - half[k])) /
              largestSize(half.map((value, k) => value - quarter[k])) || 0,
            1,
          );
          gaps = values.map((value, k) => fall * Math.abs(value - half[k]));
        }
        return { values, checks, errors: values.map(() => 0) };
      },
      tolerance / 2,
      bound,
    );
    if (largestSize(gaps) > tolerance) continue;
    const errors = found.errors.map((own, k) => own + (gaps[k] ?? 0) + 0.5 * bound * error);
    return { values: found.values, errors, slopes: (payoff) => tables.slopes(plan.nodes(0), payoff) };
  }
}
