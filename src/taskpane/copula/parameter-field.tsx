import { Input, Label, Slider, makeStyles, tokens, typographyStyles, useId } from "@fluentui/react-components";
import { type ReactElement, useState } from "react";
import type { Family, ParameterRule } from "../../engine/copulas/family";
import { type Form, withParameter, withTyped } from "./form";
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
  form: Form;
  onChange(form: Form): void;
}

/** A slider and a box for one parameter. What the family does not allow stays in the box until it is mended. */
export function ParameterField({ family, rule, form, onChange }: Props): ReactElement {
  const styles = useStyles();
  const id = useId("parameter");
  // As it was typed, such as `0.30` on the way to `0.305`, for as long as the box has the focus.
  const [typed, setTyped] = useState<string>();
  const [value, refused] = [form.draft.parameters[rule.key] as number | undefined, form.refused?.[rule.key]];
  const scale = sliderScale(family, rule);

  return (
    <div className={styles.field} title={rule.help}>
      <Label htmlFor={id}>{rule.key}</Label>
      <Slider
        className={styles.slider}
        aria-label={`${rule.key}: ${rule.help}`}
        aria-valuetext={String(value ?? "left out")}
        max={SLIDER_STEPS}
        value={scale.positionOf(value ?? rule.search[0])}
        onChange={(_, { value: position }) => onChange(withParameter(form, rule.key, scale.valueAt(position)))}
      />
      <Input
        id={id}
        className={styles.input}
        size="small"
        inputMode="decimal"
        placeholder={rule.optional && "optional"}
        aria-invalid={refused !== undefined}
        value={refused ?? typed ?? (value === undefined ? "" : String(Number(value.toPrecision(5))))}
        onChange={(_, { value: text }) => {
          setTyped(text);
          onChange(withTyped(form, rule, text));
        }}
        onBlur={() => setTyped(undefined)}
      />
      {refused !== undefined && (
        <span role="alert" className={styles.cure}>
          Write {rule.allowed}.
        </span>
      )}
    </div>
  );
}
