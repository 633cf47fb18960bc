import type { EllipticalLaw } from "../../copulas/joint-law";
import { student } from "../../math/distributions/student";
import { CdfTable } from "../../math/even-table";
import { dot } from "../../math/matrix";
import type { RandomStream } from "../../math/random";
import { remember } from "../../math/remember";
import { NormalRows } from "./normal-rows";

const latentCdf = remember((nu: number) => new CdfTable(student(nu).cdf));

/** The regression of all names on a locked one, given those locked before it. */
interface Regression {
  readonly name: number;
  readonly variance: number;
  readonly betas: Float64Array;
}

/**
 * Given d coordinates whose squared Mahalanobis length is q, the rest of a t vector is t with ν + d degrees of
 * freedom and (ν + q) / (ν + d) times the conditional matrix: a normal vector times √((ν + q) / χ²). Deuß's
 * Theorem 2.16 misprints this. That normal vector is an unconditional one less its regression on the locked names,
 * so a default needs no new matrix root.
 */
export class LockedElliptical {
  private readonly nu: number;
  private readonly cdf: CdfTable;
  private readonly rows: NormalRows;
  private readonly means: Float64Array;
  private readonly regressions: Regression[] = [];
  private squares = 0;

  constructor(
    private readonly law: EllipticalLaw,
    names: number,
    private readonly random: RandomStream,
  ) {
    this.nu = law.nu;
    this.cdf = latentCdf(this.nu);
    this.rows = new NormalRows(law.correlations, names, random);
    this.means = new Float64Array(names);
  }

  unlock(): void {
    this.means.fill(0);
    this.regressions.length = this.squares = 0;
  }

  lock(name: number, uniform: number): void {
    const { means, regressions } = this;
    const { matrix, loadings, parameters } = this.law.correlations;
    const covariances = means.map((_, i) =>
      i === name ? 1 : matrix ? matrix[name][i] : loadings ? dot(loadings[name], loadings[i]) : parameters.rho,
    );
    for (const { variance, betas } of regressions) {
      for (let i = 0; i < means.length; i++) covariances[i] -= variance * betas[name] * betas[i];
    }
    const variance = covariances[name];
    const betas = covariances.map((covariance) => covariance / variance);
    const surprise = student(this.nu).quantile(uniform) - means[name];
    for (let i = 0; i < means.length; i++) means[i] += betas[i] * surprise;
    this.squares += (surprise * surprise) / variance;
    regressions.push({ name, variance, betas });
  }

  draw(uniforms: Float64Array): void {
    const { nu, cdf, means, regressions } = this;
    const { values } = this.rows;
    const row = this.rows.next();
    for (let j = 0; j < regressions.length; j++) {
      const { name, betas } = regressions[j];
      const residual = values[row + name];
      for (let i = 0; i < betas.length; i++) values[row + i] -= betas[i] * residual;
    }
    const halfChiSquare = nu === Infinity ? 0 : this.random.gamma((nu + regressions.length) / 2);
    const scale = nu === Infinity ? 1 : Math.sqrt((nu + this.squares) / (2 * halfChiSquare));
    for (let i = 0; i < means.length; i++) uniforms[i] = means[i] + scale * values[row + i];
    cdf.apply(uniforms, means.length);
  }
}
