import type { ChangeKind, ChangeLaw } from "../../engine/dynamics/intensity/model";
import { type MarginLaw, rescaledLaw } from "../../engine/dynamics/intensity/margins";
import { DeskError } from "../../engine/errors";
import { type Cell, quoteCell } from "../cell";
import { BEFORE_KEY } from "../copula/text";
import { applyUnit, BASIS_POINT, parseQuantity, type Quantity, readNumber, readQuantity } from "../numbers";
import type { Option } from "../options";
import { readWord } from "../words";

const WHERE = "option jump";

type JumpValues = Readonly<Record<string, number>>;

interface JumpFamily {
  readonly example: string;
  /** The keys that are sizes of a jump, and so may carry a unit. */
  readonly sizes: readonly string[];
  readonly shapes?: readonly string[];
  readonly defaults?: JumpValues;
  /** What the values must satisfy, in words that follow "Write". */
  readonly needs: string;
  allows(values: JumpValues): boolean;
  /** `own` is the law of the name's ordinary changes. */
  law(values: JumpValues, own: MarginLaw): MarginLaw;
}

const FAMILIES: Readonly<Record<string, JumpFamily>> = {
  fixed: {
    example: "fixed(size=50bp)",
    sizes: ["size"],
    needs: "a size",
    allows: () => true,
    law: ({ size }) => ({ kind: "empirical", values: Float64Array.of(size) }),
  },
  normal: {
    example: "normal(mean=50bp, sd=30bp)",
    sizes: ["mean", "sd"],
    needs: "an sd above 0",
    allows: ({ sd }) => sd > 0,
    law: ({ mean, sd }) => ({ kind: "normal", location: mean, scale: sd }),
  },
  lognormal: {
    example: "lognormal(mean=50bp, sd=30bp)",
    sizes: ["mean", "sd"],
    needs: "a mean and an sd above 0",
    allows: ({ mean, sd }) => mean > 0 && sd > 0,
    law({ mean, sd }) {
      const variance = Math.log1p((sd / mean) ** 2);
      return { kind: "lognormal", location: 0, scale: mean * Math.exp(-variance / 2), shape: Math.sqrt(variance) };
    },
  },
  exponential: {
    example: "exponential(mean=20%)",
    sizes: ["mean"],
    needs: "a mean above 0",
    allows: ({ mean }) => mean > 0,
    law: ({ mean }) => ({ kind: "exponential", location: 0, scale: mean }),
  },
  uniform: {
    example: "uniform(low=10%, high=40%)",
    sizes: ["low", "high"],
    needs: "a high above the low",
    allows: ({ low, high }) => high > low,
    law: ({ low, high }) => ({ kind: "uniform", location: low, scale: high - low }),
  },
  stable: {
    example: "stable(alpha=1.5, beta=1, scale=10bp, location=30bp)",
    sizes: ["scale", "location"],
    shapes: ["alpha", "beta"],
    defaults: { beta: 0, location: 0 },
    needs: "an alpha from 0.5 to 2, a beta from -1 to 1 and a scale above 0",
    allows: ({ alpha, beta, scale }) => alpha >= 0.5 && alpha <= 2 && Math.abs(beta) <= 1 && scale > 0,
    law: ({ alpha, beta, scale, location }) => ({ kind: "stable", alpha, beta, scale, location }),
  },
  history: {
    example: "history(scale=5, shift=20bp)",
    sizes: ["shift"],
    shapes: ["scale"],
    defaults: { scale: 1, shift: 0 },
    needs: "a scale above 0",
    allows: ({ scale }) => scale > 0,
    law: ({ scale, shift }, own) => rescaledLaw(own, scale, shift),
  },
};

/** The jump as it was written. What its sizes mean may depend on `changes=`. */
interface StatedJump {
  readonly family: string;
  readonly sizes: Readonly<Record<string, Quantity>>;
  readonly shapes: JumpValues;
}

function readStatedJump(cell: Cell): StatedJump {
  const size = parseQuantity(cell);
  if (size) return { family: "fixed", sizes: { size }, shapes: {} };
  const match = typeof cell === "string" && /^([a-z]+)\s*(?:\(([^()]{0,500})\))?$/i.exec(cell.trim());
  if (!match) {
    throw new DeskError(
      `${WHERE}: found ${quoteCell(cell)}. Write a size such as 50bp or 20%, or ${FAMILIES.normal.example}.`,
    );
  }
  const family = readWord(match[1], WHERE, Object.keys(FAMILIES));
  const { example, sizes: sizeKeys, shapes: shapeKeys = [], defaults = {} } = FAMILIES[family];
  const keys = [...sizeKeys, ...shapeKeys];
  const [sizes, shapes]: [Record<string, Quantity>, Record<string, number>] = [{}, {}];
  for (const pair of match[2]?.trim() ? match[2].split(BEFORE_KEY).filter(Boolean) : []) {
    const [key, value, ...rest] = pair.split("=").map((part) => part.trim().toLowerCase());
    if (!keys.includes(key) || !value || rest.length > 0 || key in sizes || key in shapes) {
      throw new DeskError(`${WHERE}: found ${quoteCell(pair)}. Give each key once, as in ${example}.`);
    }
    if (sizeKeys.includes(key)) sizes[key] = readQuantity(value, `${WHERE}, ${key}`);
    else shapes[key] = readNumber(value, `${WHERE}, ${key}`);
  }
  const missing = keys.find((key) => !(key in sizes || key in shapes || key in defaults));
  if (missing) throw new DeskError(`${WHERE}: ${family} needs ${missing}. Write it as in ${example}.`);
  return { family, sizes, shapes };
}

export const JUMP: Option<StatedJump> = {
  key: "jump",
  help: "The survivors' jump at a default: 50bp of spread, 20% of itself, or a law such as normal(mean=50bp, sd=30bp). None by default.",
  read: readStatedJump,
};

/** A bare size is in the unit of the changes. Fewer basis points than this, or a larger fraction, are doubtful. */
const DOUBTFUL = 5;

/** Basis points are added to the spread, and percentages scale it. */
function kindOf({ family, sizes }: StatedJump, changes: ChangeKind): ChangeKind {
  const stated = Object.values(sizes).filter(({ value }) => value !== 0);
  const units = new Set(stated.map(({ unit }) => unit));
  if (units.size > 1) throw new DeskError(`${WHERE}: its sizes have different units. Write all in bp, or all in %.`);
  const [unit] = units;
  if (unit === undefined) {
    const largest = Math.max(0, ...stated.map(({ value }) => Math.abs(value)));
    const isDoubtful = changes === "abs" ? largest < DOUBTFUL : largest > DOUBTFUL;
    if (largest === 0 || !isDoubtful) return changes;
    throw new DeskError(
      `${WHERE}: a bare ${largest} is doubtful with changes=${changes}. Write it as text with a unit: 50bp, 20%.`,
    );
  }
  const kind = unit === "bp" ? "abs" : "rel";
  if (family !== "history") return kind;
  if ((kind === "abs") === (changes === "abs")) return changes;
  throw new DeskError(
    `${WHERE}: history has the unit of changes=${changes}. Write its shift in ${changes === "abs" ? "bp" : "%"}.`,
  );
}

/** The margins of the jumps, given those of the ordinary changes. It checks the jump first, before they are fitted. */
export function jumpMargins(
  jump: StatedJump,
  changes: ChangeKind,
  lossRate: number,
): (own: readonly MarginLaw[]) => Pick<ChangeLaw, "kind" | "margins"> {
  const kind = kindOf(jump, changes);
  const { allows, needs, example, defaults, law } = FAMILIES[jump.family];
  const values: Record<string, number> = { ...defaults, ...jump.shapes };
  for (const [key, { value, unit }] of Object.entries(jump.sizes)) {
    values[key] = kind === "abs" ? (value * BASIS_POINT) / lossRate : applyUnit(value, unit);
  }
  if (!allows(values))
    throw new DeskError(`${WHERE}: that is no ${jump.family} law. Write ${needs}, as in ${example}.`);
  if (kind === "rel" && (values.size ?? values.high) <= -1) {
    throw new DeskError(`${WHERE}: a fall of 100% or more leaves no intensity. Write a smaller one.`);
  }
  return (own) => ({ kind, margins: own.map((margin) => law(values, margin)) });
}
