import { BaseValueObject } from "@univerjs/engine-formula";
import { isErrorCell } from "../../cells/cell";
import { toBoolean } from "./coercion";
import { Executor, type Variant, gridOf, overCells, variantOf } from "./executor";

/** Univer's IF skips the branch that is not taken, but cuts the other down to one cell. In a box it passes whole. */
class Box extends BaseValueObject {
  constructor(readonly content: Variant) {
    super();
  }
}

const unboxed = (variant: Variant): Variant => (variant instanceof Box ? variant.content : variant);

export const branchFunctions = (): Executor[] => [
  new Executor("_BOX", ([content]) => new Box(content)),
  new Executor("_UNBOX", ([box]) => unboxed(box)),
  new Executor("_TEST", ([test]) => overCells([gridOf(test)], ([cell]) => variantOf(toBoolean(cell)))),
  // Univer calls this only where the test is an array.
  new Executor("IF", (args) =>
    overCells(args.map(unboxed).map(gridOf), ([test, ifTrue, ifFalse = false]) => {
      const isTrue = toBoolean(test);
      return variantOf(isErrorCell(isTrue) ? isTrue : ((isTrue ? ifTrue : ifFalse) ?? 0));
    }),
  ),
];
