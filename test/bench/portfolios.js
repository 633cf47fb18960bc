// The portfolios of the standard workloads. `turn` moves them by a trifle, so that no call is answered from the cache.

export const hazardRamp = (names, low, high) =>
  Array.from({ length: names }, (_, i) => low + ((high - low) * i) / (names - 1));

export const nudged = (value, turn) => value * (1 + 1e-12 * turn);

export const hazardTable = (hazards, turn) => [["Hazard"], ...hazards.map((hazard) => [nudged(hazard, turn)])];

export const TEN_HAZARDS = hazardRamp(10, 0.005, 0.05);
export const INDEX_HAZARDS = hazardRamp(125, 0.002, 0.03);

const POINTS = [0, 0.03, 0.06, 0.09, 0.12, 0.22, 1];
export const ATTACH = POINTS.slice(0, -1).map((point) => [point]);
export const DETACH = POINTS.slice(1).map((point) => [point]);
