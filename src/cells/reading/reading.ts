import type { DeskError } from "../../engine/errors";
import { isOmitted, type Range, withCommas } from "../cell";
import type { GivenOptions, Option, Options } from "../options";
import { type Fact, keepNotes, type Noted, type Page, PASSED_OVER, type Source, type Subject } from "./notebook";

/** How one argument, or the options, were understood. */
export interface ArgumentReading {
  readonly argument: string;
  /** False where no reader noted it, so that its facts only repeat what was written. */
  readonly isNoted: boolean;
  /** Those about the whole argument. */
  readonly facts: readonly Fact[];
  /** Those about each name or point, which may be very many. */
  details(): Iterable<Fact & { readonly name: string }>;
}

/** How a call's inputs were understood. `show=inputs` lays it out, and the pane draws it. */
export interface Reading extends Noted {
  /** In the order of the parameters, without those left out, and then `options`. */
  readonly arguments: readonly ArgumentReading[];
  readonly options: Options;
  /** What stopped the call before it came to its computation. What was read up to there still stands. */
  readonly fault?: DeskError;
}

const MOST_CELLS_REPEATED = 24;

function asWritten(range: Range): Fact[] {
  const size = `${withCommas(range.length)} × ${withCommas(range[0].length)}`;
  if (range.length * range[0].length > MOST_CELLS_REPEATED) return [{ item: "Cells", value: size }];
  const cells = range.flat().filter((cell) => cell !== null);
  return cells.map((cell) => ({ item: "As written", value: typeof cell === "object" ? cell.error : cell }));
}

const blankPage = (): Page => ({ values: new Map(), passedOver: new Map() });

/** Watches the readers of one call. */
export class Observer implements Noted {
  private readonly pages = new Map<string, Page>();
  private readonly sources = new Map<Source, Page>();
  private readonly asked = new Set<Option>();

  constructor(
    private readonly ranges: ReadonlyMap<string, Range>,
    private readonly given: GivenOptions,
  ) {
    for (const [argument, source] of [...ranges, ["options", "options"] as const]) {
      if (source !== "options" && isOmitted(source)) continue;
      this.pages.set(argument, blankPage());
      this.sources.set(source, this.pages.get(argument)!);
    }
  }

  watch<Result>(read: (options: Options) => Result): Result {
    const get: Options["get"] = (option) => {
      this.asked.add(option);
      return this.given.get(option);
    };
    return keepNotes(this.sources, () => read({ ...this.given, get }));
  }

  find<Value>(subject: Subject<Value>, argument?: string): Value | undefined {
    const found = [...this.pages].find(([name, { values }]) => values.has(subject) && name === (argument ?? name));
    return found?.[1].values.get(subject) as Value | undefined;
  }

  reading(fault?: DeskError): Reading {
    return {
      arguments: [...this.pages].map(([argument, page]) => this.readingOf(argument, page, fault === undefined)),
      options: this.given,
      fault,
      find: (subject, argument) => this.find(subject, argument),
    };
  }

  private *optionFacts(isComplete: boolean): Iterable<Fact> {
    for (const [option, value] of this.given.written) {
      if (isComplete && option.idle && !this.asked.has(option)) {
        yield { item: PASSED_OVER, value: `${option.key}=${value}`, note: option.idle };
      } else yield { item: option.key, value };
    }
  }

  private *notedFacts({ values }: Page): Iterable<Fact> {
    for (const [subject, value] of values) yield* subject.facts(value, this);
  }

  private readingOf(argument: string, page: Page, isComplete: boolean): ArgumentReading {
    const range = this.ranges.get(argument);
    const isNoted = !range || page.values.size > 0;
    const facts = !range ? [...this.optionFacts(isComplete)] : isNoted ? [] : asWritten(range);
    for (const fact of this.notedFacts(page)) if (fact.name === undefined) facts.push(fact);
    for (const [value, note] of page.passedOver) facts.push({ item: PASSED_OVER, value, note });
    const passedOver = facts.filter(({ item }) => item === PASSED_OVER);
    const idle = new Set(passedOver.map(({ value }) => value));
    const used = facts.filter(({ item, value }) => item !== PASSED_OVER && !(item === "Column" && idle.has(value)));
    const all = (): Iterable<Fact> => this.notedFacts(page);
    return {
      argument,
      isNoted,
      facts: [...used, ...passedOver],
      *details() {
        for (const fact of all()) if (fact.name !== undefined) yield { ...fact, name: fact.name };
      },
    };
  }
}
