import type { RandomStream } from "../../math/random";
import { type IntensityModel, stepCounts } from "./model";
import { IntensityChanges } from "./changes";

/** How often in a path the hedges are set again. More would cost time and gain little. */
const HEDGINGS = 25;

/**
 * One path at a time of Deuß's Algorithm 10.1, which without jumps is his B.1. A name defaults at the moment when
 * its accumulated intensity reaches an exponential trigger of its own.
 *
 * Its default probability is estimated by N − ∫ g dM, where N is 1 after its default, and M = N − ∫ λ dt while it
 * lives. M is a martingale, so any g that is known in advance leaves the mean alone. With g = exp(−λ × the time
 * left), the luck of the trigger nearly cancels, and only that of the intensities remains.
 */
export class IntensityPath {
  /** A defaulted name's stays as it was at the default. */
  readonly intensities: Float64Array;
  readonly estimates: Float64Array;
  readonly survivors: number[] = [];
  /** What is left of each trigger: now, and when its hedge g was last set. */
  private readonly countdowns: Float64Array;
  private readonly hedgedCountdowns: Float64Array;
  private readonly hedges: Float64Array;
  private readonly changes: IntensityChanges;
  private readonly jumps: IntensityChanges | undefined;
  private readonly steps: { whole: number; all: number };
  private readonly stepsPerHedge: number;

  constructor(
    private readonly model: IntensityModel,
    private readonly random: RandomStream,
  ) {
    const byName = (): Float64Array => new Float64Array(model.intensities.length);
    [this.intensities, this.estimates, this.hedges] = [byName(), byName(), byName()];
    [this.countdowns, this.hedgedCountdowns] = [byName(), byName()];
    this.changes = new IntensityChanges(model.changes, random);
    this.jumps = model.jumps && new IntensityChanges(model.jumps, random);
    this.steps = stepCounts(model);
    this.stepsPerHedge = Math.ceil(this.steps.all / HEDGINGS);
  }

  start(): void {
    this.intensities.set(this.model.intensities);
    this.estimates.fill(0);
    for (let name = 0; name < this.intensities.length; name++) {
      this.survivors[name] = name;
      this.countdowns[name] = this.hedgedCountdowns[name] = this.random.exponential();
    }
    this.changes.startPath();
    this.jumps?.startPath();
  }

  /** Runs the step with this number, from 0. After the last one, `estimates` are complete. */
  advance(step: number): void {
    const { survivors, intensities, model } = this;
    const timeLeft = model.horizon - step * model.step;
    if (step % this.stepsPerHedge === 0) this.hedge(timeLeft);
    if (this.countDown(Math.min(model.step, timeLeft))) this.takeDefaults();
    if (step < this.steps.whole) this.changes.move(survivors, intensities);
    if (step === this.steps.all - 1) for (const name of survivors) this.settle(name);
  }

  /** Lets this much time pass, or takes it back. Says whether a trigger is then spent. */
  private countDown(time: number): boolean {
    const { survivors, intensities, countdowns } = this;
    let isSpent = false;
    for (let k = 0; k < survivors.length; k++) {
      if ((countdowns[survivors[k]] -= intensities[survivors[k]] * time) < 0) isSpent = true;
    }
    return isSpent;
  }

  /** Goes back to the first default of the step, and on to its end at the intensities which that leaves. */
  private takeDefaults(): void {
    const { survivors, intensities, countdowns } = this;
    for (let isSpent = true; isSpent;) {
      const overshoots = survivors.map((name) => -countdowns[name] / intensities[name]);
      const longest = Math.max(...overshoots);
      this.countDown(-longest);
      this.default(overshoots.indexOf(longest));
      isSpent = this.countDown(longest);
    }
  }

  private settle(name: number): void {
    this.estimates[name] += this.hedges[name] * (this.hedgedCountdowns[name] - this.countdowns[name]);
    this.hedgedCountdowns[name] = this.countdowns[name];
  }

  /** A hedge is set for the middle of the time that it will hold. */
  private hedge(timeLeft: number): void {
    const fromMiddle = timeLeft - Math.min(timeLeft, this.stepsPerHedge * this.model.step) / 2;
    for (const name of this.survivors) {
      this.settle(name);
      this.hedges[name] = Math.exp(-this.intensities[name] * fromMiddle);
    }
  }

  private default(place: number): void {
    const [name] = this.survivors.splice(place, 1);
    this.settle(name);
    this.estimates[name] += 1 - this.hedges[name];
    this.changes.lock(name, this.intensities[name]);
    this.jumps?.lock(name, this.intensities[name]);
    this.jumps?.move(this.survivors, this.intensities);
  }
}
