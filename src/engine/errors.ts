/** Excel shows bad input as #VALUE! and a problem with no solution as #N/A. */
export type DeskErrorKind = "bad-input" | "no-solution";

/** A failure whose message is written for the person who typed the formula. Any other error is a bug. */
export class DeskError extends Error {
  override readonly name = "DeskError";

  constructor(
    message: string,
    readonly kind: DeskErrorKind = "bad-input",
  ) {
    super(message);
  }
}
