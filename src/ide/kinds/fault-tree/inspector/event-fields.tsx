import type { ReactNode } from "react";
import { updateElement } from "../../../../models/fault-tree/editing/index.ts";
import type { BasicEvent, Lifetime, Value } from "../../../../models/fault-tree/model/index.ts";
import { parseValue } from "../../../../models/fault-tree/model/index.ts";
import { NumberField, Select } from "../../../controls/fields.tsx";
import { useSession } from "../session.ts";
import { ValueField } from "./value-field.tsx";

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
const TEXT_ONLY: readonly Kind[] = ["phase-type", "formula"];

function lifetimeOfKind(kind: Kind, old: Lifetime<Value>): Lifetime<Value> {
  const rate = "rate" in old ? old.rate : parseValue("1");
  if (kind === "exponential") return { kind, rate };
  if (kind === "erlang") return { kind, rate, phases: 2 };
  if (kind === "probability") return { kind, probability: parseValue("0.01") };
  if (kind === "weibull") return { kind, shape: parseValue("2"), scale: parseValue("1") };
  return kind === "lognormal" ? { kind, mean: parseValue("0"), stddev: parseValue("1") } : old;
}

export function EventFields({ event }: { event: BasicEvent }): ReactNode {
  const { change, semantics, traits, format } = useSession();
  const { lifetime } = event;
  const update = (fields: Partial<BasicEvent>, group?: string): boolean =>
    change((draft) => updateElement(draft, { ...event, ...fields }), { group: group && `${group} of ${event.name}` });
  const field = (key: string, label: string, value: Value, range?: "probability" | "positive" | "any"): ReactNode => (
    <ValueField
      key={key}
      label={label}
      value={value}
      range={range}
      onChange={(given) => update({ lifetime: { ...lifetime, [key]: given } }, key)}
    />
  );
  const kinds = (Object.keys(TITLES) as Kind[]).filter((kind) => kind === lifetime.kind || !TEXT_ONLY.includes(kind));
  const setKind = (kind: Kind): boolean =>
    update({
      lifetime: lifetimeOfKind(kind, lifetime),
      ...(kind !== "exponential" && kind !== "erlang" && { repair: undefined }),
    });
  return (
    <>
      <Select
        label="Lifetime"
        value={lifetime.kind}
        options={kinds.map((value) => ({ value, label: TITLES[value] }))}
        onChange={setKind}
      />
      {"rate" in lifetime && field("rate", "Failure rate", lifetime.rate)}
      {lifetime.kind === "erlang" && (
        <NumberField
          label="Phases"
          value={lifetime.phases}
          min={2}
          isWhole
          onChange={(phases) => update({ lifetime: { ...lifetime, phases } }, "phases")}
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
      {format !== "open-psa" && lifetime.kind !== "probability" && (!traits.isStatic || event.dormancy) && (
        <ValueField
          label="Dormancy"
          hint="How fast it ages while it waits as a spare: 0 is cold, 1 is hot."
          placeholder={semantics === "storm" ? "1 (hot)" : "0 (cold)"}
          value={event.dormancy}
          onChange={(dormancy) => update({ dormancy }, "dormancy")}
        />
      )}
      {format !== "open-psa" &&
        ("rate" in lifetime || lifetime.kind === "phase-type") &&
        (traits.isStatic || event.repair) && (
          <ValueField
            label="Repair rate"
            placeholder="no repair"
            value={event.repair}
            onChange={(repair) => update({ repair }, "repair")}
          />
        )}
    </>
  );
}
