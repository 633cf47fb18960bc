import type { BaseFunction, BaseValueObject, IFunctionService } from "@univerjs/engine-formula";
import { CATALOGUE } from "../../functions/catalogue";
import { addressOf } from "../../taskpane/area";
import type { Outcome } from "../../taskpane/call-log";
import { Executor, type Variant } from "../corrections/executor";
import { callKey } from "../host/cell-calls";
import { argumentOf, resultOf } from "../host/values";
import type { Formula } from "./model";

/** Evaluates one of our functions for the cell at `address`. It never rejects. */
export type Evaluate = (name: string, args: readonly unknown[], address: string) => Promise<Outcome>;

/** Thrown to stop a formula, which is tried again once the call has ended. */
export class CallUnderWay {
  constructor(readonly ended: Promise<unknown>) {}
}

const RANDOM = ["RAND", "RANDBETWEEN", "RANDARRAY"];
const CLOCK = ["NOW", "TODAY"];

/** A formula is tried many times. It must ask the same of our functions each time, and get the same answers. */
export class Calls {
  private readonly outcomes = new Map<string, Outcome | Promise<unknown>>();
  private readonly drawn = new Map<string, BaseValueObject>();
  private formula!: Formula;
  private draws = 0;

  constructor(
    functions: IFunctionService,
    private readonly evaluate: Evaluate,
  ) {
    const ours = CATALOGUE.map(({ name }) => new Executor(name, (args) => this.call(name, args)));
    const volatile = [...RANDOM, ...CLOCK].map((name) => this.steadied(functions.getExecutor(name)!));
    functions.registerExecutors(...ours, ...volatile);
  }

  begin(formula: Formula): void {
    [this.formula, this.draws, formula.failures] = [formula, 0, []];
  }

  private call(name: string, values: readonly Variant[]): BaseValueObject {
    const args = values.map(argumentOf);
    const key = callKey(name, args);
    const outcome =
      this.outcomes.get(key) ??
      this.evaluate(name, args, addressOf(this.formula)).then((ended) => this.outcomes.set(key, ended));
    if (outcome instanceof Promise) {
      this.outcomes.set(key, outcome);
      throw new CallUnderWay(outcome);
    }
    if ("failure" in outcome) this.formula.failures.push({ name, args, failure: outcome.failure });
    return resultOf(outcome);
  }

  private steadied(original: BaseFunction): BaseFunction {
    const calculate = original.calculate.bind(original);
    original.calculate = (...values) => {
      const name = String(original.name);
      const key = CLOCK.includes(name)
        ? name
        : JSON.stringify([addressOf(this.formula), this.draws++, values.map(argumentOf)]);
      if (!this.drawn.has(key)) this.drawn.set(key, calculate(...values) as BaseValueObject);
      return this.drawn.get(key)!;
    };
    return original;
  }
}
