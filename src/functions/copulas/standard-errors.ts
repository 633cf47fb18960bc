// `show=errors` of COPULA.FIT.
import type { Spill } from "../../cells/cell";
import type { Copula } from "../../engine/copulas/copula";
import { DeskError } from "../../engine/errors";
import { groupsOf, JackknifeTally } from "../../engine/fitting/errors/jackknife";
import { type FittedParameter, fittedParameters, isAtBound, valueIn } from "../../engine/fitting/errors/parameters";
import { FEWEST_ROWS } from "../../engine/fitting/fit";
import type { FitRequest } from "../../engine/fitting/request";
import type { Job } from "../../runtime/task";
import { FIT_COPULA } from "../../runtime/tasks/fitting";
import { JACKKNIFE, SANDWICH_ERRORS } from "../../runtime/tasks/standard-errors";
import { blockLength, blockSizeFor, runBlocks } from "../simulation/blocks";
import { checkResultSize } from "../calls/spill-check";

const HEADERS = ["Parameter", "Estimate", "Error"];
/** A t copula's matrix of 11 series. The information matrix grows with the square of this, and then costs more than refits. */
const MOST_IN_SANDWICH = 56;

async function jackknife(
  job: Job,
  request: FitRequest,
  copula: Copula,
  parameters: FittedParameter[],
): Promise<number[]> {
  const model = request.model ?? { family: copula.family, survival: copula.survival, parameters: {} };
  const groups = groupsOf(request.observations.series[0].length);
  if (groups <= FEWEST_ROWS) {
    throw new DeskError(`data: ${groups} rows are too few for standard errors, which refit without each. Add rows.`);
  }
  const size = blockSizeFor(FIT_COPULA.cost({ ...request, model }), groups);
  const tally = new JackknifeTally(parameters.length);
  await runBlocks(job, {
    task: JACKKNIFE,
    count: Math.ceil(groups / size),
    request: (block) => ({
      ...request,
      model,
      copula,
      parameters,
      first: block * size,
      count: blockLength(groups, size, block),
    }),
    merge: (moves) => moves.forEach((own) => tally.add(own)),
  });
  return tally.errors();
}

export async function standardErrorsTable(job: Job, request: FitRequest): Promise<Spill> {
  const { method, factor, observations } = request;
  const { copula } = await job.run(FIT_COPULA, request);
  const all = fittedParameters(copula, request);
  if (all.length === 0) {
    throw new DeskError(
      "option show: the family leaves nothing to estimate, so there are no errors. Leave a parameter out.",
    );
  }
  checkResultSize(all.length + 1, HEADERS.length);
  const parameters = all.filter((parameter) => !isAtBound(copula, parameter, observations.series.length));
  // Two series fix only the product of their loadings, so the likelihood is flat along it.
  const isFlat = copula.loadings?.length === 2 && factor === undefined;
  const hasSandwich = method === "mpl" && parameters.length <= MOST_IN_SANDWICH && !isFlat;
  const sandwich = hasSandwich ? await job.run(SANDWICH_ERRORS, { copula, parameters, observations }) : undefined;
  const errors = sandwich ?? (parameters.length > 0 ? await jackknife(job, request, copula, parameters) : []);
  const errorOf = new Map(parameters.map((parameter, k) => [parameter, errors[k]]));
  return [[...HEADERS], ...all.map((own) => [own.name, valueIn(copula, own), errorOf.get(own) ?? ""])];
}
