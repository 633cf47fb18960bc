// Excel's own operators and functions, as far as tests use them. Each takes and gives rows of values.

export const isError = (value) => value?.error !== undefined;

const DAYS_TO_1970 = { 1900: 25569, 1904: 24107 };

export const serialOf = (dateSystem, year, month, day) =>
  Date.UTC(year, month - 1, day) / 86_400_000 + DAYS_TO_1970[dateSystem];

/** Applies `compute` cell by cell, repeating a single row or column. */
function lifted(matrices, compute) {
  const [rows, columns] = [(rows) => rows.length, (rows) => rows[0].length].map((size) =>
    Math.max(...matrices.map(size)),
  );
  const pick = (list, index) => list[list.length === 1 ? 0 : index];
  return Array.from({ length: rows }, (_, row) =>
    Array.from({ length: columns }, (_, column) =>
      compute(...matrices.map((matrix) => pick(pick(matrix, row) ?? [], column)).map(orNotAvailable)),
    ),
  );
}
const orNotAvailable = (value) => (value === undefined ? { error: "#N/A" } : value);

const passingErrors =
  (compute) =>
  (...matrices) =>
    lifted(matrices, (...values) => values.find(isError) ?? compute(...values));

const arithmetic = (compute) =>
  passingErrors((...values) => {
    const result = compute(...values.map((value) => (value === "" ? NaN : Number(value))));
    return Number.isFinite(result) ? result : { error: Number.isNaN(result) ? "#VALUE!" : "#DIV/0!" };
  });

const comparable = (value) => (typeof value === "string" ? value.toLowerCase() : (value ?? 0));
const comparison = (holds) => passingErrors((left, right) => holds(comparable(left), comparable(right)));

export const OPERATORS = {
  "+": arithmetic((left, right) => left + right),
  "-": arithmetic((left, right) => left - right),
  "*": arithmetic((left, right) => left * right),
  "/": arithmetic((left, right) => left / right),
  "^": arithmetic((left, right) => left ** right),
  "&": passingErrors((left, right) => `${left ?? ""}${right ?? ""}`),
  "=": comparison((left, right) => left === right),
  "<>": comparison((left, right) => left !== right),
  "<": comparison((left, right) => left < right),
  ">": comparison((left, right) => left > right),
  "<=": comparison((left, right) => left <= right),
  ">=": comparison((left, right) => left >= right),
};

/** `this` is the workbook. `IFERROR` also catches `#BUSY!`, as Excel's does. */
export const FUNCTIONS = {
  DATE(...matrices) {
    return arithmetic((...parts) => serialOf(this.dateSystem, ...parts))(...matrices);
  },
  IF: (test, yes, no = [[false]]) =>
    lifted([test, yes, no], (test, yes, no) => (isError(test) ? test : test ? yes : no)),
  IFERROR: (value, other) => lifted([value, other], (value, other) => (isError(value) ? other : value)),
  INDEX(rows, [[row]], [[column]] = [[1]]) {
    if (rows.length === 1 && isError(rows[0][0])) return [[rows[0][0]]];
    const value = rows[row - 1]?.[column - 1];
    return [[value === undefined ? { error: "#REF!" } : value]];
  },
  NA: () => [[{ error: "#N/A" }]],
  ROWS: (rows) => [[rows.length]],
  SUM(...matrices) {
    const values = matrices.flat(2);
    return [[values.find(isError) ?? values.reduce((sum, value) => sum + (typeof value === "number" ? value : 0), 0)]];
  },
  TRANSPOSE: (rows) => rows[0].map((_, column) => rows.map((row) => row[column])),
};
