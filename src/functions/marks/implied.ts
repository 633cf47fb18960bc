// From quotes back to a copula.
import { CONTRACT_OPTIONS } from "../../cells/contract";
import { impliedSpill } from "../../cells/implied/layout";
import { SOLVER_OPTIONS, TRANCHE_SOLVER_OPTIONS, readImplied } from "../../cells/implied/read";
import type { Option } from "../../cells/options";
import { CONTRACT_QUOTES } from "../../cells/reading/contracts";
import { note } from "../../cells/reading/notebook";
import { IMPLIED_TASK } from "../../runtime/tasks/implied";
import type { DeskFunction } from "../declaration";
import { BASKET, type Behaviour, type ProductFunctions, TRANCHE } from "../pricing/products";

function impliedFunction(
  { parameters, example, read }: ProductFunctions,
  options: readonly Option[],
  quote: number,
): Behaviour {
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
      const requests = readImplied(stated, ranges.at(-1)!, given, job.context);
      note(ranges.at(-1)!, CONTRACT_QUOTES, requests);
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

export const IMPLIED_FUNCTIONS: readonly DeskFunction[] = [
  {
    name: "BASKET.IMPLIED",
    summary: "Every correlation, or other copula parameter, at which a basket is worth its quote.",
    keywords: ["implied correlation", "calibration", "goal seek", "solve"],
    ...impliedFunction(BASKET, SOLVER_OPTIONS, 250),
  },
  {
    name: "CDO.IMPLIED",
    summary: "Every correlation, or other copula parameter, at which a tranche is worth its quote.",
    keywords: ["implied correlation", "compound correlation", "calibration", "smile", "goal seek", "solve"],
    ...impliedFunction(TRANCHE, TRANCHE_SOLVER_OPTIONS, 240),
  },
];
