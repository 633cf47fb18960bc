/** A byte offset in the kernels' memory. */
export type Address = number;

/** The exports of `assembly/index.ts`, where each is described. */
export interface Kernels {
  readonly memory: WebAssembly.Memory;
  setLink(values: Address, slopes: Address, lowest: number, highest: number, perUnit: number, heavy: boolean): void;
  setTerms(block: Address, terms: number, rows: number): void;
  setNodes(block: Address, count: number, isOrdered: boolean): void;
  setSteps(units: Address, fractions: Address, outcomes: number): void;
  sumCounts(states: number, cutoff: number, bulkAllowance: number, work: Address, out: Address): number;
  sumCountsAndFlow(states: number, cutoff: number, work: Address, out: Address): void;
  gatherBulk(offsets: Address, count: number, rest: Address): number;
  setBulk(offsets: Address, count: number, slope: number, allowed: number, work: Address): boolean;
  sumLosses(states: number, cutoff: number, work: Address, out: Address): number;
  sumCountGradient(
    states: number,
    cutoff: number,
    hasBulk: boolean,
    rises: Address,
    slopes: Address,
    work: Address,
    out: Address,
  ): number;
  sumLossGradient(states: number, cutoff: number, payoff: Address, jump: number, work: Address, out: Address): void;
  sumSplitGradient(states: number, cutoff: number, payoff: Address, work: Address, out: Address): void;
  sumFlowGradient(states: number, cutoff: number, rises: Address, speeds: Address, work: Address, out: Address): void;
  sumMoments(centre: number, work: Address, out: Address): void;
  sumTail(floor: number, states: number, cutoff: number, work: Address, out: Address): void;
  sumTailShares(
    floor: number,
    states: number,
    cutoff: number,
    spared: Address,
    run: number,
    work: Address,
    out: Address,
  ): void;
  sumGenerating(size: number, roots: Address, withFlow: boolean, work: Address, out: Address): void;
  setWaves(count: number, rows: Address, table: Address): void;
  /** `one` is 1, which as a constant would be built anew on every turn of a loop. */
  multiplyTransforms(hasCounts: boolean, one: number, work: Address, out: Address): void;
  sumTransformSlopes(weights: Address, work: Address, out: Address): void;
  setStream(seed: number, stream: number): void;
  scramble(directions: Address, stride: number, dimensions: number, bits: number, work: Address): void;
  drawUniforms(first: number, dimensions: number, index: number, count: number, out: Address, stride: number): void;
  normalScores(table: Address, least: number, half: number, uniforms: Address, count: number, out: Address): void;
  combineScores(
    loadings: Address,
    columns: number,
    width: number,
    scores: Address,
    stride: number,
    paths: number,
    centres: Address,
  ): void;
  chancesBelow(
    thresholds: Address,
    centres: Address,
    scales: Address,
    width: number,
    paths: number,
    out: Address,
  ): void;
  listBelow(
    values: Address,
    limits: Address,
    stride: number,
    names: number,
    width: number,
    paths: number,
    out: Address,
    places: Address,
    ends: Address,
  ): void;
  keepRiskyPaths(
    draws: Address,
    paths: number,
    columns: number,
    hasNoise: boolean,
    terms: Address,
    names: number,
    amounts: Address,
    move: number,
    signs: Address,
    limits: Address,
    out: Address,
  ): number;
  sumWhitenedSquares(series: Address, size: number, points: number, lower: Address, squares: Address): void;
  sumScatter(series: Address, size: number, points: number, weights: Address, work: Address, out: Address): void;
  setAmounts(block: Address, width: number): void;
  twistFor(chances: Address, aim: number, least: number): number;
  twistChances(chances: Address, twist: number, out: Address): void;
  logTwistRatio(chances: Address, twist: number, uniforms: Address, limits: Address): number;
}
