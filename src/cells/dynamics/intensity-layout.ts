import { realDefaultProbability, type Score, scoreForecast } from "../../engine/dynamics/intensity/backtest";
import { constantDefaultProbability, stepCounts } from "../../engine/dynamics/intensity/model";
import { defaultEstimate, expectedPath, ratioQuantile, type Tally } from "../../engine/dynamics/intensity/tally";
import type { ResultColumn } from "../columns";
import { DEFAULTS_COLUMNS, type DistributionRow, distributionRows } from "../pricing/distribution-layout";
import type { StatedIntensities } from "./intensity";

type Forecast = StatedIntensities & { readonly horizon: number };

interface ForecastRow {
  readonly label: string;
  readonly intensity: number;
  readonly probability: number;
  readonly constantProbability: number;
  readonly error: number;
}

const NAME: ResultColumn<{ label: string }> = { header: "Name", value: ({ label }) => label };
const INTENSITY: ResultColumn<ForecastRow> = { header: "Intensity", value: ({ intensity }) => intensity };
const PD: ResultColumn<ForecastRow> = { header: "PD", value: ({ probability }) => probability };
const CONSTANT_PD: ResultColumn<ForecastRow> = { header: "ConstantPD", value: (row) => row.constantProbability };
const ERROR: ResultColumn<{ error: number }> = { header: "Error", value: ({ error }) => error };

export const FORECAST_COLUMNS: readonly ResultColumn<ForecastRow>[] = [NAME, INTENSITY, PD, CONSTANT_PD, ERROR];

export function forecastRows({ labels, intensities, horizon }: Forecast, tally: Tally): ForecastRow[] {
  return intensities.map((intensity, name) => {
    const { value: probability, error } = defaultEstimate(tally, name);
    const constantProbability = constantDefaultProbability(intensity, horizon);
    return { label: labels[name], intensity, probability, constantProbability, error };
  });
}

interface BacktestRow extends ForecastRow {
  readonly model: Score;
  readonly constant: Score;
  readonly realProbability: number;
}

export const BACKTEST_COLUMNS: readonly ResultColumn<BacktestRow>[] = [
  NAME,
  { header: "Deviation", value: ({ model }) => model.deviation },
  { header: "ConstantDeviation", value: ({ constant }) => constant.deviation },
  { header: "ExitTime", value: ({ model }) => model.exitTime },
  { header: "ConstantExitTime", value: ({ constant }) => constant.exitTime },
  { header: "RealPD", value: ({ realProbability }) => realProbability },
  PD,
  CONSTANT_PD,
  { ...INTENSITY, onRequest: true },
  { ...ERROR, onRequest: true },
];

export function backtestRows(forecast: Forecast, tally: Tally, limit = 0.1): BacktestRow[] {
  return forecastRows(forecast, tally).map((row, name) => {
    const real = forecast.heldOut[name];
    return {
      ...row,
      model: scoreForecast(expectedPath(tally, name), real, limit),
      constant: scoreForecast(
        real.map(() => row.intensity),
        real,
        limit,
      ),
      realProbability: realDefaultProbability(row.intensity, real, forecast.step),
    };
  });
}

type CountRow = DistributionRow & { readonly error: number };

/** The error is that of `AtLeast`. */
export const COUNT_COLUMNS: readonly ResultColumn<CountRow>[] = [...DEFAULTS_COLUMNS, { ...ERROR, onRequest: true }];

export function countRows({ counts, paths }: Tally): CountRow[] {
  return distributionRows({ values: [...counts.keys()], probabilities: [...counts] }).map((row) => ({
    ...row,
    error: Math.sqrt((row.atLeast * (1 - row.atLeast)) / paths),
  }));
}

interface QuantileRow {
  readonly label: string;
  quantile(level: number): number;
}

export const QUANTILE_COLUMNS: readonly ResultColumn<QuantileRow>[] = [
  NAME,
  ...[1, 5, 25, 50, 75, 95, 99].map((percent) => ({
    header: `Q${percent}`,
    value: ({ quantile }: QuantileRow) => quantile(percent / 100),
  })),
];

export function quantileRows({ labels, intensities }: Forecast, tally: Tally): QuantileRow[] {
  return labels.map((label, name) => ({
    label,
    quantile: (level) => intensities[name] * ratioQuantile(tally, name, level),
  }));
}

/** A row holds a time in years, and then each name's expected intensity. */
export function pathColumns(labels: readonly string[]): ResultColumn<number[]>[] {
  return ["Time", ...labels].map((header, place) => ({ header, value: (row) => row[place] }));
}

export function pathRows(forecast: Forecast, tally: Tally): number[][] {
  const { intensities, step, horizon } = forecast;
  const paths = intensities.map((intensity, name) => [intensity, ...expectedPath(tally, name)]);
  return Array.from({ length: stepCounts(forecast).all + 1 }, (_, k) => [
    Number(Math.min(k * step, horizon).toPrecision(15)),
    ...paths.map((path) => path[k]),
  ]);
}
