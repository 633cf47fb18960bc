import type { Range } from "../cells/cell";
import type { Area, Place } from "./area";
import type { Change } from "./change";

/** What to put in a cell. A string is always text, however it starts, and `""` clears the cell. */
export type Entry = number | string | boolean | { readonly formula: string };

export type Entries = readonly (readonly Entry[])[];

export interface Contents {
  readonly values: Range;
  /** `""` where a cell has none of its own, as in a spill. */
  readonly formulas: readonly (readonly string[])[];
}

/** Colours are written `#rrggbb`. */
export interface Look {
  readonly bold?: true;
  readonly size?: number;
  readonly ink?: string;
  readonly fill?: string;
  readonly align?: "left" | "right";
  readonly numberFormat?: string;
}

export interface DefinedName {
  readonly name: string;
  /** Undefined for a name that is not one rectangle. */
  readonly area: Area | undefined;
}

/** All that the pane asks of a spreadsheet. Excel and the playground each have an adapter. */
export interface Workbook {
  selection(): Promise<Area>;
  /** Calls back when the selection moves or anything changes. Returns the function that unsubscribes. */
  subscribe(listener: (change?: Change) => void): () => void;
  /** Resolves once the listeners have heard of every change so far, those that the host does not announce included. */
  catchUp(): Promise<void>;
  select(area: Area): Promise<void>;
  /** The block of cells around a place, up to blank rows and columns. */
  regionAround(place: Place): Promise<Area>;
  /** The cell whose formula spills into a place, if one does. */
  spillOrigin(place: Place): Promise<Place | undefined>;
  /** For each sheet, the area that holds all its contents. */
  usedAreas(): Promise<Area[]>;
  read(area: Area): Promise<Contents>;
  write(place: Place, entries: Entries): Promise<void>;
  /** Has the cell make its calls again. */
  recalculate(place: Place): Promise<void>;
  definedNames(): Promise<DefinedName[]>;
  /** Replaces a name that exists. */
  defineName(name: string, area: Area): Promise<void>;
  /** Adds a sheet without grid lines at the end. Widths are in pixels; a later look adds to an earlier one. */
  addSheet(name: string, widths: readonly number[], looks: readonly (readonly [Area, Look])[]): Promise<void>;
  /** For each used area, adds a sheet at the end with its formats and plain values, which are all of one moment. */
  copyAsValues(copies: readonly { readonly used: Area; readonly name: string }[]): Promise<void>;
  readonly copyClearsUndo: boolean;
  deleteSheet(name: string): Promise<void>;
  /** Where the host can: see `inOneStep`. */
  groupForUndo?<Result>(change: (workbook: Workbook) => Promise<Result>): Promise<Result>;
}

/** What `change` writes to the workbook that it is given is one step for Undo, where the host can make it so. */
export function inOneStep<Result>(workbook: Workbook, change: (step: Workbook) => Promise<Result>): Promise<Result> {
  return workbook.groupForUndo?.(change) ?? change(workbook);
}
