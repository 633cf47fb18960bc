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

/** A refusal by shared code, about the argument that its caller knows as `actual`. Other errors pass unchanged. */
export function inArgument(error: unknown, usual: string, actual: string): unknown {
  const isAbout = error instanceof DeskError && error.message.startsWith(usual);
  return isAbout ? new DeskError(actual + error.message.slice(usual.length), error.kind) : error;
}
