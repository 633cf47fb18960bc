import type { Copula } from "../copulas/copula";
import { type Dependence, roomOf } from "../copulas/dependence";
import { familyOf } from "../copulas/families";

/** The Gaussian correlation of the base tranche from 0 to `detachment`. */
export interface SkewPoint {
  readonly detachment: number;
  readonly correlation: number;
}

/** Base correlation (McGinty and others, 2004): linear between its points, which ascend, and flat outside. */
export interface Skew {
  readonly kind: "skew";
  readonly points: readonly SkewPoint[];
  /** The surface that `points` were cut from, for whatever moves the maturity. */
  readonly surface?: Surface;
}

/** Skews by ascending maturity, in years: linear between them, and flat outside. */
export type Surface = readonly { readonly maturity: number; readonly points: readonly SkewPoint[] }[];

/** How defaults depend on each other: by one copula, or by another at each point of the capital structure. */
export type Model = { readonly kind: "copula"; readonly copula: Copula } | Skew;

export function modelOfCopula(copula: Copula): Model {
  return { kind: "copula", copula };
}

export function gaussianCopula(rho: number): Copula {
  return { family: "gaussian", parameters: { rho }, survival: false };
}

export function correlationAt({ points }: Pick<Skew, "points">, detach: number): number {
  const above = points.findIndex((point) => point.detachment >= detach);
  if (above <= 0) return points.at(above)!.correlation;
  const [low, high] = [points[above - 1], points[above]];
  return (
    high.correlation +
    ((high.detachment - detach) / (high.detachment - low.detachment)) * (low.correlation - high.correlation)
  );
}

/** Between two skews, the correlation is linear between the detachments of either. */
export function skewAt(surface: Surface, maturity: number): Skew {
  const above = surface.findIndex((skew) => skew.maturity >= maturity);
  if (surface.length === 1) return { kind: "skew", points: surface[0].points };
  if (above <= 0 || surface[above].maturity === maturity)
    return { kind: "skew", points: surface.at(above)!.points, surface };
  const [early, late] = [surface[above - 1], surface[above]];
  const weight = (maturity - early.maturity) / (late.maturity - early.maturity);
  const detachments = new Set([...early.points, ...late.points].map(({ detachment }) => detachment));
  const points = [...detachments]
    .sort((a, b) => a - b)
    .map((detachment) => ({
      detachment,
      correlation: (1 - weight) * correlationAt(early, detachment) + weight * correlationAt(late, detachment),
    }));
  return { kind: "skew", points, surface };
}

export function variesWithMaturity(model: Model): model is Skew & { readonly surface: Surface } {
  return model.kind === "skew" && model.surface !== undefined;
}

/** The same model for a deal of another maturity. */
export function atMaturity(model: Model, maturity: number): Model {
  return variesWithMaturity(model) ? skewAt(model.surface, maturity) : model;
}

/** The copula that prices the end of a slice at this point. */
export function copulaAt(model: Model, point: number | undefined): Copula {
  if (model.kind === "copula") return model.copula;
  if (point === undefined) throw new RangeError("A skew has no meaning for a payoff without points.");
  return gaussianCopula(correlationAt(model, point));
}

/** Items in groups of equal copulas, in the order in which each first comes. */
export function groupByCopula<Item>(items: readonly Item[], copulaOf: (item: Item) => Copula): [Copula, Item[]][] {
  const groups = new Map<number | undefined, [Copula, Item[]]>();
  for (const item of items) {
    // One model's copulas differ in their correlation alone.
    const copula = copulaOf(item);
    const { rho } = copula.parameters;
    if (!groups.has(rho)) groups.set(rho, [copula, []]);
    groups.get(rho)![1].push(item);
  }
  return [...groups.values()];
}

/** What `Correlation01` and a stress of correlation move among this many names. Undefined where there is nothing. */
export function dependenceOf(
  model: Model,
  names: number,
): (Omit<Dependence, "moved"> & { moved(shift: number): Model }) | undefined {
  if (model.kind === "copula") {
    const own = familyOf(model.copula.family).dependence(model.copula, names);
    return own && { ...own, moved: (shift) => modelOfCopula(own.moved(shift)) };
  }
  const values = model.points.map(({ correlation }) => correlation);
  return {
    values,
    room: () => roomOf(values, 0, 1),
    moved: (shift) => ({
      kind: "skew",
      points: model.points.map((point) => ({ ...point, correlation: point.correlation + shift })),
    }),
  };
}
