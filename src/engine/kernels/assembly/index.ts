// What the kernels export. `../exports.ts` states the same for TypeScript.
export { setLink, setTerms } from "./conditional";
export { setNodes } from "./nodes";
export { setSteps } from "./steps";
export { sumCounts, sumCountsAndFlow } from "./counts";
export { sumLosses } from "./losses";
export { sumMoments, sumTail, sumTailShares } from "./tails";
export { sumGenerating } from "./generating";
export { drawUniforms, scramble, setStream } from "./draws";
export { chancesBelow, combineScores, listBelow, normalScores } from "./paths";
export { logTwistRatio, setAmounts, twistChances, twistFor } from "./twist";
export { sumCountSlopes } from "./count-slopes";
export { sumLossSlopes } from "./loss-slopes";
export { sumFlowSlopes } from "./flow-slopes";
