import { lazy, type ReactNode, Suspense, useState } from "react";
import { InputError } from "../../../../core/runtime/errors.ts";
import { editElement, editEvent } from "../../../../models/fault-tree/editing/index.ts";
import type { BasicEvent, Lifetime, Value } from "../../../../models/fault-tree/model/index.ts";
import { formulaCaption, houseEvent, houseState } from "../../../../models/fault-tree/model/index.ts";
import { withLifetimeKind } from "../../../../models/fault-tree/studies/index.ts";
import { Checkbox, NumberField, Select } from "../../../controls/fields.tsx";
import { notifyUndoable, useDocument } from "../../../document/use-document.ts";
import { useSession } from "../session.ts";
import { ErrorFactorFields } from "../uncertainty/index.tsx";
import { ValueField } from "./value-field.tsx";

const RepairFields = lazy(() => import("./repair-fields.tsx"));

type Kind = Lifetime<Value>["kind"];

const TITLES: Readonly<Record<Kind, string>> = {
  exponential: "Exponential",
  probability: "Constant probability",
  erlang: "Erlang",
  weibull: "Weibull",
  lognormal: "Log-normal",
  "phase-type": "Phase type (edit it in the text)",
  formula: "Formula (edit it in the text)",
};
const DIMENSIONS: Readonly<Record<string, "rate" | "time">> = { rate: "rate", scale: "time" };
const RATE_HINT = "A rate, such as 1e-6, 120 FIT or 2/y, or a mean time, such as 5y.";
const TEXT_ONLY: readonly Kind[] = ["phase-type", "formula"];

/** It remembers what each kind had, so that looking at another and going back changes nothing. */
function LifetimeSelect({ event }: { event: BasicEvent }): ReactNode {
  const { change, unit } = useSession();
  const model = useDocument();
  const [earlier, setEarlier] = useState<Partial<Record<Kind, Pick<BasicEvent, "lifetime" | "repair">>>>({});
  const setKind = (kind: Kind): boolean => {
    let [before, after] = [event, event];
    const isDone = change((draft) =>
      editEvent(draft, event.name, (present) => {
        before = present;
        after = earlier[kind] ? { ...present, ...earlier[kind] } : withLifetimeKind(present, kind);
        return after;
      }),
    );
    if (!isDone) return false;
    setEarlier({ ...earlier, [before.lifetime.kind]: { lifetime: before.lifetime, repair: before.repair } });
    if (before.repair && !after.repair) notifyUndoable(model, `removed the repair rate of ${event.name}`);
    return true;
  };
  const kinds = (Object.keys(TITLES) as Kind[]).filter(
    (kind) => kind === event.lifetime.kind || earlier[kind] || !TEXT_ONLY.includes(kind),
  );
  const { lifetime } = event;
  const titles = { ...TITLES, ...(lifetime.kind === "formula" && { formula: formulaCaption(lifetime.formula, unit) }) };
  const options = kinds.map((value) => ({ value, label: titles[value] }));
  return <Select label="Lifetime" value={event.lifetime.kind} options={options} onChange={setKind} />;
}

export function HouseSwitch({ event }: { event: BasicEvent }): ReactNode {
  const { change } = useSession();
  return (
    <Checkbox
      label="On: it counts as failed"
      hint="A switch has no importance, and is in no cut set."
      value={houseState(event) === true}
      onChange={(isOn) => change((draft) => editElement(draft, event, (present) => houseEvent(present, isOn)))}
    />
  );
}

export function EventFields({ event }: { event: BasicEvent }): ReactNode {
  const { draft, change, semantics, traits, unit } = useSession();
  const { lifetime } = event;
  // A test or a crew makes a tree dynamic too, but nothing in it dormant.
  const canBeDormant =
    !traits.isStatic &&
    (!traits.isMaintained || draft.elements.some((one) => one.role === "gate" && one.kind === "spare"));
  const update = (fields: Partial<BasicEvent>): boolean =>
    change((draft) => editEvent(draft, event.name, (present) => ({ ...present, ...fields })));
  const updateLifetime = (key: string, value: Value | number | undefined): boolean =>
    change((draft) =>
      editEvent(draft, event.name, (present) => {
        if (!(key in present.lifetime)) throw new InputError(`"${event.name}" now has another kind of lifetime`);
        return { ...present, lifetime: { ...present.lifetime, [key]: value } };
      }),
    );
  const field = (key: string, label: string, value: Value, range?: "probability" | "positive" | "any"): ReactNode => (
    <ValueField
      key={key}
      label={label}
      value={value}
      range={range}
      dimension={DIMENSIONS[key]}
      hint={key === "rate" && unit ? RATE_HINT : undefined}
      onChange={(given) => updateLifetime(key, given)}
    />
  );
  return (
    <>
      <LifetimeSelect event={event} />
      {"rate" in lifetime && field("rate", "Failure rate", lifetime.rate)}
      {lifetime.kind === "erlang" && (
        <NumberField
          label="Phases"
          value={lifetime.phases}
          min={2}
          isWhole
          isPreviewed
          onChange={(phases) => updateLifetime("phases", phases)}
        />
      )}
      {lifetime.kind === "probability" && field("probability", "Probability", lifetime.probability, "probability")}
      {lifetime.kind === "weibull" && [
        field("shape", "Shape", lifetime.shape, "positive"),
        field("scale", "Scale", lifetime.scale, "positive"),
      ]}
      {lifetime.kind === "lognormal" && [
        field("mean", "Mean of log", lifetime.mean, "any"),
        field("stddev", "Deviation of log", lifetime.stddev, "positive"),
      ]}
      {lifetime.kind !== "probability" && (canBeDormant || event.dormancy) && (
        <ValueField
          label="Dormancy"
          hint="How fast it ages while it waits as a spare: 0 is cold, 1 is hot."
          placeholder={semantics === "storm" ? "1 (hot)" : "0 (cold)"}
          value={event.dormancy}
          onChange={(dormancy) => update({ dormancy })}
        />
      )}
      <ErrorFactorFields event={event} />
      <Suspense>
        <RepairFields event={event} />
      </Suspense>
    </>
  );
}
