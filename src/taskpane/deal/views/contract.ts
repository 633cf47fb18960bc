import { type Contracts, RANKS, TRANCHES } from "../../../cells/reading/contracts";
import { MATCHED_COPULA } from "../../../cells/reading/copula";
import type { Reading } from "../../../cells/reading/reading";
import type { TranchePoints } from "../../../cells/tranches";
import { BASKET_PRICE } from "../../../functions/pricing/basket";
import { CDO_PRICE } from "../../../functions/pricing/cdo";
import { BASKET_RISK, CDO_RISK } from "../../../functions/risk/sensitivities";
import { formatTranche } from "../../parts/format";
import type { Deal } from "../deal";
import type { Shown } from "../selection";

/** One tranche, or one rank of a basket. */
export interface Contract {
  readonly label: string;
  readonly price: typeof CDO_PRICE;
  readonly risk: typeof CDO_RISK;
  /** The arguments that pick it out, by parameter name. */
  readonly terms: Readonly<Record<string, number | string>>;
  readonly tranche?: TranchePoints;
  readonly ranks?: readonly [first: number, last: number];
}

function trancheContract(tranche: TranchePoints): Contract {
  const label = `Tranche ${formatTranche(tranche)}`;
  return { label, price: CDO_PRICE, risk: CDO_RISK, terms: { ...tranche }, tranche };
}

function rankContract({ first, last }: { first: number; last: number }): Contract {
  const [label, rank] = first === last ? [`Rank ${first}`, first] : [`Ranks ${first} to ${last}`, `${first}..${last}`];
  return { label, price: BASKET_PRICE, risk: BASKET_RISK, terms: { rank }, ranks: [first, last] };
}

export function statedContracts(reading: Reading): Contracts<Contract> | undefined {
  const [tranches, ranks] = [reading.find(TRANCHES), reading.find(RANKS)];
  if (tranches) return { ...tranches, contracts: tranches.contracts.map(trancheContract) };
  return ranks && { ...ranks, contracts: ranks.contracts.map(rankContract) };
}

/** The swaps that a call prices. Undefined for a note, a grid, or where the copula has a parameter still to be found. */
export function contractsOf({ reading, ranges, written }: Deal): Contracts<Contract> | undefined {
  const isOpen = (reading.find(MATCHED_COPULA)?.varied.length ?? 0) > 0;
  const isNote = ranges.interest ?? ranges.price ?? written.has("interest");
  return reading.fault || isOpen || isNote || ranges.down ? undefined : statedContracts(reading);
}

/** Which contract the selected cell is about. Undefined where that cannot be told. */
export function contractShown({ contracts, shape }: Contracts<Contract>, shown: Shown | undefined): number | undefined {
  if (contracts.length === 1) return 0;
  if (!shown) return undefined;
  const { result, positions } = shown;
  // A result is laid out as the contracts were, or else is a table with a header and a row for each.
  const isShaped = result.length === shape.rows && result[0].length === shape.columns;
  if (!isShaped && result.length !== contracts.length + 1) return undefined;
  const found = new Set(
    positions.map(([row, column]) => (isShaped ? row * shape.columns + column : Math.max(row - 1, 0))),
  );
  return found.size === 1 ? [...found][0] : undefined;
}
