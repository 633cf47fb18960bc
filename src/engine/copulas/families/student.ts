import { CubicTable } from "../../math/cubic-table";
import { logGammaOfScore } from "../../math/distributions/gamma";
import { student } from "../../math/distributions/student";
import { logGammaMeasure } from "../../math/measure";
import { normalCdf } from "../../math/special";
import { belowThresholds, correlatedNames, isComonotone, MOST_FACTORS, normalFactors } from "../elliptical/factors";
import { ELLIPTICAL, RHO } from "../elliptical/family";
import { lazily } from "../factor-form";
import type { Family } from "../family";
import { COMONOTONE_FORM } from "./comonotone";

/** Payoffs turn near a threshold of 2.5, which the logarithm of the χ² variable moves at half that rate. */
const THRESHOLD_SPEED = 1.25;
/** Scaled thresholds this near 0 move no faster than those, even where the squeeze of the tail speeds them up. */
const LEVEL_THRESHOLD = 0.6;

export const STUDENT: Family = {
  ...ELLIPTICAL,
  name: "t",
  aliases: ["student", "student-t", "student t"],
  title: "Student t",
  summary: "Correlation with fat joint tails: names default together even where their correlation is low.",
  parameters: [
    RHO,
    {
      key: "nu",
      aliases: ["df", "dof"],
      help: "Degrees of freedom. The fewer, the fatter the joint tails.",
      allowed: "a number of at least 1",
      allows: (nu) => nu >= 1,
      typical: 4,
      search: [1, 100],
    },
  ],
  effort: { price: 15, point: 1, tables: 0 },
  tails({ rho, nu }) {
    const tail = 2 * student(nu + 1).cdf(-Math.sqrt(((nu + 1) * (1 - rho)) / (1 + rho)));
    return { lower: tail, upper: tail };
  },
  /** Given the χ² scale, the copula is Gaussian with scaled thresholds. The scale counts as a factor. */
  factorForm(copula, names) {
    const factors = normalFactors(copula, names);
    if (!factors || factors.loadings.length + 1 > MOST_FACTORS) return undefined;
    if (isComonotone(factors)) return COMONOTONE_FORM;
    const { quantile, density } = student(copula.parameters.nu);
    const measure = logGammaMeasure(copula.parameters.nu / 2);
    const meanLoading = factors.loadings[0].reduce((sum, loading) => sum + loading, 0) / names;
    const sharpness = THRESHOLD_SPEED / Math.sqrt(meanLoading ** 2 + Math.PI / 2 / names);
    return (probabilities) => {
      const thresholds = probabilities.map(quantile);
      const densities = lazily(() => thresholds.map(density));
      const [lowest, highest] = [Math.min, Math.max].map((pick) => thresholds.reduce((a, b) => pick(a, b)));
      return {
        measure,
        sharpness,
        levelsOff: 2 * Math.log(LEVEL_THRESHOLD / Math.max(-lowest, highest, 1)),
        mostDefaults: (x) => names * normalCdf(highest * Math.exp(x / 2)),
        given: (x) => belowThresholds(factors, thresholds, densities, Math.exp(x / 2)),
      };
    };
  },
  latentForm(copula, names) {
    const { nu } = copula.parameters;
    const normal = correlatedNames(copula, names);
    const logChiSquare = logGammaOfScore(nu / 2);
    const stretches = new CubicTable((score) => Math.exp(-0.5 * logChiSquare(score)), -5, 5);
    return {
      ...normal,
      ownScores: 1,
      margins: normal.margins.map(() => student(nu)),
      commonMove: { kind: "stretch", write: (scores, amounts) => stretches.writeAll(scores, amounts) },
      adjust(scores, centres, scales) {
        const stretch = stretches.at(scores[0]);
        for (let i = 0; i < names; i++) {
          centres[i] *= stretch;
          scales[i] *= stretch;
        }
      },
    };
  },
  jointLaw: (copula) => ({ kind: "elliptical", nu: copula.parameters.nu, correlations: copula }),
};
