/** log(exp(a) + exp(b)). */
export function logAdd(a: number, b: number): number {
  const larger = Math.max(a, b);
  return Number.isFinite(larger) ? larger + Math.log1p(Math.exp(-Math.abs(a - b))) : larger;
}

/** log(1 − exp(−x)) for x ≥ 0, exact at both ends (Mächler, 2012). */
export function logOneMinusExp(x: number): number {
  return x < Math.LN2 ? Math.log(-Math.expm1(-x)) : Math.log1p(-Math.exp(-x));
}

/** Thousands of terms this far below the largest are lost in its rounding. */
const LOG_NEGLIGIBLE = -46;

/** log Σ exp(logCoefficients[k] + k × logX): the logarithm of a polynomial with positive terms. */
export function logPolynomial(logCoefficients: readonly number[], logX: number): number {
  let largest = -Infinity;
  for (let k = 0; k < logCoefficients.length; k++) {
    if (logCoefficients[k] + k * logX > largest) largest = logCoefficients[k] + k * logX;
  }
  if (!Number.isFinite(largest)) return largest;
  let sum = 0;
  for (let k = 0; k < logCoefficients.length; k++) {
    const logTerm = logCoefficients[k] + k * logX - largest;
    if (logTerm > LOG_NEGLIGIBLE) sum += Math.exp(logTerm);
  }
  return largest + Math.log(sum);
}

/** log Γ(a) less Stirling's (a − ½) log a − a + ½ log 2π. Ratios of huge gammas keep their digits through it. */
export function stirlingRemainder(a: number): number {
  if (a < 15) return stirlingRemainder(a + 1) + (a + 0.5) * Math.log1p(1 / a) - 1;
  const z = 1 / (a * a);
  return (1 / 12 - z * (1 / 360 - z * (1 / 1260 - z * (1 / 1680 - z / 1188)))) / a;
}
