import type { ImpliedRequest } from "../../engine/risk/implied/parameter";
import type { Shape } from "../shape";
import { type Subject, tidy } from "./notebook";
import { inBasisPoints } from "./portfolio";

type TranchePoints = Readonly<Record<"attach" | "detach", number>>;
type RankLayer = Readonly<Record<"first" | "last", number>>;

/** Contracts row by row, and the layout that their results take. */
export interface Contracts<Contract> {
  readonly contracts: readonly Contract[];
  readonly shape: Shape;
}

/** Of several contracts, each is known by its place among them. */
const contractName = (index: number, count: number): string | undefined => (count > 1 ? `${index + 1}` : undefined);

/** The arguments `attach` and `detach` each tell their own end. */
function trancheEnds(item: string, end: keyof TranchePoints): Subject<Contracts<TranchePoints>> {
  return {
    *facts({ contracts }) {
      for (const [index, tranche] of contracts.entries()) {
        yield { name: contractName(index, contracts.length), item, value: tidy(tranche[end]) };
      }
    },
  };
}

export const TRANCHES = trancheEnds("Attach", "attach");
export const DETACHMENTS = trancheEnds("Detach", "detach");

export const RANKS: Subject<Contracts<RankLayer>> = {
  *facts({ contracts }) {
    for (const [index, { first, last }] of contracts.entries()) {
      yield {
        name: contractName(index, contracts.length),
        item: "Rank",
        value: first === last ? first : `${first}..${last}`,
      };
    }
  },
};

/** What each contract is to be worth. */
export const CONTRACT_QUOTES: Subject<readonly ImpliedRequest[]> = {
  *facts(requests) {
    for (const [index, { quote, quoted }] of requests.entries()) {
      const name = contractName(index, requests.length);
      if (quoted === "upfront") yield { name, item: "Upfront", value: tidy(quote.upfront) };
      else yield { name, item: "Spread", ...inBasisPoints(quote.coupon) };
    }
  },
};
