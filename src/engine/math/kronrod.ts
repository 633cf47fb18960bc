const HALF_POINTS = [
  0.9956571630258081, 0.9739065285171717, 0.9301574913557082, 0.8650633666889845, 0.7808177265864169,
  0.6794095682990244, 0.5627571346686047, 0.4333953941292472, 0.2943928627014602, 0.14887433898163122,
];
const HALF_WEIGHTS = [
  0.011694638867371874, 0.032558162307964725, 0.054755896574351995, 0.07503967481091996, 0.0931254545836976,
  0.10938715880229764, 0.12349197626206584, 0.13470921731147334, 0.14277593857706009, 0.14773910490133849,
];
const MIDDLE_WEIGHT = 0.1494455540029169;
const HALF_GAUSS_WEIGHTS = [
  0, 0.06667134430868814, 0, 0.1494513491505806, 0, 0.21908636251598204, 0, 0.26926671930999635, 0, 0.29552422471475287,
];

const weights = [...HALF_WEIGHTS, MIDDLE_WEIGHT, ...HALF_WEIGHTS.toReversed()];
const gaussWeights = [...HALF_GAUSS_WEIGHTS, 0, ...HALF_GAUSS_WEIGHTS.toReversed()];

/**
 * Kronrod's 21-point rule on [−1, 1], exact to degree 31. Summing with `checks` gives its distance from the
 * 10-point Gauss rule inside it, which far exceeds its own error.
 */
export const KRONROD = {
  points: [...HALF_POINTS.map((x) => -x), 0, ...HALF_POINTS.toReversed()],
  weights,
  checks: weights.map((weight, j) => weight - gaussWeights[j]),
} as const;

interface KronrodPanel {
  readonly low: number;
  readonly high: number;
  readonly value: number;
  readonly error: number;
}

function panelOf(f: (x: number) => number, low: number, high: number): KronrodPanel {
  const half = (high - low) / 2;
  let value = 0;
  let check = 0;
  for (let j = 0; j < KRONROD.points.length; j++) {
    const y = f(low + half * (1 + KRONROD.points[j]));
    value += KRONROD.weights[j] * y;
    check += KRONROD.checks[j] * y;
  }
  return { low, high, value: value * half, error: Math.abs(check * half) };
}

const MOST_PANELS = 400;
/** Where the Gauss rule is this close, the Kronrod rule has reached rounding. */
const GAUSS_TOLERANCE = 1e-11;

/**
 * The integral of a smooth function over ascending `breaks`, to about 1e-15 of its size, by adaptive bisection.
 * `noise` is the relative error of the function itself, which no bisection removes.
 */
export function integrate(f: (x: number) => number, breaks: readonly number[], noise = 0): number {
  const panels = breaks.slice(1).map((high, j) => panelOf(f, breaks[j], high));
  for (;;) {
    let value = 0;
    let worst = 0;
    panels.forEach((panel, j) => {
      value += panel.value;
      if (panel.error > panels[worst].error) worst = j;
    });
    const { low, high, error } = panels[worst];
    if (!(error > (GAUSS_TOLERANCE + noise) * Math.abs(value)) || panels.length >= MOST_PANELS) return value;
    panels[worst] = panelOf(f, low, (low + high) / 2);
    panels.push(panelOf(f, (low + high) / 2, high));
  }
}
