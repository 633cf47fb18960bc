import { type StreamingFunction, isStreaming } from "../functions/declaration";
import type { Desk } from "../functions/open-desk";
import { functionId } from "../functions/signature";
import type { CallLog, Failure, Outcome } from "../taskpane/call-log";
import { mayHoldBlanks, withBlanks } from "./blanks";
import { followDateSystem, mayHoldDates } from "./date-system";
import { ALL_NAMES, everydayFunction } from "./on-demand";
import type { Outbox } from "./outbox";

const CONNECTING: Failure = { code: "#N/A", message: "Connecting to the feed." };
const NOT_PREVIEWED: Failure = { code: "#N/A", message: "Enter the formula to calculate it." };
/** In milliseconds. Excel asks for a preview whenever part of a formula is selected in the formula bar. */
const LONGEST_PREVIEW = 100;

interface AddIn {
  readonly desk: Desk;
  readonly calls: CallLog;
  readonly outbox: Outbox;
}

function errorOf({ code, message }: Failure): CustomFunctions.Error {
  const { invalidValue, notAvailable } = CustomFunctions.ErrorCode;
  return new CustomFunctions.Error(code === "#N/A" ? notAvailable : invalidValue, message);
}

function interestOf(invocation: CustomFunctions.CancelableInvocation): AbortSignal {
  const interest = new AbortController();
  invocation.onCanceled = () => interest.abort();
  return interest.signal;
}

/** Only what is known or quick. A cell is being edited, so Excel answers no question about blanks or dates. */
async function preview(
  { calls }: AddIn,
  name: string,
  args: readonly unknown[],
  invocation: CustomFunctions.Invocation,
): Promise<Outcome> {
  if (mayHoldBlanks(args, invocation) || mayHoldDates(args)) return { failure: NOT_PREVIEWED };
  const patience = new AbortController();
  setTimeout(() => patience.abort(), LONGEST_PREVIEW);
  const outcome = await calls.evaluate(name, args, undefined, patience.signal);
  return "failure" in outcome && patience.signal.aborted ? { failure: NOT_PREVIEWED } : outcome;
}

async function evaluate(addIn: AddIn, name: string, given: unknown[]): Promise<unknown> {
  const { desk, calls, outbox } = addIn;
  const invocation = given.pop() as CustomFunctions.CancelableInvocation;
  const signal = interestOf(invocation);
  const calculate = async (): Promise<Outcome> => {
    const [args] = await Promise.all([withBlanks(given, invocation), mayHoldDates(given) && followDateSystem(desk)]);
    // A call that Excel gave up meanwhile must not displace the cell's next one in the log.
    return calls.evaluate(name, args, signal.aborted ? undefined : invocation.address, signal);
  };
  const outcome = await (invocation.isInValuePreview ? preview(addIn, name, given, invocation) : calculate());
  return new Promise((resolve, reject) => {
    const failure = "spill" in outcome ? outbox.send(outcome.spill, signal, resolve) : outcome.failure;
    if (failure) reject(errorOf(failure));
  });
}

/** Excel swallows what a streaming function throws later, so a failure is set as its result. */
function stream({ calls, outbox }: AddIn, declared: StreamingFunction, args: unknown[]): void {
  const invocation = args.pop() as CustomFunctions.StreamingInvocation<unknown>;
  if (invocation.isInValuePreview) return invocation.setResult(errorOf(NOT_PREVIEWED));
  const signal = interestOf(invocation);
  let hasResult = false;
  calls.stream(declared, args, invocation.address, signal, (outcome) => {
    hasResult = true;
    outbox.withdraw(signal);
    const failure =
      "spill" in outcome ? outbox.send(outcome.spill, signal, (spill) => invocation.setResult(spill)) : outcome.failure;
    if (failure) invocation.setResult(errorOf(failure));
  });
  // A workbook opens with the quotes that it was saved with, and they must not stand while a server is slow.
  if (!hasResult) invocation.setResult(errorOf(CONNECTING));
}

/** Gives Excel the code behind each entry of functions.json. */
export function registerFunctions(desk: Desk, calls: CallLog, outbox: Outbox): void {
  const addIn = { desk, calls, outbox };
  for (const name of ALL_NAMES) {
    const declared = everydayFunction(name);
    CustomFunctions.associate(functionId({ name }), (...args: unknown[]) =>
      declared && isStreaming(declared) ? stream(addIn, declared, args) : evaluate(addIn, name, args),
    );
  }
}
