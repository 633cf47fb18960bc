import { Checkbox, Field, Select } from "@fluentui/react-components";
import type { ReactElement } from "react";
import { FAMILIES, familyOf } from "../../engine/copulas/families";
import { countOf } from "../parts/format";
import { Hint, Section } from "../parts/layout";
import { type Draft, inFamily } from "./draft";
import { ParameterField } from "./parameter-field";

function withParameter(draft: Draft, key: string, value: number | undefined): Draft {
  const parameters = { ...draft.parameters };
  if (value === undefined) delete parameters[key];
  else parameters[key] = value;
  return { ...draft, parameters };
}

export function FamilyEditor({ draft, onChange }: { draft: Draft; onChange(draft: Draft): void }): ReactElement {
  const family = familyOf(draft.family);
  // A mixture's states are a table, which is better typed in cells.
  const offered = FAMILIES.filter((one) => one.structure !== "states" || one === family);
  const correlations = draft.matrix ?? draft.loadings;
  return (
    <Section>
      <Field label="Family" hint={family.summary}>
        <Select value={family.name} onChange={(_, { value }) => onChange(inFamily(draft, familyOf(value)))}>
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
              value={draft.parameters[rule.key]}
              onChange={(value) => onChange(withParameter(draft, rule.key, value))}
            />
          ))}
        {(family.generator || draft.survival) && (
          <Checkbox
            label="Survival copula: swap the tails"
            style={{ marginLeft: -8 }}
            checked={draft.survival}
            onChange={(_, { checked }) => onChange({ ...draft, survival: checked === true })}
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
