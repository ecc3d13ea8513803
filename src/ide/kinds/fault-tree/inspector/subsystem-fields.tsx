import { type ReactNode, useMemo, useState } from "react";
import { plural } from "../../../../core/format.ts";
import {
  detach,
  duplicate,
  type InstanceInfo,
  instanceAt,
  instancesOf,
  renameSubsystem,
  setArgument,
} from "../../../../models/fault-tree/editing/index.ts";
import { type DraftElement, defaultOf, parseValue, type Value } from "../../../../models/fault-tree/model/index.ts";
import { Button } from "../../../controls/buttons.tsx";
import { Checkbox, TextField } from "../../../controls/fields.tsx";
import { SessionContext, type TreeSession, useSession } from "../session.ts";
import { ValueField } from "./value-field.tsx";

const MAX_BINDINGS = 12;

function InstanceFields({ name, info }: { name: string; info: InstanceInfo }): ReactNode {
  const { draft, change } = useSession();
  const { statement, subsystem, within, outerNames, rates } = info;
  const given = (key: string): string | undefined => statement.use.arguments.find((one) => one.name === key)?.text;
  const set = (key: string, text: string | undefined): boolean =>
    change((present) => setArgument(present, name, key, text));
  const overrideOf = (key: string): Value | undefined => {
    const text = given(key);
    return text === undefined ? undefined : parseValue(text);
  };
  const outerParameters = draft.written?.subsystems?.find((one) => one.name === within)?.parameters;
  return (
    <>
      <TextField
        label="Instance of"
        hint="The name of the subsystem, for all its instances."
        value={subsystem.name}
        onChange={(wanted) => change((present) => renameSubsystem(present, subsystem.name, wanted))}
      />
      {subsystem.parameters.map((key) => (
        <ValueField
          key={key}
          label={key}
          hint={`For ${name} alone. Left empty, it is the value that ${subsystem.name} gives.`}
          range="any"
          dimension={rates.includes(key) ? "rate" : undefined}
          moreParameters={outerParameters}
          placeholder={defaultOf(subsystem, key)?.text}
          value={overrideOf(key)}
          onChange={(value) => set(key, value?.text)}
        />
      ))}
      {outerNames.slice(0, MAX_BINDINGS).map((key) => (
        <TextField
          key={key}
          label={`${key} is`}
          hint={`The element that ${name} uses in the place of ${key}.`}
          placeholder={key}
          value={given(key) ?? ""}
          check={(text) =>
            text === "" || within || draft.elements.some((one) => one.name === text)
              ? undefined
              : "no element has this name"
          }
          onChange={(text) => set(key, text === "" ? undefined : text)}
        />
      ))}
      <div className="row">
        <Button onClick={() => change((present) => duplicate(present, [name]))}>Add an instance</Button>
        {!within && (
          <Button
            title="Make it ordinary elements, which no longer follow the subsystem"
            onClick={() => change((present) => detach(present, name))}
          >
            Detach
          </Button>
        )}
      </div>
    </>
  );
}

/** Around the fields of a copy: whom an edit there reaches, and what an instance may set for itself. */
export default function SubsystemFields({
  element,
  children,
}: {
  element: DraftElement;
  children: ReactNode;
}): ReactNode {
  const session = useSession();
  const { draft } = session;
  const [isShared, setShared] = useState(true);
  const subsystem = element.copy?.subsystems.at(-1) as string;
  const count = useMemo(() => instancesOf(draft, subsystem).length, [draft, subsystem]);
  const info = useMemo(() => instanceAt(draft, element.name), [draft, element.name]);
  const scoped = useMemo(
    (): TreeSession => ({
      ...session,
      change: (gesture, options) => session.change((present) => ({ ...gesture(present), isShared }), options),
    }),
    [session, isShared],
  );
  return (
    <>
      {info && <InstanceFields name={element.name} info={info} />}
      {count > 1 && element.role !== "gate" ? (
        <Checkbox
          label={`Change numbers in all ${plural(count, "instance")}`}
          hint={`Changes the subsystem ${subsystem}. An instance that has set a number for itself keeps its own.`}
          value={isShared}
          onChange={setShared}
        />
      ) : (
        <p className="hint">
          What follows is defined in {subsystem}, which has {plural(count, "instance")}.
        </p>
      )}
      <SessionContext value={scoped}>{children}</SessionContext>
    </>
  );
}
