// How formulas speak of each kind of product's contracts.
import type { Layer } from "../../engine/products/basket";
import type { Product } from "../../engine/products/product";
import type { Tranche } from "../../engine/products/tranche";
import type { Cell } from "../cell";
import { readRanks } from "../ranks";
import { readTranches } from "../tranches";

export const percentText = (fraction: number): string => `${Number((100 * fraction).toPrecision(6))}%`;

export function layerLabel({ first, last }: Layer): number | string {
  return first === last ? first : `${first}..${last}`;
}

export function trancheLabel({ attach, detach }: Tranche): string {
  return `${percentText(attach)} to ${percentText(detach)}`;
}

/** One contract of a product, in the words and cells of a formula. */
export interface ContractView {
  /** Such as `rank 2` or `the tranche from 3% to 7%`. */
  readonly name: string;
  /** The arguments that state it, by name. */
  readonly terms: Readonly<Record<string, number | string>>;
  /** The message for when earlier defaults have ended it. */
  readonly ended: string;
  /** The product of other such contracts, each stated by these arguments. */
  restated(terms: readonly Readonly<Record<string, Cell>>[], names: number): Product;
}

export function contractView(product: Product, index: number): ContractView {
  if (product.kind === "basket") {
    const rank = layerLabel(product.contracts[index]);
    return {
      name: `rank ${rank}`,
      terms: { rank },
      ended: `rank: ${rank} is already used up by the names marked Defaulted. Write a higher rank.`,
      restated: (all, names) => ({ ...product, contracts: all.map((one) => readRanks([[one.rank]], names).layers[0]) }),
    };
  }
  const { attach, detach } = product.contracts[index];
  const name = `the tranche from ${trancheLabel({ attach, detach })}`;
  return {
    name,
    terms: { attach, detach },
    ended: `detach: ${name} is already wiped out by the names marked Defaulted. Write a tranche that is still outstanding.`,
    restated: (all) => ({
      ...product,
      contracts: all.map((one) => readTranches([[one.attach]], [[one.detach]]).tranches[0]),
    }),
  };
}
