/** Seeded draws that share no code with the product's samplers. */
export function draws(seed) {
  let state = (seed * 2654435761) % 2147483647;
  const uniform = () => (state = (state * 48271) % 2147483647) / 2147483647;
  const exponential = () => -Math.log(uniform());
  const normal = () => Math.sqrt(2 * exponential()) * Math.cos(2 * Math.PI * uniform());
  const chiSquared = (freedom) => Array.from({ length: freedom }, () => normal() ** 2).reduce((a, b) => a + b);
  return { uniform, normal, exponential, chiSquared };
}

const rowsOf = (rows, row) => Array.from({ length: rows }, row);

/** One-factor Gaussian rows, or Student t ones for a whole `nu`. */
export function factorRows({ rows, loadings, nu, seed = 1 }) {
  const { normal, chiSquared } = draws(seed);
  return rowsOf(rows, () => {
    const factor = normal();
    const scale = nu ? Math.sqrt(nu / chiSquared(nu)) : 1;
    return loadings.map((loading) => scale * (loading * factor + Math.sqrt(1 - loading ** 2) * normal()));
  });
}

/** Uniform rows by Marshall and Olkin's frailties: Clayton with θ = 1, Gumbel with θ = 2 or Frank with θ = 4. */
export function frailtyRows({ family, rows, series, seed = 1 }) {
  const { uniform, normal, exponential } = draws(seed);
  const [frailty, transform] = {
    clayton: [exponential, (t) => 1 / (1 + t)],
    gumbel: [() => 0.5 / normal() ** 2, (t) => Math.exp(-Math.sqrt(t))],
    frank: [
      () => Math.floor(1 + Math.log(uniform()) / Math.log(-Math.expm1(-4 * uniform()))),
      (t) => -Math.log1p(Math.expm1(-4) * Math.exp(-t)) / 4,
    ],
  }[family];
  return rowsOf(rows, () => {
    const shared = frailty();
    return rowsOf(series, () => transform(exponential() / shared));
  });
}

/** A spilled list as an object, with the numbers of its matrix or loadings as `table`. */
export function fields(list) {
  const start = list.findIndex(([key]) => key === "Correlation" || key === "Name");
  const table = start < 0 ? undefined : list.slice(start + 1).map((row) => row.slice(1).filter((x) => x !== ""));
  return { ...Object.fromEntries(start < 0 ? list : list.slice(0, start)), table };
}
