import { X } from "lucide-react";
import type { ReactNode } from "react";
import { connect, edgeId, remove, setInitial, setValue } from "../../../models/confidentiality/editing/gestures.ts";
import type { ExplicitState, Model } from "../../../models/confidentiality/model.ts";
import { Button } from "../../controls/buttons.tsx";
import { Checkbox, NumberField, Select } from "../../controls/fields.tsx";
import { Section } from "../../controls/results.tsx";
import { useGesture } from "../../document/use-document.ts";

export function StateInspector({ model, state }: { model: Model; state: ExplicitState }): ReactNode {
  const perform = useGesture();
  const { name, isInitial, values } = state;
  const successors = new Set(state.successors.map((index) => model.states[index].name));
  const others = model.states
    .filter((other) => !successors.has(other.name))
    .map((other) => ({ value: other.name, label: other.name }));
  const initial = (
    <Checkbox label="Initial" value={isInitial} onChange={(on) => perform((text) => setInitial(text, name, on))} />
  );
  return (
    <Section title={`State ${name}`} actions={initial}>
      {model.variables.map(({ name: variable, level, field }, i) => (
        <NumberField
          key={variable}
          label={`${variable} (${level})`}
          value={values[i]}
          min={field.low}
          max={field.high}
          isWhole
          onChange={(value) => perform((text) => setValue(text, name, variable, value), { group: "value" })}
        />
      ))}
      <div className="row">
        <span className="muted">{successors.size > 0 ? "Leads to" : "It is final."}</span>
        {[...successors].map((target) => (
          <Button
            key={target}
            icon={X}
            aria-label={`Remove the edge to ${target}`}
            onClick={() => perform((text) => remove(text, [edgeId(name, target)]))}
          >
            {target}
          </Button>
        ))}
        <Select
          label="Add an edge to"
          hidesLabel
          value=""
          options={[{ value: "", label: "Add an edge…" }, ...others]}
          onChange={(target) => perform((text) => connect(text, name, target))}
        />
      </div>
    </Section>
  );
}
