import type { IFunctionService, LambdaValueObjectObject } from "@univerjs/engine-formula";
import { MOST_CELLS } from "../../cells/cell";
import { arrayOf } from "../host/values";
import { correctArguments } from "./arguments";
import { branchFunctions } from "./branches";
import { criteriaFunctions } from "./criteria";
import { Executor, type Variant, WRONG_VALUE, gridOf, valuesOf, variantOf } from "./executor";
import { lookupFunctions } from "./lookups";
import { referenceFunctions } from "./references";
import { scalarFunctions } from "./scalars";

const countIn = (variant: Variant): number => Math.trunc(Number(gridOf(variant)[0][0]));

function tabulate(rows: number, columns: number, itemAt: (row: number, column: number) => Variant): Variant {
  if (!(rows >= 1 && columns >= 1 && rows * columns <= MOST_CELLS)) return variantOf(WRONG_VALUE);
  const valueAt = (row: number, column: number): ReturnType<typeof variantOf> =>
    variantOf(gridOf(itemAt(row, column))[0][0]);
  return arrayOf(
    Array.from({ length: rows }, (_, row) => Array.from({ length: columns }, (_, column) => valueAt(row, column))),
  );
}

const arrayFunctions = (): Executor[] => [
  new Executor("_ARRAY", ([width, ...items]) => {
    const columns = countIn(width);
    return tabulate(items.length / columns, columns, (row, column) => items[row * columns + column]);
  }),
  // Univer's own answers with a promise.
  new Executor("MAKEARRAY", ([rows, columns, lambda]) =>
    tabulate(countIn(rows), countIn(columns), (row, column) =>
      valuesOf(lambda).isLambda()
        ? ((lambda as LambdaValueObjectObject).execute(variantOf(row + 1), variantOf(column + 1)) as Variant)
        : variantOf(WRONG_VALUE),
    ),
  ),
];

/**
 * Puts functions that give Excel's results in the place of those of Univer's that were found not to.
 * They go with `engineForm`. No sheet has a value below `usedRows()`.
 */
export function correctFunctions(functions: IFunctionService, usedRows = () => Infinity): void {
  correctArguments(functions);
  const corrected = [
    arrayFunctions(),
    referenceFunctions(),
    branchFunctions(),
    lookupFunctions(),
    criteriaFunctions(usedRows),
    scalarFunctions(),
  ].flat();
  for (const executor of corrected) {
    const { minParams = -1, maxParams = -1 } = functions.getExecutor(executor.name) ?? {};
    Object.assign(executor, { minParams, maxParams });
  }
  functions.registerExecutors(...corrected);
}
