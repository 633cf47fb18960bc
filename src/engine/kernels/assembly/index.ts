// What the kernels export. `../exports.ts` states the same for TypeScript.
export { setLink, setTerms } from "./conditional";
export { setNodes } from "./nodes";
export { setSteps } from "./steps";
export { sumCounts, sumCountsAndFlow } from "./counts";
export { gatherBulk, setBulk } from "./bulk";
export { sumLosses } from "./losses";
export { sumMoments, sumTail, sumTailShares } from "./tails";
export { sumGenerating } from "./generating";
export { drawUniforms, scramble, setStream } from "./draws";
export { chancesBelow, combineScores, listBelow, normalScores } from "./paths";
export { keepRiskyPaths } from "./risky-paths";
export { sumScatter, sumWhitenedSquares } from "./scatter";
export { logTwistRatio, setAmounts, twistChances, twistFor } from "./twist";
export { sumCountGradient } from "./count-gradient";
export { sumLossGradient } from "./loss-gradient";
export { sumSplitGradient } from "./split-gradient";
export { sumFlowGradient } from "./flow-gradient";
export { multiplyTransforms, setWaves, sumTransformSlopes } from "./transforms";
