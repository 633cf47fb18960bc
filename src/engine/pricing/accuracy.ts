/** The error allowed in a spread: the larger of the two. */
export interface Accuracy {
  readonly absolute: number;
  readonly relative: number;
}

/** 0.01 bp or one part in a million. */
export const USUAL_ACCURACY: Accuracy = { absolute: 1e-6, relative: 1e-6 };
/** 0.05 bp or one part in 10,000, where losses share no common unit. */
export const SPLIT_ACCURACY: Accuracy = { absolute: 5e-6, relative: 1e-4 };
/** The error allowed in a probability. */
export const PROBABILITY_TOLERANCE = 1e-8;

export function allowedError({ absolute, relative }: Accuracy, spread: number): number {
  return Math.max(absolute, relative * spread);
}
