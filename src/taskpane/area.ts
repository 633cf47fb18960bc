/** A cell of the workbook. Rows and columns count from 0. */
export interface Place {
  readonly sheet: string;
  readonly row: number;
  readonly column: number;
}

/** A rectangle of cells, from its top left one. */
export interface Area extends Place {
  readonly rows: number;
  readonly columns: number;
}

export function areaAt({ sheet, row, column }: Place, rows = 1, columns = 1): Area {
  return { sheet, row, column, rows, columns };
}

/** The area that `cells` fill from `place`. */
export function areaFor(place: Place, cells: readonly (readonly unknown[])[]): Area {
  return areaAt(place, cells.length, cells[0].length);
}

export function moved({ sheet, row, column }: Place, down: number, across: number): Place {
  return { sheet, row: row + down, column: column + across };
}

export function contains(area: Area, { sheet, row, column }: Place): boolean {
  const [down, across] = [row - area.row, column - area.column];
  return sheet === area.sheet && down >= 0 && down < area.rows && across >= 0 && across < area.columns;
}

/** Excel on the web limits a reply to 5 MB. */
const CELLS_A_READ = 50_000;

/** The area cut across into pieces that are small enough to read. */
export function bandsOf(area: Area): Area[] {
  const step = Math.ceil(CELLS_A_READ / area.columns);
  return Array.from({ length: Math.ceil(area.rows / step) }, (_, band) =>
    areaAt(moved(area, band * step, 0), Math.min(step, area.rows - band * step), area.columns),
  );
}

function columnLetters(column: number): string {
  return (column < 26 ? "" : columnLetters(Math.floor(column / 26) - 1)) + String.fromCharCode(65 + (column % 26));
}

/** Such as `B2:C9`, or `$B$2:$C$9` with the mark `$`. */
export function localAddress(area: Place | Area, mark: "" | "$" = ""): string {
  const cell = ({ row, column }: Place): string => `${mark}${columnLetters(column)}${mark}${row + 1}`;
  const isBlock = "rows" in area && area.rows * area.columns > 1;
  return isBlock ? `${cell(area)}:${cell(moved(area, area.rows - 1, area.columns - 1))}` : cell(area);
}

/** As a formula writes it: `'Index tranches'!B2:C9`. */
export function addressOf(area: Place | Area, mark: "" | "$" = ""): string {
  const sheet = /^[a-z]+$/i.test(area.sheet) ? area.sheet : `'${area.sheet.replaceAll("'", "''")}'`;
  return `${sheet}!${localAddress(area, mark)}`;
}

/** Excel writes whole rows as `3:4`, and whole columns as `B:C`. */
export function withBothEnds(address: string): string {
  return address
    .replace(/(^|!)(\$?\d+):(\$?\d+)$/, "$1A$2:XFD$3")
    .replace(/(^|!)(\$?[A-Z]+):(\$?[A-Z]+)$/, (_, mark, from, to) => `${mark}${from}1:${to}1048576`);
}

const ADDRESS = /^=?(?:(.+)!)?\$?([A-Z]{1,3})\$?(\d+)(?::\$?([A-Z]{1,3})\$?(\d+))?$/;

/** Undefined for anything but one rectangle. `sheet` serves where the address names none. */
export function parseAddress(address: string, sheet = ""): Area | undefined {
  const match = ADDRESS.exec(address);
  if (!match) return undefined;
  const [, written, left, top, right = left, bottom = top] = match;
  const index = (letters: string): number => [...letters].reduce((sum, one) => sum * 26 + one.charCodeAt(0) - 64, 0);
  const unquoted = written?.startsWith("'") ? written.slice(1, -1).replaceAll("''", "'") : written;
  return {
    sheet: unquoted?.replace(/^\[.*\]/, "") ?? sheet,
    row: Number(top) - 1,
    column: index(left) - 1,
    rows: Number(bottom) - Number(top) + 1,
    columns: index(right) - index(left) + 1,
  };
}
