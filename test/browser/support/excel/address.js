// An area is `{ sheet, row, column, rows, columns }`, counted from 0. It holds the sheet itself, so it outlives a renaming.

export const columnIndex = (letters) =>
  [...letters.toUpperCase()].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0) - 1;

export const columnLetters = (column) =>
  (column < 26 ? "" : columnLetters(Math.floor(column / 26) - 1)) + String.fromCharCode(65 + (column % 26));

export const sheetPrefix = ({ name }) => (/^[a-z_]\w*$/i.test(name) ? `${name}!` : `'${name.replaceAll("'", "''")}'!`);

export const areaAt = ({ sheet, row, column }, rows = 1, columns = 1) => ({ sheet, row, column, rows, columns });

export function localAddress({ row, column, rows, columns }) {
  const first = columnLetters(column) + (row + 1);
  return rows * columns > 1 ? `${first}:${columnLetters(column + columns - 1)}${row + rows}` : first;
}

export const addressOf = (area) => sheetPrefix(area.sheet) + localAddress(area);

export const overlap = (one, other) =>
  one.sheet === other.sheet &&
  one.row < other.row + other.rows &&
  other.row < one.row + one.rows &&
  one.column < other.column + other.columns &&
  other.column < one.column + one.columns;

/** The smallest area that holds them all. */
export function around([first, ...others]) {
  return others.reduce(
    (all, area) => {
      const [row, column] = [Math.min(all.row, area.row), Math.min(all.column, area.column)];
      const bottom = Math.max(all.row + all.rows, area.row + area.rows);
      const right = Math.max(all.column + all.columns, area.column + area.columns);
      return { sheet: all.sheet, row, column, rows: bottom - row, columns: right - column };
    },
    areaAt(first, first.rows, first.columns),
  );
}

/** Rows of what `read(place, down, across)` gives for each cell. */
export const mapArea = ({ sheet, row, column, rows, columns }, read) =>
  Array.from({ length: rows }, (_, down) =>
    Array.from({ length: columns }, (_, across) =>
      read({ sheet, row: row + down, column: column + across }, down, across),
    ),
  );
