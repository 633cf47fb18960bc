import type { MixtureState, Parameters } from "../../engine/copulas/copula";
import type { Family } from "../../engine/copulas/family";
import { DeskError } from "../../engine/errors";
import type { Surface } from "../../engine/pricing/model";

/** One entry for each name, in the order written. */
export interface ByName<Entry> {
  /** Undefined where the user gave none, so that order counts. */
  readonly labels: readonly string[] | undefined;
  readonly entries: readonly Entry[];
}

/** A family with whatever was written about it. Parameters may still be missing. */
export interface StatedFamily {
  readonly kind: "family";
  /** How a message opens about it: `copula`, `family` or `option jump_copula`. */
  readonly where: string;
  readonly family: Family;
  /** By the family's own keys: Kendall's tau is already turned into its parameter. */
  readonly parameters: Parameters;
  readonly survival: boolean;
  /** Symmetric with a unit diagonal, but not yet known to be positive semi-definite. */
  readonly matrix?: ByName<readonly number[]>;
  readonly loadings?: ByName<readonly number[]>;
  /** Without labels there is one entry, which serves all names. */
  readonly states?: ByName<readonly MixtureState[]>;
}

/** Skews or surfaces. A skew is a surface of one maturity, which then does not count. */
export interface StatedBaseCorrelation {
  readonly kind: "base-correlation";
  /** Several only in a book, where each is for the pool that it names. */
  readonly surfaces: readonly { readonly pool: string; readonly surface: Surface }[];
}

/** A `copula` argument, checked as far as it can be without knowing the names. */
export type StatedCopula = StatedFamily | StatedBaseCorrelation;

/** The names that a copula is to join: those of a portfolio, or the series of a history. */
export interface CopulaNames {
  readonly labels: readonly string[];
  /** Whether the labels are the user's own, and so can be matched with a copula's. */
  readonly labelled: boolean;
  readonly loadings?: readonly (readonly number[])[] | undefined;
  /** Their sectors, which are read only for a copula that needs them. */
  sectors?(): readonly string[] | undefined;
  /** The argument that holds them, for messages: `portfolio` unless given. */
  readonly argument?: string;
}

/** An error in the copula that was written at `where`. */
export function copulaError(where: string, problem: string, label?: string): DeskError {
  return new DeskError(`${where}: ${problem}`, { argument: where.replace(/^option |:.*/g, ""), label });
}

/** The names at these places. */
export function namesAmong(names: CopulaNames, places: readonly number[]): CopulaNames {
  const among = <Entry>(entries: readonly Entry[]): Entry[] => places.map((place) => entries[place]);
  return {
    ...names,
    labels: among(names.labels),
    loadings: names.loadings && among(names.loadings),
    sectors: () => names.sectors?.() && among(names.sectors()!),
  };
}
