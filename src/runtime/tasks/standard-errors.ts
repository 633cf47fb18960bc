import type { Copula } from "../../engine/copulas/copula";
import { jackknifeMoves, type JackknifeRequest } from "../../engine/fitting/errors/jackknife";
import type { FittedParameter } from "../../engine/fitting/errors/parameters";
import { sandwichErrors } from "../../engine/fitting/errors/sandwich";
import type { Observations } from "../../engine/fitting/request";
import type { Task } from "../task";
import { FIT_COPULA } from "./fitting";

interface SandwichRequest {
  readonly copula: Copula;
  readonly parameters: readonly FittedParameter[];
  readonly observations: Observations;
}

export const SANDWICH_ERRORS: Task<SandwichRequest, number[] | undefined> = {
  name: "sandwich-errors",
  cost: ({ parameters: { length }, observations: { series } }) =>
    1 + length * (length + 10) * series.length * series[0].length * 2e-4,
  steps: ({ copula, parameters, observations }) => sandwichErrors(copula, parameters, observations),
};

export const JACKKNIFE: Task<JackknifeRequest, Float64Array[]> = {
  name: "jackknife",
  cost: (request) => request.count * FIT_COPULA.cost(request),
  steps: jackknifeMoves,
};

export const STANDARD_ERROR_TASKS: readonly Task<never, unknown>[] = [SANDWICH_ERRORS, JACKKNIFE];
