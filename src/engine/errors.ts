/** Excel shows bad input as #VALUE! and a problem with no solution as #N/A. */
export type DeskErrorKind = "bad-input" | "no-solution";

/** What went wrong and where, for programs. */
export interface Fault {
  readonly kind?: DeskErrorKind;
  /** The argument or option at fault, such as `portfolio` or `method`. */
  readonly argument?: string;
  /** The row of that argument, counted from 1. */
  readonly row?: number;
  /** The name, series or trade at fault. */
  readonly label?: string;
}

/** A failure whose message is written for the person who made the call. Any other error is a bug. */
export class DeskError extends Error implements Fault {
  override readonly name = "DeskError";
  readonly kind: DeskErrorKind;
  readonly argument?: string;
  readonly row?: number;
  readonly label?: string;

  constructor(message: string, fault: Fault | DeskErrorKind = {}) {
    super(message);
    const { kind = "bad-input", argument, row, label }: Fault = typeof fault === "string" ? { kind: fault } : fault;
    [this.kind, this.argument, this.row, this.label] = [kind, argument, row, label];
  }
}

/** A change of setting that would get round a refusal. Formulas and the library each have their own words for it. */
export type Remedy =
  | "simulate"
  | "integrate"
  | "looser-tolerance"
  | "more-paths"
  | "importance-sampling"
  | "one-factor"
  | "two-factors"
  | "factor-form"
  | "fewer-correlations"
  | "likelihood-or-kendall"
  | "kendall"
  | "margins-first"
  | "drop-stale"
  | "one-correlation"
  | "hidden-factor"
  | "no-index";

export interface Grounds extends Fault {
  /** Whole sentences in the terms of credit, with no option's syntax. */
  readonly problem: string;
  readonly remedies?: readonly Remedy[];
}

/** The engine's own error. It knows nothing of formulas, so `cells/wording.ts` makes the message from its grounds. */
export class Refusal extends DeskError {
  constructor(readonly grounds: Grounds) {
    super(grounds.problem, grounds);
  }
}

/** A refusal by shared code, about the argument that its caller knows as `actual`. Other errors pass unchanged. */
export function inArgument(error: unknown, usual: string, actual: string): unknown {
  const isAbout = error instanceof Refusal && error.argument === usual;
  return isAbout ? new Refusal({ ...error.grounds, argument: actual }) : error;
}

/** An error as plain data, since one that is thrown across threads loses its class and fields. */
export type SentError = Grounds | (Fault & { readonly message: string });

export function sendError(error: DeskError): SentError {
  const { message, kind, argument, row, label } = error;
  return error instanceof Refusal ? error.grounds : { message, kind, argument, row, label };
}

export function receiveError(sent: SentError): DeskError {
  return "problem" in sent ? new Refusal(sent) : new DeskError(sent.message, sent);
}
