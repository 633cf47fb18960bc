// The objects of the Excel API, under the names that the library sends. To model more of the API, add a member here.
import { addressOf, areaAt, mapArea, overlap } from "./address.js";
import { isError, serialOf } from "./built-ins.js";
import { ExcelError, NotModelled } from "./refusals.js";

const TYPES = { number: "Double", string: "String", boolean: "Boolean", object: "RichValue" };
const typeOf = (value) => (value === null ? "Empty" : isError(value) ? "Error" : TYPES[typeof value]);
const plain = (value) => (typeof value === "object" ? (value?.error ?? value?.basicValue ?? "") : value);

/** An object whose `properties` can only be set, and are noted on the sheet. `names` renames those that would clash. */
function formatOf(area, properties, members = {}, names = {}) {
  for (const property of properties) {
    const set = (value) => area.sheet.formats.push({ area: { ...area }, property: names[property] ?? property, value });
    Object.defineProperty(members, property, { set });
  }
  return members;
}

function range(book, area) {
  const { sheet } = area;
  if (area.row < 0 || area.column < 0 || !(area.rows > 0 && area.columns > 0)) {
    throw new ExcelError("InvalidArgument", "The range is outside the sheet, or empty.");
  }
  const sized = (given) => {
    if (!Array.isArray(given)) return () => given;
    if (given.length === area.rows && given.every((row) => row.length === area.columns)) return (i, j) => given[i][j];
    throw new ExcelError("InvalidArgument", "The array is not of the range's size.");
  };
  const enter = (given) => book.enter(area, sized(given));
  const read = (convert) => mapArea(area, (place) => convert(sheet.valueAt(place), sheet.cellAt(place)));
  const anchor = () => [...sheet.cells.values()].find(({ spill }) => spill && overlap(spill, areaAt(area)));
  return {
    area,
    isKeptByReference: true,
    RowIndex: area.row,
    ColumnIndex: area.column,
    RowCount: area.rows,
    ColumnCount: area.columns,
    get Address() {
      return addressOf(area);
    },
    get Worksheet() {
      return worksheet(book, sheet);
    },
    get Values() {
      return read(plain);
    },
    set Values(given) {
      enter(given);
    },
    get ValueTypes() {
      return read(typeOf);
    },
    get Formulas() {
      return read((value, cell) => cell?.formula?.text ?? (cell ? plain(value) : ""));
    },
    set Formulas(given) {
      enter(given);
    },
    set NumberFormat(given) {
      const at = sized(given);
      mapArea(area, (place, i, j) =>
        sheet.formats.push({ area: areaAt(place), property: "NumberFormat", value: at(i, j) }),
      );
    },
    Format: formatOf(area, ["ColumnWidth", "HorizontalAlignment"], {
      Font: formatOf(area, ["Bold", "Size", "Color"]),
      Fill: formatOf(area, ["Color"], {}, { Color: "Fill" }),
    }),
    Select: () => book.select(area),
    Calculate: () => book.calculation.soilAll((cell) => overlap(areaAt(cell), area)),
    GetSurroundingRegion: () => range(book, sheet.regionAround(area)),
    GetSpillParentOrNullObject: () => (anchor() ? range(book, areaAt(anchor())) : null),
    GetSpillingToRangeOrNullObject: () => (sheet.cellAt(area)?.spill ? range(book, sheet.cellAt(area).spill) : null),
    CopyFrom({ area: source }, what) {
      if (what !== "Values") throw new NotModelled(`copying ${what}`);
      book.pasteValues(areaAt(area, source.rows, source.columns), source.sheet.values(source));
    },
    _KeepReference() {},
  };
}

function worksheet(book, sheet) {
  return {
    Id: sheet.id,
    get Name() {
      return sheet.name;
    },
    set Name(name) {
      book.renameSheet(sheet, name);
    },
    set Gridlines(isShown) {
      sheet.showGridlines = isShown;
    },
    Activate: () => book.activate(sheet),
    Delete: () => book.deleteSheet(sheet),
    Copy(position) {
      if (position !== "End") throw new NotModelled(`copying a sheet to the position ${position}`);
      return worksheet(book, book.copySheet(sheet));
    },
    GetRange: (address) => range(book, book.area(address, sheet)),
    GetRangeByIndexes: (row, column, rows, columns) => range(book, { sheet, row, column, rows, columns }),
    GetUsedRange(valuesOnly) {
      if (!valuesOnly) throw new NotModelled("a used range that counts formats");
      return range(book, sheet.usedArea ?? areaAt({ sheet, row: 0, column: 0 }));
    },
  };
}

function namedItem(book, defined) {
  return {
    _Id: defined.name,
    Name: defined.name,
    get Formula() {
      return defined.formula.text;
    },
    set Formula(text) {
      book.defineName(defined.name, text);
    },
    GetRange: () => range(book, book.area(defined.name)),
    Delete: () => void book.defineName(defined.name),
  };
}

/** `find` gives undefined for a key that is not there. */
function collection(all, find, wrap, members) {
  const GetItemOrNullObject = (key) => (find(key) ? wrap(find(key)) : null);
  const GetItem = (key) => {
    if (!find(key)) throw new ExcelError("ItemNotFound", `There is no ${key}.`);
    return wrap(find(key));
  };
  return { items: () => all().map(wrap), GetItem, GetItemOrNullObject, ...members };
}

/** The events of the worksheet collection, by the name in the call that registers each. */
export const SHEET_EVENTS = { DataChanged: 10, Activated: 11, Added: 13, Calculated: 16, Deleted: 15 };

/** `context.workbook`. The types of the events that the add-in registers are added to `registered`. */
export function workbookObject(book, registered) {
  const events = Object.entries(SHEET_EVENTS).flatMap(([name, type]) => [
    [`_Register${name}Event`, () => void registered.add(type)],
    [`_Unregister${name}Event`, () => void registered.delete(type)],
  ]);
  return {
    Worksheets: collection(
      () => book.sheets,
      (key) => book.findSheet(key),
      (sheet) => worksheet(book, sheet),
      {
        ...Object.fromEntries(events),
        Add: (name) => worksheet(book, book.addSheet(name ?? undefined)),
        GetActiveWorksheet: () => worksheet(book, book.selection.sheet),
      },
    ),
    Names: collection(
      () => book.names,
      (key) => book.findName(key),
      (defined) => namedItem(book, defined),
      {
        Add(name, formula) {
          if (book.findName(name)) throw new ExcelError("ItemAlreadyExists", `There is a name ${name}.`);
          return namedItem(book, book.defineName(name, formula));
        },
      },
    ),
    Application: {
      // The model calculates only between batches.
      SuspendApiCalculationUntilNextSync() {},
      get CalculationState() {
        return book.calculation.isBusy ? "Calculating" : "Done";
      },
    },
    Functions: {
      Date: (...parts) => ({
        isKeptByReference: true,
        Value: serialOf(book.dateSystem, ...parts),
        Error: null,
        _KeepReference() {},
      }),
    },
    GetSelectedRange: () => range(book, book.selection),
    _RemoveReference() {},
  };
}
