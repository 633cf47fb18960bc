import type { FactorForm, Factors, InnerFactor } from "../../copulas/factor-form";
import { breaksAlong, breaksBetween } from "../../loss/panels";
import { MOST_EVEN_NODES, planTrapezoid, sharpnessAlong } from "../../loss/trapezoid";
import { logAdd } from "../../math/logarithms";
import type { Measure } from "../../math/measure";
import type { Steps } from "../../steps";
import { addLogs, byPanels, byTrapezoid, emptyLogs, type LogIntegrand, type Logs } from "./log-quadrature";
import { overAtoms, tooUnlikely } from "./log-quadrature";
import { NOTHING_ASKED, type Observed, type ConditionalSurvival, type Question } from "./question";

const VALUES_PER_SLICE = 10_000;
const LOG_MOST_LOST = Math.log(1e-8);

/** Given the factor x: the logarithms of a name's chance to survive, and of its default's density. */
function conditionalLaw({
  link,
  terms,
}: InnerFactor): Record<"logSurvival" | "logDensity", (i: number, x: number) => number> {
  const logShares = terms.map(({ share }) => Math.log(share));
  let logGains: number[][] | undefined;
  return {
    logSurvival(i, x) {
      let total = logShares[0] + link.logComplement(terms[0].offsets[i] + terms[0].slopes[i] * x);
      for (let k = 1; k < terms.length; k++) {
        total = logAdd(total, logShares[k] + link.logComplement(terms[k].offsets[i] + terms[k].slopes[i] * x));
      }
      return total;
    },
    logDensity(i, x) {
      logGains ??= terms.map(({ gains, share }) => gains().map((gain) => Math.log(share * Math.abs(gain))));
      let total = logGains[0][i] + link.logSlope(terms[0].offsets[i] + terms[0].slopes[i] * x);
      for (let k = 1; k < terms.length; k++) {
        total = logAdd(total, logGains[k][i] + link.logSlope(terms[k].offsets[i] + terms[k].slopes[i] * x));
      }
      return total;
    },
  };
}

/**
 * The likelihood of what was observed, then that times: for `joint`, the chance that all survive on; for `names`,
 * each survivor's unit hazard and then each one's chance to survive on; for `jumps`, the unit hazards and their products in pairs.
 */
function sizesOf(question: Question, count: number): { size: number; watched: number } {
  const watched = { joint: 2, names: 1 + 2 * count, jumps: 1 + count }[question];
  return { watched, size: watched + (question === "jumps" ? (count * (count - 1)) / 2 : 0) };
}

function lineValues(now: InnerFactor, later: InnerFactor, observed: Observed, question: Question): (x: number) => Logs {
  const { survivors, probabilities } = observed;
  const count = survivors.length;
  const isAlive = new Set(survivors);
  const defaulted = [...probabilities.keys()].filter((i) => !isAlive.has(i));
  const [law, laterLaw] = [conditionalLaw(now), conditionalLaw(later)];
  const alive = new Float64Array(count);
  const { size } = sizesOf(question, count);
  return (x) => {
    let weight = 0;
    for (const i of defaulted) weight += law.logDensity(i, x);
    for (let k = 0; k < count; k++) weight += alive[k] = law.logSurvival(survivors[k], x);
    if (!(weight > -Infinity)) return emptyLogs(size);
    const values = new Float64Array(size).fill(weight);
    for (let k = 0, pair = 1 + count; k < count; k++) {
      if (question !== "jumps") {
        values[question === "joint" ? 1 : 1 + count + k] += laterLaw.logSurvival(survivors[k], x) - alive[k];
      }
      if (question === "joint") continue;
      const logHazard = law.logDensity(survivors[k], x) - alive[k];
      values[1 + k] += logHazard;
      if (question === "jumps") for (let j = 0; j < k; j++) values[pair++] = values[1 + j] + logHazard;
    }
    return { values, lost: -Infinity };
  };
}

function overPart(part: Measure[number], factors: Factors, integrand: LogIntegrand): Steps<Logs> {
  if (part.kind === "atoms") return overAtoms(part, integrand);
  const onPanels = (breaks: readonly number[]): Steps<Logs> =>
    byPanels({ breaks: breaksAlong(factors, breaks), density: part.density }, integrand);
  if (part.kind === "rough") return onPanels(part.breaks);

  const step = Math.min(part.step(1e-5), 2.5 / sharpnessAlong(factors));
  const { low, high } = planTrapezoid(part, 0, 1e-15);
  if ((high - low) / step > MOST_EVEN_NODES) return onPanels(breaksBetween(low, high, part.step(1e-5)));
  // Products of log-concave functions have one peak. Sums of them may have several, and anywhere.
  const hasOnePeak = !("link" in factors) || factors.terms.length === 1;
  return byTrapezoid(part, hasOnePeak ? { low: 0, high: 0, step } : { low: 4 * low, high: 4 * high, step }, integrand);
}

/**
 * Conditional survival under a factor copula: given the factors the names are independent, so each value is a mean over
 * the factors' law after the observations (Laurent and Gregory, 2002, section 2.5). That law may lie far out in
 * a tail, where the pricing rules with their absolute errors see nothing, so these work in logarithms. They
 * share the placing of nodes with `loss/expectation.ts`, but cannot replace it: on 125 names under a t copula they
 * take about 17 times as long.
 */
export function* conditionByFactors(
  form: FactorForm,
  observed: Observed,
  question: Question,
): Steps<ConditionalSurvival> {
  const count = observed.survivors.length;
  const sizes = sizesOf(question, count);
  let sincePause = 0;

  function* over(now: Factors, later: Factors): Steps<Logs> {
    const valuesAt = "link" in now ? lineValues(now, later as InnerFactor, observed, question) : undefined;
    function* at(x: number): Steps<Logs> {
      if ("given" in now && "given" in later) return yield* over(now.given(x), later.given(x));
      sincePause += sizes.size + observed.probabilities.length;
      if (sincePause > VALUES_PER_SLICE) {
        sincePause = 0;
        yield;
      }
      return valuesAt!(x);
    }
    const total = emptyLogs(sizes.size);
    for (const part of now.measure) addLogs(total, yield* overPart(part, now, { ...sizes, at }));
    return total;
  }

  const { values, lost } = yield* over(form(observed.probabilities), form(observed.later));
  if (!(lost - values[0] < LOG_MOST_LOST)) throw tooUnlikely();
  const means = (start: number, length: number): number[] =>
    Array.from({ length }, (_, k) => Math.exp(values[start + k] - values[0]));
  if (question === "joint") return { ...NOTHING_ASKED, joint: means(1, 1)[0] };
  if (question === "names")
    return { ...NOTHING_ASKED, unitHazards: means(1, count), survivals: means(1 + count, count) };
  const pairAt = (high: number, low: number): number => values[1 + count + (high * (high - 1)) / 2 + low];
  const jumps = observed.survivors.map((_, i, all) =>
    all.map((_, j) => (i === j ? 0 : Math.exp(pairAt(Math.max(i, j), Math.min(i, j)) - values[1 + j]))),
  );
  return { ...NOTHING_ASKED, jumps };
}
