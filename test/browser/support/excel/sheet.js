import { areaAt, around, mapArea, overlap } from "./address.js";

const COLUMNS = 2 ** 14;

/** A value is a number, text, a boolean, `{ error, message }`, a data type such as an entity, or null for a blank. */
export class Sheet {
  /** What was entered: `{ sheet, row, column, value, formula }`. */
  cells = new Map();
  /** The values of spills. */
  spilt = new Map();
  /** What was set through the Excel API, in order: `{ area, property, value }`. */
  formats = [];
  showGridlines = true;

  constructor(id, name) {
    this.id = id;
    this.name = name;
  }

  key({ row, column }) {
    return row * COLUMNS + column;
  }

  cellAt(place) {
    return this.cells.get(this.key(place));
  }

  valueAt(place) {
    return this.cellAt(place)?.value ?? this.spilt.get(this.key(place)) ?? null;
  }

  values(area) {
    return mapArea(area, (place) => this.valueAt(place));
  }

  /** The latest setting of each property, such as `{ Bold: true, NumberFormat: "0%" }`. */
  formatAt(place) {
    const settings = this.formats.filter(({ area }) => overlap(area, areaAt(place)));
    return Object.fromEntries(settings.map(({ property, value }) => [property, value]));
  }

  #filled() {
    return [...this.cells.values()].map((cell) => cell.spill ?? areaAt(cell));
  }

  /** Undefined on an empty sheet. */
  get usedArea() {
    return this.cells.size > 0 ? around(this.#filled()) : undefined;
  }

  regionAround(area) {
    const { row, column, rows, columns } = area;
    const bordered = { sheet: this, row: row - 1, column: column - 1, rows: rows + 2, columns: columns + 2 };
    const grown = around([area, ...this.#filled().filter((filled) => overlap(filled, bordered))]);
    return grown.rows === rows && grown.columns === columns ? area : this.regionAround(grown);
  }
}
