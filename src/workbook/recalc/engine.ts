import {
  DateSystem,
  type ICellData,
  type IRange,
  LocaleType,
  LogLevel,
  ObjectMatrix,
  Univer,
  UniverInstanceType,
} from "@univerjs/core";
import {
  AstTreeBuilder,
  IDefinedNamesService,
  IFormulaCurrentConfigService,
  IFormulaRuntimeService,
  IFunctionService,
  Interpreter,
  Lexer,
  LexerNode,
  UniverFormulaEnginePlugin,
} from "@univerjs/engine-formula";
import type { Range } from "../../cells/cell";
import type { Area, Place } from "../../taskpane/area";
import { gridOf } from "../corrections/executor";
import { correctFunctions } from "../corrections/install";
import { rangeOf } from "../host/ranges";
import type { StoredName } from "../xlsx/book";
import { SHEET_COLUMNS, SHEET_ROWS } from "../xlsx/limits";
import { Incalculable } from "./translate";

const UNIT = "book";

export interface EngineSheet {
  readonly name: string;
  /** For the functions that ask what a cell's formula is. */
  readonly formulas: readonly (Place & { readonly typed: string })[];
  readonly hiddenRows: ReadonlyMap<number, "filtered" | "hidden">;
  /** It may throw, to stop the formula that reads it. */
  read(row: number, column: number): ICellData | undefined;
}

class CellsOnDemand extends ObjectMatrix<ICellData> {
  constructor(
    formulas: Record<number, Record<number, ICellData>>,
    private readonly read: EngineSheet["read"],
  ) {
    super(formulas);
  }

  override getValue(row: number, column: number): ICellData | undefined {
    const value = this.read(row, column);
    const formula = super.getValue(row, column);
    return formula ? { ...value, ...formula } : value;
  }
}

const mapValues = <From, To>(record: Record<string, From>, map: (value: From, key: string) => To): Record<string, To> =>
  Object.fromEntries(Object.entries(record).map(([key, value]) => [key, map(value, key)]));

/** Univer's formula engine without its scheduler: it evaluates one formula at a time, on cells that are kept elsewhere. */
export class FormulaEngine {
  private readonly univer = new Univer({ locale: LocaleType.EN_US, logLevel: LogLevel.SILENT });
  private readonly services = this.univer.__getInjector();
  private readonly ids: ReadonlyMap<string, string>;
  private readonly spills: Record<string, Record<number, Record<number, IRange>>> = {};
  /** Univer also looks at a formula's own cell before it begins, which is no read by the formula. */
  private isEvaluating = false;
  readonly functions: IFunctionService;

  constructor(sheets: readonly EngineSheet[], names: readonly StoredName[], uses1904: boolean, usedRows: () => number) {
    this.ids = new Map(sheets.map(({ name }, i) => [name, `sheet-${i}`]));
    const byId = Object.fromEntries(sheets.map((sheet) => [this.ids.get(sheet.name)!, sheet]));
    const stored = mapValues(byId, ({ name, formulas, hiddenRows }, id) => {
      const cellData: Record<number, Record<number, ICellData>> = {};
      for (const { row, column, typed } of formulas) (cellData[row] ??= {})[column] = { f: `=${typed}` };
      const rowData = Object.fromEntries(
        [...hiddenRows].map(([row, why]) => [row, { hd: 1, filtered: why === "filtered" }]),
      );
      return { id, name, cellData, rowData, columnData: {}, rowCount: SHEET_ROWS, columnCount: SHEET_COLUMNS };
    });
    this.univer.registerPlugin(UniverFormulaEnginePlugin);
    const dateSystem = uses1904 ? DateSystem.Date1904 : DateSystem.Date1900;
    this.univer.createUnit(UniverInstanceType.UNIVER_SHEET, {
      id: UNIT,
      dateSystem,
      sheetOrder: Object.keys(byId),
      sheets: stored,
    });

    const config = this.services.get(IFormulaCurrentConfigService);
    config.load({
      allUnitData: {
        [UNIT]: mapValues(stored, (sheet, id) => ({
          ...sheet,
          cellData: new CellsOnDemand(sheet.cellData, (row, column) =>
            this.isEvaluating ? byId[id].read(row, column) : undefined,
          ),
        })),
      },
      unitSheetNameMap: { [UNIT]: Object.fromEntries(this.ids) },
      rowData: { [UNIT]: mapValues(stored, ({ rowData }) => rowData) },
      arrayFormulaRange: { [UNIT]: this.spills },
      unitStylesData: {},
      formulaData: {},
      arrayFormulaCellData: {},
      forceCalculate: false,
      dirtyRanges: [],
      dirtyNameMap: {},
      dirtyDefinedNameMap: {},
      dirtyUnitFeatureMap: {},
      dirtyUnitOtherFormulaMap: {},
    });
    config.setExecuteUnitId(UNIT);
    // Formulas come with their names written out. INDIRECT alone looks them up.
    const definitions = names.map(({ name, formula, sheet }, id) => [
      id,
      { id: String(id), name, formulaOrRefString: formula, localSheetId: this.ids.get(sheet ?? "") },
    ]);
    this.services.get(IDefinedNamesService).registerDefinedNames(UNIT, Object.fromEntries(definitions));

    this.functions = this.services.get(IFunctionService);
    correctFunctions(this.functions, usedRows);
  }

  /** What a cell's `read` throws passes through, if it is no Error. */
  evaluate(formula: string, place: Place): Range {
    try {
      return this.interpret(formula, place);
    } catch (stop) {
      if (!(stop instanceof Error) || stop instanceof Incalculable) throw stop;
      throw new Incalculable(`The formula engine failed on this formula: ${stop.message}.`);
    }
  }

  private interpret(formula: string, { sheet, row, column }: Place): Range {
    const id = this.ids.get(sheet)!;
    this.isEvaluating = false;
    this.services.get(IFormulaCurrentConfigService).setExecuteSubUnitId(id);
    this.services.get(IFormulaRuntimeService).setCurrent(row, column, SHEET_ROWS, SHEET_COLUMNS, id, UNIT);
    const words = this.services.get(Lexer).treeBuilder(`=${formula}`, true, UNIT);
    const node = words instanceof LexerNode && this.services.get(AstTreeBuilder).parse(words);
    this.isEvaluating = true;
    if (!node) throw new Error("it cannot read it");
    return gridOf(this.services.get(Interpreter).execute({ node, refOffsetX: 0, refOffsetY: 0 }));
  }

  /** For `A1#`. */
  noteSpill(area: Area): void {
    ((this.spills[this.ids.get(area.sheet)!] ??= {})[area.row] ??= {})[area.column] = rangeOf(area);
  }

  /** Forgets the spills, and the ranges that it has read. */
  reset(): void {
    for (const id of Object.keys(this.spills)) delete this.spills[id];
    this.services.get(IFormulaRuntimeService).reset();
  }

  dispose(): void {
    this.univer.dispose();
  }
}
