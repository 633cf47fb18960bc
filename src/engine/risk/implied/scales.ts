import type { Copula } from "../../copulas/copula";
import { familyOf } from "../../copulas/families";
import type { ParameterRule } from "../../copulas/family";

/** A parameter at a position from 0 to 1, spaced so that prices move about evenly. */
export type Scale = (position: number) => number;

export function ruleFor({ family }: Copula, key: string): ParameterRule {
  return familyOf(family).parameters.find((rule) => rule.key === key)!;
}

/** Even in a fraction itself, in Kendall's tau for theta, and in the reciprocal of degrees of freedom. */
export function searchScaleOf(copula: Copula, key: string, [low, high]: readonly [number, number]): Scale {
  const { kendall } = familyOf(copula.family);
  const same = (value: number): number => value;
  const reciprocal = (value: number): number => 1 / value;
  const [to, from] =
    high <= 1 ? [same, same] : kendall?.key === key ? [kendall.tau, kendall.parameter] : [reciprocal, reciprocal];
  const [start, end] = [to(low), to(high)];
  return (position) => {
    if (position <= 0 || position >= 1) return position <= 0 ? low : high;
    return Math.min(Math.max(from(start + position * (end - start)), low), high);
  };
}

export function withParameters(copula: Copula, keys: readonly string[], values: readonly number[]): Copula {
  return {
    ...copula,
    parameters: { ...copula.parameters, ...Object.fromEntries(keys.map((key, j) => [key, values[j]])) },
  };
}
