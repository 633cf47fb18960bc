import { CATALOGUE } from "../functions/catalogue";
import { type DeskFunction, isStreaming, type StreamingFunction } from "../functions/declaration";
import { functionId } from "../functions/signature";
import type { CallLog, Failure } from "../taskpane/call-log";

const CONNECTING: Failure = { code: "#N/A", message: "Connecting to the feed." };

function errorOf({ code, message }: Failure): CustomFunctions.Error {
  const { invalidValue, notAvailable } = CustomFunctions.ErrorCode;
  return new CustomFunctions.Error(code === "#N/A" ? notAvailable : invalidValue, message);
}

function interestOf(invocation: CustomFunctions.CancelableInvocation): AbortSignal {
  const interest = new AbortController();
  invocation.onCanceled = () => interest.abort();
  return interest.signal;
}

async function evaluate(calls: CallLog, { name }: DeskFunction, args: unknown[]): Promise<unknown> {
  const invocation = args.pop() as CustomFunctions.CancelableInvocation;
  const outcome = await calls.evaluate(name, args, invocation.address, interestOf(invocation));
  if ("spill" in outcome) return outcome.spill;
  throw errorOf(outcome.failure);
}

/** Excel swallows what a streaming function throws later, so a failure is set as its result. */
function stream(calls: CallLog, declared: StreamingFunction, args: unknown[]): void {
  const invocation = args.pop() as CustomFunctions.StreamingInvocation<unknown>;
  let hasResult = false;
  calls.stream(declared, args, invocation.address, interestOf(invocation), (outcome) => {
    hasResult = true;
    invocation.setResult("spill" in outcome ? outcome.spill : errorOf(outcome.failure));
  });
  // A workbook opens with the quotes that it was saved with, and they must not stand while a server is slow.
  if (!hasResult) invocation.setResult(errorOf(CONNECTING));
}

/** Gives Excel the code behind each entry of functions.json. */
export function registerFunctions(calls: CallLog): void {
  for (const declared of CATALOGUE) {
    CustomFunctions.associate(functionId(declared), (...args: unknown[]) =>
      isStreaming(declared) ? stream(calls, declared, args) : evaluate(calls, declared, args),
    );
  }
}
