import type { Range, Spill } from "../../cells/cell";
import { COLUMNS, chooseColumns, layOutTable } from "../../cells/columns";
import { COUPON, UPFRONT } from "../../cells/contract";
import type { Option, Options } from "../../cells/options";
import { NOTE_OPTIONS } from "../../cells/pricing/note";
import { type StatedDeal, modelOf } from "../../cells/pricing/read";
import {
  BY_TENOR,
  BY_TENOR_OR_DETACH,
  GREEK_COLUMNS,
  LOADING_DELTA,
  POINT_COLUMNS,
  chooseRiskColumns,
  contractGreeks,
  layOutGreeks,
  nameSensitivities,
  oneContractOnly,
} from "../../cells/pricing/risk-layout";
import type { ContractGreeks, NameSensitivities } from "../../cells/results";
import { DeskError } from "../../engine/errors";
import { memberQuotes } from "../../engine/market/pool";
import type { Tranches } from "../../engine/products/tranche";
import type { Job } from "../../runtime/task";
import type { DeskFunction, Typed } from "../declaration";
import { BASKET, type Behaviour, type ProductFunctions, TRANCHE } from "../pricing/products";
import { INTEREST, hold } from "./hold";
import { findDealRisk, findNameRisks, findPointRisks } from "./risk-engines";

function readContract(functions: ProductFunctions, ranges: readonly Range[], options: Options): StatedDeal {
  const isNote = options.get(INTEREST) !== undefined;
  const unwanted = [COUPON, UPFRONT].find((option) => isNote && options.get(option) !== undefined);
  if (unwanted)
    throw new DeskError(`options: interest= makes a note, which has no ${unwanted.key}. Keep one of the two.`);
  const idle = NOTE_OPTIONS.find((option) => !isNote && options.has(option));
  if (idle) throw new DeskError(`option ${idle.key}: it is a note's. Add interest=, or leave it out.`);
  const stated = functions.read(ranges, options, isNote ? "note" : "swap");
  const count = stated.product.contracts.length;
  if (count > 1) throw oneContractOnly(functions.parameters[1].name, count);
  return stated;
}

/** The typed form of `RISK`. The derivatives by loading take longer, and can be left out. */
export async function sensitivitiesByName(
  stated: StatedDeal,
  options: Options,
  job: Job,
  wanted = { loadings: true },
): Promise<NameSensitivities[]> {
  const held = await hold(stated, options, job);
  const risks = await findNameRisks(job, held, wanted);
  return memberQuotes(stated.underlying).map((name, i) => nameSensitivities(name, risks[i], held.notional));
}

/** The typed form of `GREEKS`. */
export async function greeksOf(stated: StatedDeal, options: Options, job: Job): Promise<ContractGreeks> {
  const held = await hold(stated, options, job);
  const { values, errors } = await findDealRisk(job, held);
  return contractGreeks(held.value, held.notional, values, errors);
}

async function riskByDetachment(stated: StatedDeal, options: Options, job: Job): Promise<Spill> {
  const [columns, model] = [chooseColumns(POINT_COLUMNS, options), modelOf(stated)];
  if (model.kind !== "skew") {
    throw new DeskError(
      "option by: detach needs a skew or a surface as the copula. For one correlation, see Correlation01 in CDO.GREEKS.",
    );
  }
  const held = await hold(stated, options, job);
  const { attach, detach } = (stated.product as Tranches).contracts[0];
  const slopes = await findPointRisks(job, held, model, [attach, detach]);
  return layOutTable(
    columns,
    model.points.map(({ detachment }, place) => ({ detachment, slope: slopes[place], notional: held.notional })),
  );
}

function riskFunction(functions: ProductFunctions, by: Option<string>): Behaviour & Typed<NameSensitivities> {
  return {
    parameters: functions.parameters,
    options: [by, INTEREST, ...NOTE_OPTIONS, ...functions.options, COLUMNS],
    example: [...functions.example, "coupon=100; notional=1e7"],
    results: async (ranges, options, job) =>
      sensitivitiesByName(readContract(functions, ranges, options), options, job, { loadings: false }),
    async evaluate(ranges, options, job) {
      const stated = readContract(functions, ranges, options);
      if (options.get(by) === "detach") return riskByDetachment(stated, options, job);
      const columns = chooseRiskColumns(memberQuotes(stated.underlying), options.get(by) === "tenor", options);
      const wanted = { loadings: columns.includes(LOADING_DELTA) };
      return layOutTable(columns, await sensitivitiesByName(stated, options, job, wanted));
    },
  };
}

function greeksFunction(functions: ProductFunctions): Behaviour {
  return {
    parameters: functions.parameters,
    options: [INTEREST, ...NOTE_OPTIONS, ...functions.options, COLUMNS],
    example: [...functions.example, "coupon=100; notional=1e7"],
    async evaluate(ranges, options, job) {
      const columns = chooseColumns(GREEK_COLUMNS, options);
      return layOutGreeks(columns, await greeksOf(readContract(functions, ranges, options), options, job));
    },
  };
}

const BY_NAME = "by name: CS01, hedge ratio, jump to default, and recovery, hazard and loading deltas.";
const OVERALL = "value, and its sensitivities to spreads, correlation, rates, recovery, maturity and time.";

export const BASKET_RISK: DeskFunction & Typed<NameSensitivities> = {
  name: "BASKET.RISK",
  summary: `A basket's risk ${BY_NAME}`,
  keywords: ["hedging", "sensitivity", "delta", "DV01", "JTD", "first to default"],
  ...riskFunction(BASKET, BY_TENOR),
};

export const CDO_RISK: DeskFunction & Typed<NameSensitivities> = {
  name: "CDO.RISK",
  summary: `A tranche's risk ${BY_NAME}`,
  keywords: ["hedging", "sensitivity", "delta", "DV01", "JTD"],
  ...riskFunction(TRANCHE, BY_TENOR_OR_DETACH),
};

export const SENSITIVITY_FUNCTIONS: readonly DeskFunction[] = [
  BASKET_RISK,
  {
    name: "BASKET.GREEKS",
    summary: `A basket's ${OVERALL}`,
    keywords: ["sensitivity", "hedging", "CS01", "gamma", "theta", "correlation risk"],
    ...greeksFunction(BASKET),
  },
  CDO_RISK,
  {
    name: "CDO.GREEKS",
    summary: `A tranche's ${OVERALL}`,
    keywords: ["sensitivity", "hedging", "CS01", "gamma", "theta", "correlation risk"],
    ...greeksFunction(TRANCHE),
  },
];
