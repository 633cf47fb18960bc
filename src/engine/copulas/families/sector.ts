import { groupBy } from "../../math/lists";
import { matrixOf, plainRows } from "../../math/matrix";
import type { Copula } from "../copula";
import { parameterDependence } from "../dependence";
import { noiseOf } from "../elliptical/factors";
import type { Family, ParameterRule } from "../family";
import { separateNames } from "../latent-form";
import { GAUSSIAN } from "./gaussian";

/** Given one common factor the sectors are independent, and each is a Gaussian copula on one factor of its own. */
export interface Sectors {
  /** The places of each sector's names. */
  readonly members: readonly (readonly number[])[];
  readonly within: number;
  /** The share of a sector's factor's variance that is common to all. */
  readonly common: number;
}

/** Closer than this, the two correlations price alike. */
const SAME_CORRELATION = 1e-7;

/** Undefined where one factor will do, and for any copula without sectors. */
export function sectorsOf({ sectors, parameters: { within, across } }: Copula): Sectors | undefined {
  if (!sectors || within - across < SAME_CORRELATION) return undefined;
  const members = [...groupBy(sectors.keys(), (name) => sectors[name]).values()];
  return members.length > 1 ? { members, within, common: across / within } : undefined;
}

const correlation = (key: string, help: string, typical: number): ParameterRule => ({
  key,
  help,
  allowed: "a number from 0 to 1, such as 0.3 or 30%",
  allows: (value) => value >= 0 && value <= 1,
  typical,
  search: [0, 0.9],
});

const withinSector = ({ parameters }: Copula): Copula => ({
  family: GAUSSIAN.name,
  parameters: { rho: parameters.within },
  survival: false,
});

export const SECTOR: Family = {
  name: "sector",
  aliases: ["sectors"],
  title: "Gaussian by sector",
  summary:
    "One correlation inside a sector and a lower one between sectors, which the portfolio's Sector column gives.",
  parameters: [
    correlation("within", "The correlation of two names of one sector.", 0.3),
    correlation("across", "The correlation of two names of different sectors, at most within.", 0.1),
  ],
  structure: "sectors",
  estimator: undefined,
  kendall: undefined,
  effort: { price: 20, point: 1, tables: 0 },
  tau: (copula) => (sectorsOf(copula) ? undefined : GAUSSIAN.tau(withinSector(copula))),
  tails: ({ across }) => GAUSSIAN.tails({ rho: across }),
  dependence: (copula) => parameterDependence(copula, ["within", "across"]),
  factorForm: (copula, names) => (sectorsOf(copula) ? undefined : GAUSSIAN.factorForm(withinSector(copula), names)),
  latentForm(copula, names) {
    const sectors = sectorsOf(copula);
    if (!sectors) return GAUSSIAN.latentForm(withinSector(copula), names);
    const { members, within, common } = sectors;
    const [shared, own] = [Math.sqrt(within * common), Math.sqrt(within * (1 - common))];
    return {
      ...separateNames(names),
      ownScores: 1 + members.length,
      scales: new Float64Array(names).fill(noiseOf(within)),
      adjust(scores, centres) {
        for (let sector = 0; sector < members.length; sector++) {
          const centre = shared * scores[0] + own * scores[1 + sector];
          for (const name of members[sector]) centres[name] = centre;
        }
      },
    };
  },
  jointLaw({ sectors = [], parameters: { within, across } }, names) {
    const matrix = plainRows(matrixOf(names, (i, j) => (i === j ? 1 : sectors[i] === sectors[j] ? within : across)));
    return { kind: "elliptical", nu: Infinity, correlations: { parameters: {}, matrix } };
  },
};
