import { familyOf } from "../../engine/copulas/families";
import { correlationOfLoadings, plainRows } from "../../engine/math/matrix";
import type { Range, Spill } from "../cell";
import { asFamily, copulaFor, statedDimension } from "./match";
import { readStatedCopula } from "./read";
import { COMMON_PARAMETERS, numberedLabels, pairParameters } from "./write";

/** The list of COPULA.INFO. What describes one pair is blank where the pairs differ. */
export function copulaInfo(range: Range): Spill {
  const stated = asFamily(readStatedCopula(range));
  const labels = numberedLabels(statedDimension(stated) ?? 2);
  const given = copulaFor(stated, { labels, labelled: false, argument: "copula" });
  const copula =
    given.loadings && labels.length > 1
      ? { ...given, matrix: plainRows(correlationOfLoadings(given.loadings)) }
      : given;
  const family = familyOf(copula.family);
  const parameters = pairParameters(copula);
  const isOnePair = family.structure !== "correlation" || "rho" in parameters;
  const tails = isOnePair ? family.tails(parameters) : undefined;
  const [lower, upper] = copula.survival ? [tails?.upper, tails?.lower] : [tails?.lower, tails?.upper];
  return [
    ["Family", family.name],
    ...COMMON_PARAMETERS.map((key) => [key, parameters[key] ?? ""]),
    ["tau", family.tau({ ...copula, parameters }) ?? ""],
    ["LowerTail", lower ?? ""],
    ["UpperTail", upper ?? ""],
  ];
}
