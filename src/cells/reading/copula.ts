import type { Copula } from "../../engine/copulas/copula";
import type { StatedCopula } from "../copula/stated";
import { formatMaturity } from "../tenors";
import { MARKET } from "./market";
import { type Fact, PASSED_OVER, type Subject, tidy } from "./notebook";

/** A copula as the engine gets it, in the order of the names. */
export interface MatchedCopula {
  readonly copula: Copula;
  readonly labels: readonly string[];
  /** Whether its matrix or loadings were matched to the names by label, and not by their order. */
  readonly byLabel: boolean;
  /** The parameters that the function varies or solves for, whose values here mean nothing. */
  readonly varied: readonly string[];
}

export function* loadingFacts(name: string, loadings: readonly number[]): Iterable<Fact> {
  for (const [factor, value] of loadings.entries()) {
    yield { name, item: loadings.length > 1 ? `Loading ${factor + 1}` : "Loading", value };
  }
}

export const STATED_COPULA: Subject<StatedCopula> = {
  *facts(stated, noted) {
    if (stated.kind === "family") {
      yield { item: "Family", value: stated.family.name };
      if (stated.survival) yield { item: "survival", value: true };
      for (const [item, value] of Object.entries(stated.parameters)) yield { item, value };
      return;
    }
    yield { item: "Family", value: "base correlation" };
    for (const { pool, surface } of stated.surfaces) {
      for (const { maturity, points } of surface) {
        const lead = [
          stated.surfaces.length > 1 && pool,
          surface.length > 1 && formatMaturity(maturity, noted.find(MARKET)?.market.convention),
        ];
        for (const { detachment, correlation } of points) {
          yield {
            name: [...lead, `${tidy(100 * detachment)}%`].filter(Boolean).join(" "),
            item: "Correlation",
            value: correlation,
          };
        }
      }
    }
  },
};

export const MATCHED_COPULA: Subject<MatchedCopula> = {
  *facts({ copula: { loadings, matrix, states, sectors }, labels, byLabel, varied }, noted) {
    for (const value of varied) yield { item: "Varied", value, note: "The function sets this parameter itself." };
    const stated = noted.find(STATED_COPULA);
    const own = stated?.kind === "family" ? stated : undefined;
    const order = byLabel ? "Matched to the names by label." : "Taken in the order of the names.";
    if (matrix) yield { item: "Matrix", value: matrix.length, unit: "names", note: order };
    if (sectors) yield { item: "Sectors", value: new Set(sectors).size };
    if (states) yield { item: "States", value: states[0].length, note: states.length > 1 ? order : undefined };
    if (loadings) {
      yield { item: "Factors", value: loadings[0].length, note: own?.loadings ? order : "The names' own loadings." };
      if (own?.loadings) for (const [row, name] of labels.entries()) yield* loadingFacts(name, loadings[row]);
    } else if (!matrix && (own?.matrix ?? own?.loadings)) {
      yield { item: PASSED_OVER, value: own.matrix ? "The matrix" : "The loadings", note: "rho takes its place." };
    }
  },
};
