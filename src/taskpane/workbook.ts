import type { Range } from "../cells/cell";
import type { Area, Place } from "./area";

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
  /** Calls back when the selection moves or a cell is edited. Returns the function that unsubscribes. */
  subscribe(listener: () => void): () => void;
  select(area: Area): Promise<void>;
  /** The block of cells around a place, up to blank rows and columns. */
  regionAround(place: Place): Promise<Area>;
  /** For each sheet, the area that holds all its contents. */
  usedAreas(): Promise<Area[]>;
  read(area: Area): Promise<Contents>;
  write(place: Place, entries: Entries): Promise<void>;
  recalculate(place: Place): Promise<void>;
  definedNames(): Promise<DefinedName[]>;
  /** Replaces a name that exists. */
  defineName(name: string, area: Area): Promise<void>;
  /** Adds a sheet without grid lines at the end. Widths are in pixels; a later look adds to an earlier one. */
  addSheet(name: string, widths: readonly number[], looks: readonly (readonly [Area, Look])[]): Promise<void>;
  /** Adds a sheet at the end with the formats and plain values of `used`, a sheet's used area. */
  copyAsValues(used: Area, name: string): Promise<void>;
}
