import { describe, expect, it } from "vitest";
import { tooNewIn } from "../../tooling/oldest-engines.js";

describe("the check of a bundle against the oldest engines", () => {
  it.each([
    ["text.split(/(?<=%),/)", "lookbehind"],
    ['new RegExp("(?<!a)b")', "lookbehind"],
    ["new RegExp(String.raw`(?<![\\d.,])${point}`)", "lookbehind"],
    ['new RegExp("[a--b]", "v")', "flag v"],
    ["Object.groupBy(rows, key)", "Object.groupBy"],
    ["Promise.withResolvers()", "Promise.withResolvers"],
    ["AbortSignal.any([one, other])", "AbortSignal.any"],
    ["names.isSubsetOf(others)", ".isSubsetOf"],
    ["new CompressionStream('gzip')", "CompressionStream"],
    ["window.requestIdleCallback(work)", "requestIdleCallback"],
  ])("finds %s", (code, feature) => {
    expect(tooNewIn(code)).toEqual([expect.stringMatching(new RegExp(`${feature}.*safari 16 lacks it`))]);
  });

  it.each([
    "rows.toSorted().at(-1); structuredClone(rows); /(?<name>a)(?!b)/.test(text)",
    "AbortSignal.any ? AbortSignal.any(signals) : signals[0]",
    "if (typeof requestIdleCallback === 'function') requestIdleCallback(work)",
    "class Span { union(other) {} } span.union(other)",
  ])("passes %s", (code) => {
    expect(tooNewIn(code)).toEqual([]);
  });
});
