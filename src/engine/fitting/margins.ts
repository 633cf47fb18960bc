import { SMALLEST_TAIL } from "../copulas/points";
import { type StableParameters, stable } from "../math/distributions/stable";
import { student } from "../math/distributions/student";
import { mean, sum } from "../math/lists";
import { dot, leadingCholesky } from "../math/matrix";
import { minimise, nudged, withDifferences } from "../math/optimise";
import { remember } from "../math/remember";
import { logNormalDensity, normalQuantile } from "../math/special";
import type { Steps } from "../steps";
import { LARGEST_NU } from "./elliptical";
import { notConverged } from "./refusals";
import type { MarginFamily, MarginParameters } from "./request";

/** A distribution with location 0 and scale 1. */
interface StandardLaw {
  logDensity(x: number): number;
  /** Φ⁻¹ of the distribution function. */
  score(x: number): number;
}

interface Kind {
  /** Shapes are searched as angles, whose sines keep them within their bounds. */
  readonly firstShape: readonly number[];
  standard(shape: Float64Array): StandardLaw;
  describe(location: number, scale: number, shape: Float64Array): MarginParameters;
}

const between = (low: number, high: number, angle: number): number => low + ((high - low) * (1 + Math.sin(angle))) / 2;
const nuOf = (shape: Float64Array): number => 1 / between(1 / LARGEST_NU, 1, shape[0]);
const alphaOf = (shape: Float64Array): number => between(0.5, 2, shape[0]);
/** At α = 2 the law is normal, whatever β the search ended on. */
const betaOf = (shape: Float64Array): number => (alphaOf(shape) > 2 - 1e-6 ? 0 : Math.sin(shape[1]));
const standardStable = remember((alpha: number, beta: number) => stable({ alpha, beta, scale: 1, location: 0 }), 8);

const KINDS: Record<MarginFamily, Kind> = {
  normal: {
    firstShape: [],
    standard: () => ({ logDensity: logNormalDensity, score: (x) => x }),
    describe: (Mean, StDev) => ({ Mean, StDev }),
  },
  t: {
    firstShape: [-0.5],
    standard(shape) {
      const { logDensity, cdf } = student(nuOf(shape));
      return { logDensity, score: (x) => -Math.sign(x) * normalQuantile(cdf(-Math.abs(x))) };
    },
    describe: (Location, Scale, shape) => ({ Location, Scale, nu: nuOf(shape) }),
  },
  stable: {
    firstShape: [0.5, 0],
    standard: (shape) => standardStable(alphaOf(shape), Math.sin(shape[1])),
    describe: (Location, Scale, shape) => ({ Location, Scale, Alpha: alphaOf(shape), Beta: betaOf(shape) }),
  },
};

/** The step of central differences in a margin's coordinates. */
export const MARGIN_STEP = 1e-4;
/** Keeps a first step short along a coordinate that the series hardly tells. */
const LEAST_CURVATURE = 0.01;

/** A family of distributions on one series, at coordinates for a search: location, log scale, then the shapes. */
export interface ParametricMargin {
  readonly start: Float64Array;
  logLikelihood(at: Float64Array): number;
  /** Its terms, one for each value of the series. */
  logDensities(at: Float64Array): Float64Array;
  scores(at: Float64Array): Float64Array;
  parameters(at: Float64Array): MarginParameters;
}

/** A centre and a spread that make the coordinates of order 1. For a normal margin they are the estimates. */
function unitsOf(series: Float64Array, family: MarginFamily): { centre: number; spread: number } {
  if (family === "normal") {
    const centre = mean(series);
    const deviations = series.map((x) => x - centre);
    return { centre, spread: Math.sqrt(dot(deviations, deviations) / series.length) };
  }
  const sorted = series.slice().sort();
  const quantile = (p: number): number => sorted[Math.round(p * (sorted.length - 1))];
  return { centre: quantile(0.5), spread: (quantile(0.75) - quantile(0.25)) / 2 };
}

export function marginOf(series: Float64Array, family: MarginFamily): ParametricMargin {
  const kind = KINDS[family];
  const { centre, spread } = unitsOf(series, family);
  const largestScore = -normalQuantile(SMALLEST_TAIL);
  const standardised = (at: Float64Array): Float64Array => {
    const [location, scale] = [centre + spread * at[0], spread * Math.exp(at[1])];
    return series.map((x) => (x - location) / scale);
  };
  function logDensities(at: Float64Array): Float64Array {
    const [{ logDensity }, logScale] = [kind.standard(at.subarray(2)), Math.log(spread) + at[1]];
    return standardised(at).map((x) => logDensity(x) - logScale);
  }
  return {
    start: Float64Array.from([0, 0, ...kind.firstShape]),
    logLikelihood: (at) => sum(logDensities(at)),
    logDensities,
    scores(at) {
      const { score } = kind.standard(at.subarray(2));
      const limit = family === "normal" ? Infinity : largestScore;
      return standardised(at).map((x) => Math.max(-limit, Math.min(limit, score(x))));
    },
    parameters: (at) => kind.describe(centre + spread * at[0], spread * Math.exp(at[1]), at.subarray(2)),
  };
}

/**
 * The scores' mean outer product is near the likelihood's curvature (Berndt, Hall, Hall and Hausman). This gives the
 * place that some coordinates stand for, in which that is the identity, so that a search needs few steps.
 */
function whitened({ start, logDensities }: ParametricMargin): (coordinates: Float64Array) => Float64Array {
  const here = logDensities(start);
  const scores = Array.from(start, (_, i) =>
    logDensities(nudged(start, i, MARGIN_STEP)).map((value, k) => (value - here[k]) / MARGIN_STEP),
  );
  const information = scores.map((one) => Float64Array.from(scores, (other) => dot(one, other) / here.length));
  const lower = leadingCholesky(information, LEAST_CURVATURE);
  return (coordinates) => {
    const move = coordinates.slice();
    for (let i = move.length - 1; i >= 0 && lower.length === move.length; i--) {
      for (let j = i + 1; j < move.length; j++) move[i] -= lower[j][i] * move[j];
      move[i] /= lower[i][i];
    }
    return move.map((part, i) => start[i] + part);
  };
}

/** The coordinates of the likeliest distribution. `label` names the series in a message. */
export function* fitMargin(series: Float64Array, family: MarginFamily, label: string): Steps<Float64Array> {
  const margin = marginOf(series, family);
  const failure = (): Error =>
    notConverged(
      `the ${family} distribution of ${label}`,
      [],
      "Too many of its values may be equal, as with stale quotes. Use its ranks or empirical distribution instead.",
      label,
    );
  if (!Number.isFinite(margin.logLikelihood(margin.start))) throw failure();
  if (family === "normal") return margin.start;
  const placeOf = whitened(margin);
  const lossAt = (at: Float64Array): number => (at[1] < -12 ? NaN : -margin.logLikelihood(at) / series.length);
  const loss = withDifferences((coordinates) => lossAt(placeOf(coordinates)), MARGIN_STEP);
  const { at, slope } = yield* minimise(loss, new Float64Array(margin.start.length), 1e-6);
  if (!(slope < 1e-3)) throw failure();
  return placeOf(at);
}

/** The α-stable distribution of greatest likelihood, with α from 0.5 to 2. */
export function* fitStable(series: Float64Array, label: string): Steps<StableParameters> {
  const fitted = marginOf(series, "stable").parameters(yield* fitMargin(series, "stable", label));
  return { alpha: fitted.Alpha, beta: fitted.Beta, scale: fitted.Scale, location: fitted.Location };
}
