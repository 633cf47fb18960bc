import type { Declaration } from "../declaration";

type Example = Declaration["example"][number];

function written(argument: Example): string {
  if (Array.isArray(argument)) return `{${argument.map((row) => row.map(written).join(",")).join("; ")}}`;
  return typeof argument === "string" ? `"${argument.replaceAll('"', '""')}"` : String(argument).toUpperCase();
}

/** A function's example as it is typed into a cell, with its ranges as array constants. */
export function exampleFormula({ name, example }: Declaration): string {
  return `=${name}(${example.map(written).join(", ")})`;
}
