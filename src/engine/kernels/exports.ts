/** A byte offset in the kernels' memory. */
export type Address = number;

/** The exports of `assembly/index.ts`, where each is described. */
export interface Kernels {
  readonly memory: WebAssembly.Memory;
  setLink(values: Address, slopes: Address, lowest: number, highest: number, perUnit: number, heavy: boolean): void;
  setTerms(block: Address, terms: number, rows: number): void;
  setNodes(block: Address, count: number): void;
  setSteps(units: Address, fractions: Address, outcomes: number): void;
  sumCounts(states: number, cutoff: number, work: Address, out: Address): number;
  sumCountsAndFlow(states: number, cutoff: number, work: Address, out: Address): void;
  sumLosses(states: number, cutoff: number, work: Address, out: Address): number;
  sumGenerating(size: number, roots: Address, withFlow: boolean, work: Address, out: Address): void;
}
