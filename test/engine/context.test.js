import { describe, expect, it } from "vitest";
import { PricingContext } from "../../src/engine/context";

const shelf = (most) => ({ most, bytes: () => 100, make: (key, _, room) => ({ key, room }) });

describe("a pricing context", () => {
  it("shares a value between keys that are equal in every field, and only those", () => {
    const [context, things] = [new PricingContext(), shelf(9)];
    const kept = context.share(things, { rates: [1, 2], deep: { flag: true } });
    expect(context.share(things, { deep: { flag: true, absent: undefined }, rates: [1, 2] })).toBe(kept);
    for (const other of [
      { rates: [1, 2] },
      { rates: [1, 2, 3], deep: { flag: true } },
      { rates: [1, 2], deep: { flag: true, more: 0 } },
    ])
      expect(context.share(things, other)).not.toBe(kept);
  });

  it("drops what was used longest ago to stay within its bytes", () => {
    const [context, things] = [new PricingContext(350), shelf(9)];
    const [first, second] = [1, 2, 3, 1, 4].map((key) => context.share(things, key));
    expect(context.bytes).toBe(300);
    expect(second.room.grow(1)).toBe(false);
    expect(first.room.grow(200)).toBe(false);
    expect(context.bytes).toBe(100);
  });

  it("keeps no more of a kind than its shelf allows", () => {
    const [context, things] = [new PricingContext(), shelf(2)];
    const [first, , third] = [1, 2, 3].map((key) => context.share(things, key));
    expect(context.share(things, 3)).toBe(third);
    expect(context.share(things, 1)).not.toBe(first);
  });
});
