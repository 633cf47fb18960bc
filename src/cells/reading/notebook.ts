// Readers say here what they understood. It is kept only for `show=inputs` and the pane: otherwise a note costs one test.

/** One thing that was understood, in the user's units. It is one row of `show=inputs`. */
export interface Fact {
  /** The name, series, tranche or point that it is about. Without one, it is about the whole argument. */
  readonly name?: string;
  readonly item: string;
  readonly value: number | string | boolean;
  readonly unit?: string;
  readonly note?: string;
}

/** The item of a column, row or option that has no part in the result. Its note says why. */
export const PASSED_OVER = "Passed over";

/** The values that the readers of one call noted, as the engine gets them. */
export interface Noted {
  /** The first such value, or that of one argument. */
  find<Value>(subject: Subject<Value>, argument?: string): Value | undefined;
}

/** A kind of value that readers give, such as a portfolio, and how it is told. */
export interface Subject<Value> {
  /** Lazy where there may be many, since only so many fit in a result. */
  facts(value: Value, noted: Noted): Iterable<Fact>;
}

/** Which argument a note is about: its range as the function got it, a value that was noted from it, or the options. */
export type Source = object | "options";

/** All that was noted about one argument. */
export interface Page {
  readonly values: Map<Subject<unknown>, unknown>;
  /** Each header or row that was passed over, and why. */
  readonly passedOver: Map<string, string>;
}

let open: Map<Source, Page> | undefined;

/** Keeps the notes that `read` makes about these sources before it returns. One made after an `await` is not kept. */
export function keepNotes<Result>(pages: ReadonlyMap<Source, Page>, read: () => Result): Result {
  const outer = open;
  open = new Map(pages);
  try {
    return read();
  } finally {
    open = outer;
  }
}

export const isKeepingNotes = (): boolean => open !== undefined;

/** Notes a value, and returns it. It replaces an earlier note on that subject and argument. */
export function note<Value extends object>(source: Source, subject: Subject<NoInfer<Value>>, value: Value): Value {
  if (!open) return value;
  open.get(source)?.values.set(subject, value);
  return sameArgument(value, source);
}

/** Notes about a range that was made from an argument, by leaving out or turning, count as the argument's. */
export function sameArgument<Made extends object>(made: Made, source: Source): Made {
  const page = open?.get(source);
  if (page) open?.set(made, page);
  return made;
}

/** `what` is a header as it was written, or a few words on some rows. `why` is a sentence. */
export function passOver(source: Source, what: string, why: string): void {
  open?.get(source)?.passedOver.set(what, why);
}

/** A number that has been through a change of unit, without the rounding error that this leaves. */
export const tidy = (value: number): number => Number(value.toPrecision(14));
