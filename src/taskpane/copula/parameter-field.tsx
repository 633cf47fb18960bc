import { Input, Label, Slider, makeStyles, tokens, typographyStyles, useId } from "@fluentui/react-components";
import { type ReactElement, useState } from "react";
import { applyUnit, parseQuantity } from "../../cells/numbers";
import type { Family, ParameterRule } from "../../engine/copulas/family";
import { SLIDER_STEPS, sliderScale } from "./slider-scale";

const useStyles = makeStyles({
  field: { display: "grid", gridTemplateColumns: "64px minmax(0, 1fr) 72px", alignItems: "center", columnGap: "4px" },
  slider: { minWidth: 0 },
  input: { gridColumn: 3, "& input": { textAlign: "right", minWidth: 0, width: "100%" } },
  cure: { ...typographyStyles.caption1, gridColumn: "1 / -1", color: tokens.colorStatusDangerForeground1 },
});

interface Props {
  family: Family;
  rule: ParameterRule;
  value: number | undefined;
  onChange(value: number | undefined): void;
}

/** A slider and a box for one parameter. Only a value that the family allows is passed on. */
export function ParameterField({ family, rule, value, onChange }: Props): ReactElement {
  const styles = useStyles();
  const id = useId("parameter");
  const [typed, setTyped] = useState<{ text: string; isAllowed: boolean }>();
  const scale = sliderScale(family, rule);

  function type(text: string): void {
    const quantity = parseQuantity(text);
    const number = quantity && applyUnit(quantity.value, quantity.unit);
    const mayBeLeftOut = Boolean(rule.optional ?? rule.replacedBy) && text.trim() === "";
    const isAllowed = number === undefined ? mayBeLeftOut : rule.allows(number);
    setTyped({ text, isAllowed });
    if (isAllowed) onChange(number);
  }

  return (
    <div className={styles.field} title={rule.help}>
      <Label htmlFor={id}>{rule.key}</Label>
      <Slider
        className={styles.slider}
        aria-label={`${rule.key}: ${rule.help}`}
        aria-valuetext={String(value ?? "left out")}
        max={SLIDER_STEPS}
        value={scale.positionOf(value ?? rule.search[0])}
        onChange={(_, { value: position }) => onChange(scale.valueAt(position))}
      />
      <Input
        id={id}
        className={styles.input}
        size="small"
        inputMode="decimal"
        placeholder={rule.optional && "optional"}
        aria-invalid={typed?.isAllowed === false}
        value={typed?.text ?? (value === undefined ? "" : String(Number(value.toPrecision(5))))}
        onChange={(_, { value: text }) => type(text)}
        onBlur={() => setTyped(undefined)}
      />
      {typed?.isAllowed === false && (
        <span role="alert" className={styles.cure}>
          Write {rule.allowed}.
        </span>
      )}
    </div>
  );
}
