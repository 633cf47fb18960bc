import { CATALOGUE } from "../functions/catalogue";
import { functionId } from "../functions/signature";
import type { CallLog } from "../taskpane/call-log";

/** Gives Excel the code behind each entry of functions.json. */
export function registerFunctions(calls: CallLog): void {
  for (const declared of CATALOGUE) {
    CustomFunctions.associate(functionId(declared), async (...args: unknown[]) => {
      const invocation = args.pop() as CustomFunctions.CancelableInvocation;
      const interest = new AbortController();
      invocation.onCanceled = () => interest.abort();

      const outcome = await calls.evaluate(declared.name, args, invocation.address, interest.signal);
      if ("spill" in outcome) return outcome.spill;
      const { invalidValue, notAvailable } = CustomFunctions.ErrorCode;
      const { code, message } = outcome.failure;
      throw new CustomFunctions.Error(code === "#N/A" ? notAvailable : invalidValue, message);
    });
  }
}
