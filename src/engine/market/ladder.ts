import type { PricingContext } from "../context";
import { type Convention, scheduleOf, standardTerms, tenorEnd } from "./convention";
import { type Curve, NO_KNOTS } from "./curve";
import type { StatedCredit, TenorValue } from "./quotes";
import { type SingleName, singleName } from "./single-name";

/** The standard contracts at the tenors of one name. Piece j of its hazard curve ends with contract j. */
export interface Ladder {
  readonly contracts: readonly SingleName[];
  readonly ends: readonly number[];
  readonly knots: readonly number[];
}

/** Undefined for a quote that names no tenor, and so runs to the deal's maturity. */
export function tenorsOf(credit: StatedCredit): readonly TenorValue[] | undefined {
  return credit.kind === "upfront" || credit.points[0].months === undefined ? undefined : credit.points;
}

function haveSameTenors(points: readonly TenorValue[], others: readonly TenorValue[]): boolean {
  if (points.length !== others.length) return false;
  for (let j = 0; j < points.length; j++) if (points[j].months !== others[j].months) return false;
  return true;
}

/** The ladders of one market. Names with the same tenors share one, and so share their knots. */
export class Ladders {
  /** The standard contract of the quotes that name no tenor. */
  readonly atMaturity: SingleName;
  private readonly flat: Ladder;
  private readonly byTenors = new Map<string, Ladder>();
  private last: { readonly points: readonly TenorValue[]; readonly ladder: Ladder } | undefined;

  constructor(
    private readonly convention: Convention,
    private readonly forwards: Curve,
    maturity: number,
    private readonly context: PricingContext,
  ) {
    this.atMaturity = this.contractTo(maturity);
    this.flat = { contracts: [this.atMaturity], ends: [maturity], knots: NO_KNOTS };
  }

  of(credit: StatedCredit): Ladder {
    const points = tenorsOf(credit);
    if (!points) return this.flat;
    if (this.last && haveSameTenors(points, this.last.points)) return this.last.ladder;
    const key = points.map(({ months }) => months).join();
    const ladder = this.byTenors.get(key) ?? this.build(points);
    this.byTenors.set(key, ladder);
    this.last = { points, ladder };
    return ladder;
  }

  private build(points: readonly TenorValue[]): Ladder {
    const ends = points.map(({ months, label }) => tenorEnd(this.convention, months!, `portfolio, column ${label}`));
    return { contracts: ends.map((end) => this.contractTo(end)), ends, knots: ends.slice(0, -1) };
  }

  contractTo(maturity: number): SingleName {
    const { context, convention, forwards } = this;
    return singleName(scheduleOf(convention, standardTerms(maturity), context), forwards, context);
  }
}
