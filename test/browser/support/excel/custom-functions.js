import { addressOf } from "./address.js";
import { isError } from "./built-ins.js";
import { NotModelled } from "./refusals.js";

const [CATEGORY, INVOKE, CANCEL] = [1, 1000, 1001];
const FLAGS = { cancelable: 1, stream: 2, errors: 4, dataTypes: 8 };
const ERROR_CODES = { 1: "#N/A", 5: "#DIV/0!", 6: "#NUM!", 8: "#NULL!", 9: "#NAME?", 10: "#NAME?" };

/** A result as a cell holds it. A streaming function's error travels as a value. */
function cellOf(value) {
  if (value?.type === "Error") return { error: value.code ?? value.basicValue, message: value.message };
  return value ?? 0;
}

/** Excel's end of the calls to an add-in's functions, which it knows from `metadata`, the parsed functions.json. */
export class CustomFunctions {
  /** Every call so far: `{ id, name, args, address, result, isCancelled }`. */
  calls = [];
  #metadata;
  #blank;
  #send;

  /** `blank` is what an empty cell is passed as. `send` takes a message for the library. */
  constructor(metadata, blank, send) {
    this.#metadata = metadata;
    this.#blank = blank;
    this.#send = send;
  }

  #entryOf(name) {
    return this.#metadata.functions.find((entry) => entry.name === name);
  }

  has(name) {
    return this.#entryOf(name) !== undefined;
  }

  #passed = (value) => {
    if (value === null) return this.#blank;
    if (typeof value !== "object") return value;
    const rich = isError(value) ? { type: "Error", basicType: "Error", basicValue: value.error } : value;
    return { value: JSON.stringify(rich) };
  };

  /** An argument is rows of values, or null. `areas` has the area of each that is a reference. */
  invoke(name, args, { cell, areas = [] }, onResult) {
    const { id: functionId, parameters, options } = this.#entryOf(name);
    if (args.length > parameters.length) throw new NotModelled(`${name} with too many arguments`);
    const id = this.calls.length + 1;
    const call = { id, name, args, address: addressOf(cell), isStreaming: Boolean(options.stream), onResult };
    this.calls.push(call);
    const flags =
      (options.stream ? FLAGS.stream : options.cancelable ? FLAGS.cancelable : 0) |
      (this.#metadata.allowErrorForDataTypeAny ? FLAGS.errors : 0) |
      (this.#metadata.allowCustomDataForDataTypeAny ? FLAGS.dataTypes : 0);
    this.#send(CATEGORY, INVOKE, "", [
      id,
      functionId,
      parameters.map((_, position) => args[position]?.map((row) => row.map(this.#passed)) ?? null),
      options.requiresAddress || options.requiresStreamAddress ? call.address : null,
      flags,
      options.requiresParameterAddresses ? parameters.map((_, at) => (areas[at] ? addressOf(areas[at]) : "")) : null,
    ]);
    return call;
  }

  cancel(call) {
    if (call.isCancelled || (call.result && !call.isStreaming)) return;
    call.isCancelled = true;
    this.#send(CATEGORY, CANCEL, "", { invocationId: call.id });
  }

  receive(results) {
    for (const [id, succeeded, value, code] of results) {
      const call = this.calls[id - 1];
      if (call.isCancelled) continue;
      if (!succeeded) call.result = [[{ error: ERROR_CODES[code] ?? "#VALUE!", message: value }]];
      else call.result = Array.isArray(value) ? value.map((row) => row.map(cellOf)) : [[cellOf(value)]];
      call.onResult();
    }
  }
}
