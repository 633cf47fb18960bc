import { makeStyles, tokens } from "@fluentui/react-components";
import { type PlotOptions, plot } from "@observablehq/plot";
import { type ReactElement, useLayoutEffect, useRef, useState } from "react";

/** The data, and what is singled out in it. */
export const INK = { main: "var(--chart-main)", marked: "var(--chart-marked)" };

const useStyles = makeStyles({
  chart: {
    color: tokens.colorNeutralForeground2,
    "--chart-main": tokens.colorBrandForeground1,
    "--chart-marked": tokens.colorPaletteDarkOrangeForeground1,
    "@media (forced-colors: active)": { "--chart-main": "CanvasText", "--chart-marked": "Highlight" },
    "& svg": { overflow: "visible" },
  },
});

export interface Drawing {
  /** What a screen reader says in place of the picture. */
  readonly description: string;
  readonly options: PlotOptions;
}

/** A plot as wide as the pane. */
export function Chart({ drawing }: { drawing: Drawing }): ReactElement {
  const frame = useRef<HTMLDivElement>(null);
  const [width, setWidth] = useState(0);

  useLayoutEffect(() => {
    const observer = new ResizeObserver(([{ contentRect }]) => setWidth(Math.floor(contentRect.width)));
    observer.observe(frame.current!);
    return () => observer.disconnect();
  }, []);

  useLayoutEffect(() => {
    if (width === 0) return;
    const style = { fontFamily: "inherit", fontSize: "11px" };
    const margins = { marginTop: 24, marginRight: 12, marginBottom: 34, marginLeft: 42 };
    const picture = plot({ width, height: 180, style, ...margins, ...drawing.options });
    picture.setAttribute("aria-hidden", "true");
    frame.current!.replaceChildren(picture);
  }, [drawing, width]);

  return <div ref={frame} className={useStyles().chart} role="img" aria-label={drawing.description} />;
}
