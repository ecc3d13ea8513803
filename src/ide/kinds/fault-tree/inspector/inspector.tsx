import { ArrowLeft, ArrowRight, Trash2, Unlink } from "lucide-react";
import type { ReactNode } from "react";
import {
  changeKind,
  connect,
  disconnect,
  findElement,
  kindOf,
  moveInput,
  remove,
  rename,
  updateElement,
} from "../../../../models/fault-tree/editing/index.ts";
import type { Gate, Link, Value } from "../../../../models/fault-tree/model/index.ts";
import { elementRule } from "../../../../models/fault-tree/model/index.ts";
import { Button, IconButton } from "../../../controls/buttons.tsx";
import { Checkbox, NumberField, Select, TextField } from "../../../controls/fields.tsx";
import { Section } from "../../../controls/results.tsx";
import { useSelection } from "../../../document/use-document.ts";
import { KINDS, KINDS_OF_FORMAT } from "../canvas/palette.tsx";
import { useSession } from "../session.ts";
import { EventFields } from "./event-fields.tsx";
import { ValueField } from "./value-field.tsx";

type Parent = Gate<string> | Link<Value, string>;

const MAX_LISTED_INPUTS = 40;

function roleOfInput({ kind }: Parent, index: number): string {
  if (kind === "spare") return index === 0 ? "primary" : "spare";
  if (kind === "inhibit") return index === 0 ? "inhibitor" : "";
  return kind.endsWith("dep") ? (index === 0 ? "trigger" : "dependent") : "";
}

function InputList({ element }: { element: Parent }): ReactNode {
  const { draft, change } = useSession();
  const [, setSelection] = useSelection();
  const { name, inputs } = element;
  const move = (input: string, by: number): boolean => change((current) => moveInput(current, name, input, by));
  const check = (input: string): string | undefined =>
    input === "" || findElement(draft, input) ? undefined : "no element has this name";
  return (
    <>
      <ol aria-label="Inputs" className="plain-list">
        {[...new Set(inputs)].slice(0, MAX_LISTED_INPUTS).map((input, index) => (
          <li key={input} className="row">
            <span className="muted">{index + 1}</span>
            <button type="button" className="link" onClick={() => setSelection([input])}>
              {input}
            </button>
            <span className="hint spacer">{roleOfInput(element, index)}</span>
            <span>
              <IconButton
                icon={ArrowLeft}
                label={`Move ${input} left`}
                disabled={index === 0}
                onClick={() => move(input, -1)}
              />
              <IconButton
                icon={ArrowRight}
                label={`Move ${input} right`}
                disabled={index === inputs.length - 1}
                onClick={() => move(input, 1)}
              />
              <IconButton
                icon={Unlink}
                label={`Disconnect ${input}`}
                onClick={() => change((current) => disconnect(current, name, input))}
              />
            </span>
          </li>
        ))}
      </ol>
      {inputs.length > MAX_LISTED_INPUTS && <p className="hint">and {inputs.length - MAX_LISTED_INPUTS} more</p>}
      <TextField
        label="Add input"
        placeholder="an element's name"
        value=""
        isAdding
        check={check}
        onChange={(input) => change((current) => connect(current, name, input))}
      />
    </>
  );
}

function ParentFields({ element }: { element: Parent }): ReactNode {
  const { change } = useSession();
  const update = (changed: Parent): boolean =>
    change((draft) => updateElement(draft, changed), { group: element.name });
  return (
    <>
      <p className="hint">{elementRule(element)}</p>
      {element.role === "gate" && element.kind === "vote" && (
        <NumberField
          label="Failures needed"
          value={element.threshold ?? 1}
          min={1}
          isWhole
          onChange={(threshold) => update({ ...element, threshold })}
        />
      )}
      {element.role === "gate" && (element.kind === "pand" || element.kind === "por") && (
        <Checkbox
          label="Exclusive: a tie does not count"
          value={element.exclusive ?? false}
          onChange={(exclusive) => update({ ...element, exclusive })}
        />
      )}
      {element.role === "link" && element.kind === "pdep" && (
        <ValueField
          label="Probability"
          range="probability"
          value={element.probability}
          onChange={(probability) => update({ ...element, probability })}
        />
      )}
      <InputList element={element} />
    </>
  );
}

export function Inspector({ name, children }: { name: string; children: ReactNode }): ReactNode {
  const { draft, format, change } = useSession();
  const element = findElement(draft, name);
  if (!element) {
    return (
      <Section title={name}>
        <p className="hint">It is used, but not defined.</p>
        <Button onClick={() => change((current) => changeKind(current, name, "event"))}>
          Define it as a basic event
        </Button>
      </Section>
    );
  }
  const options = KINDS_OF_FORMAT[format].map((value) => ({ value, label: KINDS[value].title }));
  return (
    <div className="section">
      <div className="inspector-head">
        <TextField
          label="Name"
          hidesLabel
          value={name}
          onChange={(wanted) => change((current) => rename(current, name, wanted))}
        />
        <Select
          label="Kind"
          hidesLabel
          value={kindOf(element)}
          options={options}
          onChange={(kind) => change((current) => changeKind(current, name, kind))}
        />
        <IconButton
          icon={Trash2}
          label={`Delete ${name}`}
          onClick={() => change((current) => remove(current, [name]))}
        />
      </div>
      {element.role === "event" ? <EventFields event={element} /> : <ParentFields element={element} />}
      {children}
    </div>
  );
}
