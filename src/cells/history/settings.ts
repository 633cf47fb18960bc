import type { DateSystem } from "../date-system";
import type { DateOrder } from "../dates";
import type { Option, Options } from "../options";
import { readWord } from "../words";

export const DATA_KINDS = ["returns", "prices", "spreads", "spread_changes", "uniform"] as const;

/** What the series of a history are. */
export type DataKind = (typeof DATA_KINDS)[number];

export const isLevels = (kind: DataKind): boolean => kind === "prices" || kind === "spreads";

/** How a history is to be read. */
export interface HistorySettings {
  /** It opens every message. */
  readonly argument: string;
  readonly kind: DataKind;
  /** Each row is a step of time, so a level of 0 is an error rather than a gap. */
  readonly needsEveryRow?: boolean;
  readonly ignore: readonly string[];
  readonly dateOrder: DateOrder | undefined;
  readonly dateSystem: DateSystem;
}

const DATE_ORDER: Option<DateOrder> = {
  key: "date_order",
  help: "How a history's source wrote dates such as 03/04/2024: dmy or mdy. It also mends those that a sheet read the other way round.",
  read: (value, where) => (readWord(value, where, ["dmy", "mdy"]) === "dmy" ? "day-first" : "month-first"),
};

/** The options of every function that takes a history. */
export const HISTORY_OPTIONS: readonly Option[] = [DATE_ORDER];

export function readHistorySettings(argument: string, kind: DataKind, options: Options): HistorySettings {
  return { argument, kind, ignore: [], dateOrder: options.get(DATE_ORDER), dateSystem: options.dateSystem };
}
