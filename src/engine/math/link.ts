/** A function from the real line onto [0, 1] that turns a latent value into a conditional default probability. */
export interface Link {
  /** Equal keys mean equal functions, so that a table of one can be reused. */
  readonly key: string;
  /** Beyond ± this, the value is 0 or 1 to rounding. */
  readonly reach: number;
  value(y: number): number;
}
