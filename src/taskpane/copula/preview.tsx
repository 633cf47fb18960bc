import { dot, frame } from "@observablehq/plot";
import { type ReactElement, useMemo } from "react";
import type { Spill } from "../../cells/cell";
import { useHost } from "../host";
import { Chart, type Drawing, INK } from "../parts/chart";
import { formatFixed } from "../parts/format";
import { Figures, Hint, Section } from "../parts/layout";
import { Notice } from "../parts/notice";
import { useAsync } from "../parts/use-async";
import { firstPair, listOf } from "./draft";
import { type Form, hasRefusals } from "./form";

/** Pairs of uniforms, and the names of the two series. */
export interface Scatter {
  readonly points: readonly (readonly unknown[])[];
  readonly labels: readonly string[];
}

const POINTS = 1000;
const MEASURES = [
  ["tau", "Kendall's tau"],
  ["LowerTail", "Lower tail"],
  ["UpperTail", "Upper tail"],
];

function scatterDrawing(description: string, { points, labels }: Scatter, ink: string, height: number): Drawing {
  const axis = {
    domain: [0, 1],
    ticks: [0, 0.5, 1],
    tickFormat: String,
    labelArrow: false,
    labelAnchor: "center",
  } as const;
  return {
    description,
    options: {
      height,
      marginTop: 6,
      marginRight: 4,
      marginLeft: 38,
      x: { ...axis, label: labels[0] },
      y: { ...axis, label: labels[1] },
      marks: [frame({ strokeOpacity: 0.25 }), dot(points as Spill, { r: 1.5, fill: ink, fillOpacity: 0.6 })],
    },
  };
}

function measureOf(info: Spill, key: string): string {
  const value = info.find(([one]) => one === key)?.[1];
  return typeof value === "number" ? formatFixed(value, 3) : "–";
}

/** A sample of the copula with its measures of dependence, beside the data where there are some. */
export function Preview({ form, data }: { form: Form; data: Scatter | undefined }): ReactElement {
  const { desk } = useHost();
  const { draft } = form;
  const { value, error } = useAsync(
    async (signal) => {
      const pair = firstPair(draft);
      const [points, info] = await Promise.all([
        desk.evaluate("COPULA.SAMPLE", [listOf(pair), data?.points.length ?? POINTS], { signal }),
        desk.evaluate("COPULA.INFO", [listOf(pair)], { signal }),
      ]);
      return { info, sample: { points, labels: pair.labels ?? data?.labels ?? ["First name", "Second name"] } };
    },
    [draft, data],
  );
  const height = data ? 160 : 240;
  const drawings = useMemo(
    () => [
      data && scatterDrawing("The ranks of the data", data, INK.marked, height),
      value && scatterDrawing("A sample of the copula", value.sample, INK.main, height),
    ],
    [data, value, height],
  );

  const isChosen = !hasRefusals(form);
  if (error) return <Notice intent="error">{error}</Notice>;
  return (
    <Section>
      <div
        style={{
          opacity: isChosen ? 1 : 0.15,
          display: "grid",
          gridAutoFlow: "column",
          gridAutoColumns: "minmax(0, 1fr)",
          minHeight: height,
        }}
      >
        {drawings.map((drawing, side) => drawing && <Chart key={side} drawing={drawing} />)}
      </div>
      <Hint>
        {data ? "The data's ranks, then a sample of the copula." : "A sample."} Bottom left, both default early.
      </Hint>
      <Figures pairs={MEASURES.map(([key, label]) => [label, measureOf((isChosen && value?.info) || [], key)])} />
    </Section>
  );
}
