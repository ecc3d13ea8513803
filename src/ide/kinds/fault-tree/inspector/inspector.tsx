import { ArrowLeft, ArrowRight, Trash2, Unlink } from "lucide-react";
import { lazy, type ReactNode, Suspense, useContext, useState } from "react";
import { InputError } from "../../../../core/runtime/errors.ts";
import {
  changeKind,
  connect,
  disconnect,
  editElement,
  findElement,
  kindOf,
  moveInput,
  remove,
  rename,
} from "../../../../models/fault-tree/editing/index.ts";
import type { DraftElement, Gate, Link, Value } from "../../../../models/fault-tree/model/index.ts";
import { ALL_GATES, elementRule, isTie, KINDS } from "../../../../models/fault-tree/model/index.ts";
import { Button, IconButton } from "../../../controls/buttons.tsx";
import { Checkbox, NumberField, Select, TextField } from "../../../controls/fields.tsx";
import { Section } from "../../../controls/results.tsx";
import { BehindContext, useSelection } from "../../../document/use-document.ts";
import { kindInfo, kindsOfFormat } from "../canvas/palette.tsx";
import { useSession } from "../session.ts";
import { EventFields, HouseSwitch } from "./event-fields.tsx";
import { AttributeFields, DescriptionField } from "./notes-fields.tsx";
import { ValueField } from "./value-field.tsx";

type Parent = Gate<string> | Link<Value, string>;

const TieFields = lazy(() => import("./tie-fields.tsx"));
const SubsystemFields = lazy(() => import("./subsystem-fields.tsx"));

const MAX_LISTED_INPUTS = 40;

function roleOfInput({ kind }: Parent, index: number): string {
  return KINDS[kind].inputRoles?.[index === 0 ? 0 : 1] ?? "";
}

function InputList({ element }: { element: Parent }): ReactNode {
  const { change } = useSession();
  const [, setSelection] = useSelection();
  const { name, inputs } = element;
  const move = (input: string, by: number): boolean => change((current) => moveInput(current, name, input, by));
  const add = (input: string): boolean =>
    change((current) => {
      if (!findElement(current, input)) throw new InputError("no element has this name");
      return connect(current, name, input);
    });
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
      <TextField label="Add input" placeholder="an element's name" value="" isAdding onChange={add} />
    </>
  );
}

function ParentFields({ element }: { element: Parent }): ReactNode {
  const { change } = useSession();
  const update = (fields: Pick<Gate, "threshold" | "most" | "exclusive"> | Pick<Link, "probability">): boolean =>
    change((draft) => editElement(draft, element, (present) => ({ ...present, ...fields })));
  return (
    <>
      <p className="hint">{elementRule(element)}</p>
      {element.role === "gate" && ALL_GATES[element.kind].quorum === "threshold" && (
        <NumberField
          label="Failures needed"
          value={element.threshold ?? 1}
          min={1}
          isWhole
          isPreviewed
          onChange={(threshold) => update({ threshold })}
        />
      )}
      {element.role === "gate" && element.kind === "cardinality" && (
        <NumberField
          label="Most failures"
          value={element.most}
          min={element.threshold ?? 0}
          isWhole
          isPreviewed
          onChange={(most) => update({ most })}
        />
      )}
      {element.role === "gate" && ALL_GATES[element.kind].isPriority && (
        <Checkbox
          label="Exclusive: a tie does not count"
          value={element.exclusive ?? false}
          onChange={(exclusive) => update({ exclusive })}
        />
      )}
      {element.role === "link" && element.kind === "pdep" && (
        <ValueField
          label="Probability"
          range="probability"
          value={element.probability}
          onChange={(probability) => update({ probability })}
        />
      )}
      {element.role === "link" && (element.kind === "rdep" || isTie(element)) && (
        <Suspense>
          <TieFields link={element} />
        </Suspense>
      )}
      <InputList element={element} />
    </>
  );
}

function LogicFields({ element }: { element: DraftElement }): ReactNode {
  if (element.role !== "event") return <ParentFields element={element} />;
  return kindOf(element) === "house" ? <HouseSwitch event={element} /> : <EventFields event={element} />;
}

export function Inspector({ name, children }: { name: string; children: ReactNode }): ReactNode {
  const { draft, format, change } = useSession();
  const isBehind = useContext(BehindContext);
  // The fields are made anew for another element, but not for a new name, which would take the focus from them.
  const [renamed, setRenamed] = useState<{ key: string; name: string; element: DraftElement }>();
  const own = renamed?.name === name ? renamed : undefined;
  const element = findElement(draft, name) ?? (own && isBehind ? { ...own.element, name } : undefined);
  if (!element) {
    if (isBehind) return null;
    return (
      <Section title={name}>
        <p className="hint">It is used, but not defined.</p>
        <Button onClick={() => change((current) => changeKind(current, name, "event"))}>
          Define it as a basic event
        </Button>
      </Section>
    );
  }
  const options = kindsOfFormat(format).map((value) => ({ value, label: kindInfo(value).title }));
  const key = own?.key ?? name;
  const setName = (wanted: string): boolean => {
    const isDone = change((current) => rename(current, name, wanted));
    if (isDone) setRenamed({ key, name: wanted, element });
    return isDone;
  };
  return (
    <div className="section" key={key}>
      <div className="inspector-head">
        <TextField label="Name" hidesLabel value={name} onChange={setName} />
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
      <DescriptionField element={element} />
      {element.copy ? (
        <Suspense>
          <SubsystemFields element={element}>
            <LogicFields element={element} />
          </SubsystemFields>
        </Suspense>
      ) : (
        <LogicFields element={element} />
      )}
      <AttributeFields element={element} />
      {children}
    </div>
  );
}
