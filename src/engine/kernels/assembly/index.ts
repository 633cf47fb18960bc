// What the kernels export. `../exports.ts` states the same for TypeScript.
export { setLink, setTerms } from "./conditional";
export { setNodes } from "./nodes";
export { setSteps } from "./steps";
export { sumCounts, sumCountsAndFlow } from "./counts";
export { sumLosses } from "./losses";
export { sumGenerating } from "./generating";
