import type { ReactNode } from "react";
import { editElement, setPeriod } from "../../../../models/fault-tree/editing/index.ts";
import type { Link, Value } from "../../../../models/fault-tree/model/index.ts";
import { defaultOf, parseValue, periodOf } from "../../../../models/fault-tree/model/index.ts";
import { Button } from "../../../controls/buttons.tsx";
import { NumberField, Select } from "../../../controls/fields.tsx";
import { useChosenTab } from "../../../workbench/workbench.tsx";
import { useSession } from "../session.ts";
import { ValueField } from "./value-field.tsx";

type DraftLink = Link<Value, string>;
type CommonCause = NonNullable<DraftLink["commonCause"]>;
type Update = (fields: (present: DraftLink) => Partial<DraftLink>) => boolean;

const ORDERS = [
  { value: "listed", label: "The first in the list" },
  { value: "arrival", label: "The longest waiting" },
] as const;
const MODELS = { beta: "Beta factor", mgl: "Multiple Greek letters", alpha: "Alpha factors", phi: "Phi factors" };
const GREEK = "βγδεζηθ";

function useUpdate(link: DraftLink): Update {
  const { change } = useSession();
  return (fields) => change((draft) => editElement(draft, link, (present) => ({ ...present, ...fields(present) })));
}

/** How often a visit is made, and what it costs. The inspectors of its members show these too. */
export function VisitFields({ link }: { link: DraftLink }): ReactNode {
  const { draft, change, tryConstants } = useSession();
  const update = useUpdate(link);
  const period = periodOf(link);
  const parameter = period?.expression.kind === "parameter" ? period.expression.name : undefined;
  const written = parameter === undefined ? undefined : defaultOf(draft, parameter);
  const isNamed = written?.expression.kind === "number";
  // The results take a parameter's value from the session, and so would not follow a preview of the text.
  const tryPeriod = ({ expression, text }: Value): void =>
    parameter !== undefined && expression.kind === "number" ? tryConstants({ [parameter]: Number(text) }) : undefined;
  return (
    <>
      {period && (
        <ValueField
          label={isNamed ? `How often? (${parameter})` : "How often?"}
          hint={`The time from one visit of ${link.name} to the next, for all its members.`}
          dimension="time"
          range="positive"
          value={isNamed ? written : period}
          onPreview={isNamed ? tryPeriod : undefined}
          onChange={(value) => value && change((present) => setPeriod(present, link.name, value))}
        />
      )}
      <ValueField
        label={link.kind === "insp" ? "Test cost" : "Visit cost"}
        hint={`Paid once at each visit of ${link.name}.`}
        placeholder="nothing"
        value={link.cost}
        onChange={(cost) => update(() => ({ cost }))}
      />
    </>
  );
}

/** The same shares as far as the new model can say so: β, or else all failures single but for a tenth. */
function inModel({ model: old, factors }: CommonCause, model: CommonCause["model"], size: number): CommonCause {
  const beta = old === "beta" || old === "mgl" ? factors[0] : parseValue("0.1");
  const count = { beta: 1, mgl: size - 1, alpha: size, phi: size }[model];
  const factorAt = (index: number): Value =>
    model === "beta" || model === "mgl"
      ? index === 0
        ? beta
        : parseValue("1")
      : parseValue(index === 0 ? "0.9" : index === count - 1 ? "0.1" : "0");
  return { model, factors: Array.from({ length: count }, (_, index) => factorAt(index)) };
}

function CommonCauseFields({ link, cause }: { link: DraftLink; cause: CommonCause }): ReactNode {
  const { format } = useSession();
  const update = useUpdate(link);
  const { model, factors } = cause;
  const options = (Object.keys(MODELS) as CommonCause["model"][])
    .filter((one) => one !== "phi" || format === "open-psa")
    .map((value) => ({ value, label: MODELS[value] }));
  const labelOf = (index: number): string =>
    model === "beta"
      ? "Common share β"
      : model === "mgl"
        ? (GREEK[index] ?? `Level ${index + 2}`)
        : `${model === "alpha" ? "α" : "φ"}${index + 1}`;
  const setFactor = (index: number, value: Value): boolean =>
    update(({ commonCause = cause }) => ({
      commonCause: { ...commonCause, factors: commonCause.factors.with(index, value) },
    }));
  return (
    <>
      <Select
        label="Model"
        value={model}
        options={options}
        onChange={(wanted) =>
          update(({ commonCause = cause, inputs }) => ({
            commonCause: { groupName: commonCause.groupName, ...inModel(commonCause, wanted, inputs.length) },
          }))
        }
      />
      {[...factors.keys()].map((index) => (
        <ValueField
          key={labelOf(index)}
          label={labelOf(index)}
          range="probability"
          value={factors[index]}
          onChange={(value) => value && setFactor(index, value)}
        />
      ))}
    </>
  );
}

/** The numbers of a test, a renewal, a crew, a common-cause group or load sharing. */
export default function TieFields({ link }: { link: DraftLink }): ReactNode {
  const update = useUpdate(link);
  const [, setView] = useChosenTab("view");
  const { kind, erlang, commonCause } = link;
  const field = (key: "hands" | "factor", label: string, hint: string): ReactNode => (
    <ValueField {...{ label, hint }} value={link[key]} onChange={(value) => update(() => ({ [key]: value }))} />
  );
  if (commonCause) return <CommonCauseFields link={link} cause={commonCause} />;
  if (kind === "rdep") return field("factor", "How much faster?", "The factor by which the others age.");
  if (kind === "crew") {
    return (
      <>
        {field("hands", "Repairs at once", "How many of its members the crew can work on at one time.")}
        <Select
          label="Who is next?"
          value={link.order ?? "listed"}
          options={ORDERS}
          onChange={(order) => update(() => ({ order: order === "arrival" ? order : undefined }))}
        />
      </>
    );
  }
  const setErlang = (fields: Partial<NonNullable<typeof erlang>>): boolean =>
    update((present) => ({ erlang: present.erlang && { ...present.erlang, ...fields } }));
  return (
    <>
      <VisitFields link={link} />
      {erlang ? (
        <>
          <NumberField
            label="Phases"
            value={erlang.phases}
            min={1}
            isWhole
            onChange={(phases) => setErlang({ phases })}
          />
          <ValueField
            label="Rate of a phase"
            dimension="rate"
            range="positive"
            value={erlang.rate}
            onChange={(rate) => rate && setErlang({ rate })}
          />
        </>
      ) : (
        <>
          <ValueField
            label="First visit"
            dimension="time"
            range="positive"
            placeholder="one interval"
            value={link.first}
            onChange={(first) => update(() => ({ first }))}
          />
          <Button onClick={() => setView("interval")}>Find the best interval</Button>
        </>
      )}
    </>
  );
}
