// From quotes back to a copula.
import { CONTRACT_OPTIONS } from "../cells/contract";
import { copulaList } from "../cells/copula/write";
import { baseCorrelationSpill, impliedSpill } from "../cells/implied/layout";
import { SOLVER_OPTIONS, TRANCHE_SOLVER_OPTIONS } from "../cells/implied/read";
import { readBaseQuotes, readCalibration, readImplied } from "../cells/implied/read";
import type { Option } from "../cells/options";
import { BASE_CORRELATION_TASK, CALIBRATION_TASK, IMPLIED_TASK } from "../runtime/tasks/implied";
import type { DeskFunction, Parameter } from "./declaration";
import { EXAMPLE_NAMES, MATURITY, PORTFOLIO, RATE } from "./parameters";
import { BASKET, type Behaviour, type Product, TRANCHE } from "./products";

function impliedFunction({ parameters, example, read }: Product, options: readonly Option[], quote: number): Behaviour {
  return {
    parameters: [
      ...parameters.slice(0, -1),
      { name: "copula", help: 'A family with one parameter left out, such as "gaussian", "t(nu=4)" or "clayton".' },
      { name: "quote", help: "A spread in bp, or an upfront where coupon= is set. One for each contract." },
    ],
    options: [...CONTRACT_OPTIONS, ...options],
    example: [...example.slice(0, -1), "gaussian", quote],
    async evaluate(ranges, given, job) {
      const stated = read(ranges, given);
      const requests = readImplied(stated, ranges.at(-1)!, given);
      let done = 0;
      const found = await Promise.all(
        requests.map(async (request) => {
          const implied = await job.run(IMPLIED_TASK, request);
          job.report({ fraction: ++done / requests.length });
          return implied;
        }),
      );
      return impliedSpill(requests, found, stated.shape);
    },
  };
}

const QUOTES: Parameter = {
  name: "quotes",
  help: "A table Attach, Detach, Spread and optionally Upfront, beside which Spread is the running coupon.",
};

const EXAMPLE_QUOTES = [
  ["Attach", "Detach", "Spread", "Upfront"],
  [0, 0.2, 100, 0.14],
  [0.2, 0.4, 40, 0],
];

const CDO_BASECORR: DeskFunction = {
  name: "CDO.BASECORR",
  summary: "The base correlations that reprice a set of tranche quotes: a copula for the other CDO functions.",
  parameters: [PORTFOLIO, QUOTES, MATURITY, RATE],
  options: TRANCHE_SOLVER_OPTIONS,
  example: [EXAMPLE_NAMES, EXAMPLE_QUOTES, 5, 0.03],
  async evaluate(ranges, options, job) {
    const request = readBaseQuotes(ranges, options);
    return baseCorrelationSpill(request, await job.run(BASE_CORRELATION_TASK, request));
  },
};

const CDO_CALIBRATE: DeskFunction = {
  name: "CDO.CALIBRATE",
  summary: "The copula whose left-out parameters fit a set of tranche quotes best, with its misfit.",
  parameters: [
    ...CDO_BASECORR.parameters,
    { name: "copula", help: 'A family without the parameters to fit, such as "double-t" or "t(nu=4)".' },
  ],
  options: TRANCHE_SOLVER_OPTIONS,
  example: [...CDO_BASECORR.example, "clayton"],
  async evaluate(ranges, options, job) {
    const { request, labels } = readCalibration(ranges, options);
    const { copula, misfit } = await job.run(CALIBRATION_TASK, request);
    return copulaList(copula, { labels, statistics: { Misfit: misfit } });
  },
};

export const IMPLIED_FUNCTIONS: readonly DeskFunction[] = [
  {
    name: "BASKET.IMPLIED",
    summary: "Every correlation, or other copula parameter, at which a basket is worth its quote.",
    ...impliedFunction(BASKET, SOLVER_OPTIONS, 250),
  },
  {
    name: "CDO.IMPLIED",
    summary: "Every correlation, or other copula parameter, at which a tranche is worth its quote.",
    ...impliedFunction(TRANCHE, TRANCHE_SOLVER_OPTIONS, 240),
  },
  CDO_BASECORR,
  CDO_CALIBRATE,
];
