import type { MixtureState, Parameters } from "../../engine/copulas/copula";
import type { Family } from "../../engine/copulas/family";

/** One entry for each name, in the order written. */
export interface ByName<Entry> {
  /** Undefined where the user gave none, so that order counts. */
  readonly labels: readonly string[] | undefined;
  readonly entries: readonly Entry[];
}

/** A family with whatever was written about it. Parameters may still be missing. */
export interface StatedFamily {
  readonly kind: "family";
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

export interface BaseCorrelationPoint {
  readonly detachment: number;
  readonly correlation: number;
}

export interface StatedBaseCorrelation {
  readonly kind: "base-correlation";
  /** Ascending by detachment. */
  readonly points: readonly BaseCorrelationPoint[];
}

/** A `copula` argument, checked as far as it can be without knowing the names. */
export type StatedCopula = StatedFamily | StatedBaseCorrelation;

/** The names that a copula is to join: those of a portfolio, or the series of a history. */
export interface CopulaNames {
  readonly labels: readonly string[];
  /** Whether the labels are the user's own, and so can be matched with a copula's. */
  readonly labelled: boolean;
  readonly loadings?: readonly (readonly number[])[] | undefined;
  /** The argument that holds them, for messages: `portfolio` unless given. */
  readonly argument?: string;
}
