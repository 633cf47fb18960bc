import type { Range, Spill } from "../cells/cell";
import type { Option, Options } from "../cells/options";
import type { FeedRequest } from "../feeds/request";
import type { Job } from "../runtime/task";

export interface Parameter {
  readonly name: string;
  /** One sentence, shown by Excel as the formula is typed. */
  readonly help: string;
  readonly optional?: true;
}

type Literal = number | string | boolean;

interface Described {
  /** Such as `BASKET.SPREAD`. With `_` for the dot it is the id that workbooks store, so it never changes. */
  readonly name: string;
  /** One sentence, shown by Excel. */
  readonly summary: string;
  /** The trade's words for it, by which the pane's Help finds it. */
  readonly keywords: readonly string[];
  /** Without `options`, which every function takes last. */
  readonly parameters: readonly Parameter[];
  readonly options: readonly Option[];
  /** Arguments of a small call that works, shown on the reference page and run by a test. */
  readonly example: readonly (Literal | Literal[][])[];
}

/** A function whose arguments determine its result. */
export interface DeskFunction extends Described {
  /** `ranges` has one entry for each parameter. */
  evaluate(ranges: readonly Range[], options: Options, job: Job): Promise<Spill>;
}

/** A function that can also give its results before they are laid out in cells. */
export interface Typed<Result> {
  results(ranges: readonly Range[], options: Options, job: Job): Promise<Result[]>;
}

/** A function whose cell follows a feed. Outside a sheet it gives one snapshot, which is never cached. */
export interface StreamingFunction extends Described {
  feed(ranges: readonly Range[], options: Options): FeedRequest;
}

/**
 * The one declaration of a worksheet function. Excel's metadata, `call()`, the playground,
 * the pane's help and the reference page all come from it.
 */
export type Declaration = DeskFunction | StreamingFunction;

export function isStreaming(declared: Declaration): declared is StreamingFunction {
  return "feed" in declared;
}
