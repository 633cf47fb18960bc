import { Checkbox, Field, Select } from "@fluentui/react-components";
import type { ReactElement } from "react";
import { FAMILIES, familyOf } from "../../engine/copulas/families";
import { countOf } from "../parts/format";
import { Hint, Section } from "../parts/layout";
import { inFamily } from "./draft";
import type { Form } from "./form";
import { ParameterField } from "./parameter-field";

export function FamilyEditor({ form, onChange }: { form: Form; onChange(form: Form): void }): ReactElement {
  const { draft } = form;
  const family = familyOf(draft.family);
  // A mixture's states are a table, which is better typed in cells.
  const offered = FAMILIES.filter((one) => one.structure !== "states" || one === family);
  const correlations = draft.matrix ?? draft.loadings;
  return (
    <Section>
      <Field label="Family" hint={family.summary}>
        <Select value={family.name} onChange={(_, { value }) => onChange({ draft: inFamily(draft, familyOf(value)) })}>
          {offered.map(({ name, title }) => (
            <option key={name} value={name}>
              {title}
            </option>
          ))}
        </Select>
      </Field>
      <div>
        {family.parameters
          .filter(({ key }) => !(key === "rho" && correlations))
          .map((rule) => (
            <ParameterField
              key={`${family.name} ${rule.key}`}
              family={family}
              rule={rule}
              form={form}
              onChange={onChange}
            />
          ))}
        {(family.estimator === "archimedean" || draft.survival) && (
          <Checkbox
            label="Survival copula: swap the tails"
            style={{ marginLeft: -8 }}
            checked={draft.survival}
            onChange={(_, { checked }) => onChange({ ...form, draft: { ...draft, survival: checked === true } })}
          />
        )}
      </div>
      {correlations && (
        <Hint>
          {draft.matrix ? "A correlation matrix" : "Loadings"} for {countOf(correlations.length, "name")}. The first two
          are shown.
        </Hint>
      )}
    </Section>
  );
}
