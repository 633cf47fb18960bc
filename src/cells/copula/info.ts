import { familyOf } from "../../engine/copulas/families";
import type { Range, Spill } from "../cell";
import { asFamily, copulaFor, statedDimension } from "./match";
import { readStatedCopula } from "./read";
import { COMMON_PARAMETERS, numberedLabels, pairParameters, tauOf } from "./write";

/** The list of COPULA.INFO. What describes one pair is blank where the pairs differ, or where no formula is known. */
export function copulaInfo(range: Range): Spill {
  const stated = asFamily(readStatedCopula(range));
  const labels = numberedLabels(statedDimension(stated) ?? 2);
  const copula = copulaFor(stated, { labels, labelled: false, argument: "copula" });
  const family = familyOf(copula.family);
  const parameters = pairParameters(copula);
  const isOnePair = family.structure !== "correlation" || "rho" in parameters;
  const tails = isOnePair ? family.tails?.(parameters) : undefined;
  const [lower, upper] = copula.survival ? [tails?.upper, tails?.lower] : [tails?.lower, tails?.upper];
  const limits: Record<string, number> = { independent: 0, comonotone: 1 };
  return [
    ["Family", family.name],
    ...COMMON_PARAMETERS.map((key) => [key, parameters[key] ?? ""]),
    ["tau", limits[family.name] ?? tauOf(copula) ?? ""],
    ["LowerTail", lower ?? ""],
    ["UpperTail", upper ?? ""],
  ];
}
