import { regionAround } from "../../src/playground/region";
import { addressOf, areaAt, moved, parseAddress } from "../../src/taskpane/area";

const SIZE = 40;
export const at = (address) => parseAddress(address, "Deal");

/** A workbook that calculates nothing. A formula's entry may state the `value` that its cell shows. */
export function memoryWorkbook(blocks = {}, selected = "A1") {
  const cells = new Map();
  const names = new Map();
  const sheets = ["Deal"];
  const grid = (area, pick) =>
    Array.from({ length: area.rows }, (_, row) =>
      Array.from({ length: area.columns }, (_, column) => pick(cells.get(addressOf(moved(area, row, column))) ?? "")),
    );
  const valueOf = (entry) => (entry === "" ? null : entry.formula ? (entry.value ?? 0) : entry);
  const put = (place, entries) =>
    entries.forEach((row, down) =>
      row.forEach((entry, across) => cells.set(addressOf(moved(place, down, across)), entry)),
    );
  const whole = (sheet) => areaAt({ sheet, row: 0, column: 0 }, SIZE, SIZE);
  for (const [address, entries] of Object.entries(blocks)) put(at(address), entries);

  return {
    sheets,
    entries: (address) => grid(at(address), (entry) => entry),
    selection: async () => at(selected),
    select: async () => {},
    regionAround: async (place) => regionAround(place, grid(whole(place.sheet), valueOf)),
    usedAreas: async () => sheets.map(whole),
    read: async (area) => ({ values: grid(area, valueOf), formulas: grid(area, (entry) => entry.formula ?? "") }),
    write: async (place, entries) => put(place, entries),
    definedNames: async () => [...names].map(([name, area]) => ({ name, area })),
    defineName: async (name, area) => void names.set(name, area),
    addSheet: async (name) => void sheets.push(name),
    deleteSheet: async (name) => void sheets.splice(sheets.indexOf(name), 1),
    async copyAsValues(copies) {
      for (const { used, name } of copies) {
        sheets.push(name);
        put(
          { ...used, sheet: name },
          grid(used, (entry) => valueOf(entry) ?? ""),
        );
      }
    },
  };
}
