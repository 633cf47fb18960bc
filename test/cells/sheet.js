import { toRange } from "../../src/cells/cell";

/** A range from rows set apart by semicolons and cells by bars. */
export function sheet(text) {
  const cell = (written) =>
    written === "#REF!"
      ? { error: written }
      : written !== "" && Number.isFinite(Number(written))
        ? Number(written)
        : written;
  return toRange(text.split(";").map((row) => row.split("|").map((written) => cell(written.trim()))));
}
