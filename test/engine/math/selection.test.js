import fc from "fast-check";
import { expect, it } from "vitest";
import { moveLargestFirst } from "../../../src/engine/math/selection";

it("selects the largest values as sorting does, ties included", () => {
  fc.assert(
    fc.property(fc.array(fc.integer({ min: -9, max: 9 }), { minLength: 1, size: "medium" }), fc.nat(), (list, pick) => {
      const [values, count] = [Float64Array.from(list), 1 + (pick % list.length)];
      const largest = values.toSorted().slice(-count);
      expect(moveLargestFirst(values, count)).toBe(largest[0]);
      expect(values.slice(0, count).sort()).toEqual(largest);
    }),
  );
});
