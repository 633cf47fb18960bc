// Posting a message copies it in one go, which for a long history would hold the page for tens of milliseconds.
// So its series are copied in slices beforehand, and the copies change hands at no cost.
import { transfer } from "comlink";
import type { Steps } from "../engine/steps";

/** Fewer bytes are posted in a millisecond or two. */
const MANY_BYTES = 1_000_000;
/** Series lie this near the top of a request, as in `request.observations.series`. */
const DEEPEST = 2;

const isSeries = (value: unknown): value is Float64Array[] =>
  Array.isArray(value) && value.length > 0 && value.every((item) => item instanceof Float64Array);

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && Object.getPrototypeOf(value) === Object.prototype;

function bytesOfSeries(value: unknown, depth = 0): number {
  if (isSeries(value)) return value.reduce((sum, { byteLength }) => sum + byteLength, 0);
  if (depth === DEEPEST || !isRecord(value)) return 0;
  return Object.values(value).reduce<number>((sum, field) => sum + bytesOfSeries(field, depth + 1), 0);
}

function* withSeriesCopied(value: unknown, buffers: ArrayBuffer[], depth = 0): Steps<unknown> {
  if (isSeries(value)) {
    const copies: Float64Array[] = [];
    for (const values of value) {
      const copy = values.slice();
      copies.push(copy);
      buffers.push(copy.buffer);
      yield;
    }
    return copies;
  }
  if (depth === DEEPEST || !isRecord(value)) return value;
  const record: Record<string, unknown> = {};
  for (const [key, field] of Object.entries(value)) record[key] = yield* withSeriesCopied(field, buffers, depth + 1);
  return record;
}

export const hasLongSeries = (request: unknown): boolean => bytesOfSeries(request) >= MANY_BYTES;

/** An equal request, to be posted once. The original stays whole, for another worker if that one dies. */
export function* transferable(request: unknown): Steps<unknown> {
  const buffers: ArrayBuffer[] = [];
  return transfer(yield* withSeriesCopied(request, buffers), buffers);
}
