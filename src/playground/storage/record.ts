import type { IWorkbookData } from "@univerjs/core";

const VERSION = 1;

/** A workbook as the playground keeps it. */
export interface Kept {
  readonly name: string;
  /** The parts of the file that it came from which the playground could not keep. */
  readonly losses: readonly string[];
  /** The address of the selected cell, with its sheet. */
  readonly selection?: string;
  readonly data: Partial<IWorkbookData>;
}

/** Users' browsers hold this form. A change needs a new version, and `readRecord` must still read this one. */
export interface WorkbookRecord extends Omit<Kept, "data"> {
  readonly version: typeof VERSION;
  /** Univer's snapshot, as JSON. */
  readonly contents: string;
}

export interface Unreadable {
  readonly fault: "newer" | "damaged";
  readonly name: string;
}

export function recordOf({ name, losses, selection, data }: Kept): WorkbookRecord {
  return { version: VERSION, name, losses, selection, contents: JSON.stringify(data) };
}

function isWhole(data: IWorkbookData): boolean {
  const { sheetOrder, sheets } = data;
  return sheetOrder.length > 0 && sheetOrder.every((id) => typeof sheets[id].name === "string");
}

export function readRecord(stored: unknown): Kept | Unreadable {
  const { version, name, losses, selection, contents } = Object(stored) as Partial<Record<string, unknown>>;
  const label = typeof name === "string" ? name : "A workbook";
  if (typeof version === "number" && version > VERSION) return { fault: "newer", name: label };
  try {
    const data = JSON.parse(contents as string) as IWorkbookData;
    if (version === VERSION && isWhole(data)) {
      const listed = Array.isArray(losses) ? losses.map(String) : [];
      return { name: label, losses: listed, selection: typeof selection === "string" ? selection : undefined, data };
    }
  } catch {
    // Whatever cannot be parsed is damaged.
  }
  return { fault: "damaged", name: label };
}
