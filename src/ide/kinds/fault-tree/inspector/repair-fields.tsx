import type { ReactNode } from "react";
import { editEvent, reciprocal, setFoundBy, setRepaired } from "../../../../models/fault-tree/editing/index.ts";
import type { BasicEvent, Value } from "../../../../models/fault-tree/model/index.ts";
import { isTie, KINDS, parseValue, tiesOf } from "../../../../models/fault-tree/model/index.ts";
import { Select } from "../../../controls/fields.tsx";
import { useSelection } from "../../../document/use-document.ts";
import { useSession } from "../session.ts";
import { VisitFields } from "./tie-fields.tsx";
import { ValueField } from "./value-field.tsx";

const ANSWERS = [
  { value: "no", label: "No" },
  { value: "yes", label: "Yes" },
] as const;
// A name has no line break, so these are no test's.
const AT_ONCE = "\nat once";
const NEW_TEST = "\nnew";

/** A plain rate is shown as a plain time. */
function meanTimeOf(rate: Value): Value | undefined {
  if (rate.expression.kind !== "number") return reciprocal(rate);
  return Number(rate.text) > 0 ? parseValue(String(Number((1 / Number(rate.text)).toPrecision(6)))) : undefined;
}

/** Plain questions on what happens once the event has failed. */
export default function RepairFields({ event }: { event: BasicEvent }): ReactNode {
  const { draft, change } = useSession();
  const [, setSelection] = useSelection();
  const { name, repair, lifetime } = event;
  const ties = tiesOf(draft, name);
  const tests = ties.filter(({ kind }) => kind === "insp");
  const canBeRepaired = lifetime.kind !== "probability" && lifetime.kind !== "formula";
  const isRepaired = repair !== undefined || tests.length > 0;
  const isWorkedOn = isRepaired || ties.some(({ kind }) => kind === "renew");
  const update = (fields: Partial<BasicEvent>): boolean =>
    change((present) => editEvent(present, name, (old) => ({ ...old, ...fields })));
  const finders = [
    { value: AT_ONCE, label: "At once" },
    ...draft.elements
      .filter((test) => isTie(test) && test.kind === "insp")
      .map((test) => ({ value: test.name, label: `By ${test.name}` })),
    { value: NEW_TEST, label: "By a new test" },
  ];
  const findBy = (by: string): boolean =>
    change((present) =>
      setFoundBy(present, name, by === AT_ONCE ? "at once" : { test: by === NEW_TEST ? undefined : by }),
    );
  return (
    <>
      {canBeRepaired && (
        <Select
          label="Is it repaired?"
          value={isRepaired ? "yes" : "no"}
          options={ANSWERS}
          onChange={(answer) => change((present) => setRepaired(present, name, answer === "yes"))}
        />
      )}
      {canBeRepaired && isWorkedOn && (
        <>
          <ValueField
            label="How long?"
            hint="The mean time of the work, without any wait for a test or a crew."
            dimension="time"
            range="positive"
            placeholder={
              repair && !meanTimeOf(repair) ? "for ever" : tests.length > 0 || !repair ? "no time" : undefined
            }
            value={repair && meanTimeOf(repair)}
            onChange={(time) => update({ repair: time && reciprocal(time) })}
          />
          <ValueField
            label="Repair cost"
            placeholder="nothing"
            value={event.cost}
            onChange={(cost) => update({ cost })}
          />
        </>
      )}
      {canBeRepaired && isRepaired && (
        <Select
          label="Found when?"
          hint="Is a fault noticed as it happens, or does it stay hidden until a test?"
          value={tests.at(0)?.name ?? AT_ONCE}
          options={finders}
          onChange={findBy}
        />
      )}
      {tests.length === 1 && <VisitFields link={tests[0]} />}
      {tests.length > 0 && lifetime.kind === "erlang" && (
        <ValueField
          label="Seen after phase"
          hint="A test notices it once it has completed this many phases."
          placeholder="only once failed"
          range="positive"
          value={event.noticedAfter}
          onChange={(noticedAfter) => update({ noticedAfter })}
        />
      )}
      {ties.length > 0 && (
        <p className="hint">
          In{" "}
          {ties.map((tie, index) => (
            <span key={tie.name}>
              {index > 0 && ", "}
              <button type="button" className="link" onClick={() => setSelection([tie.name])}>
                {tie.name}
              </button>{" "}
              ({KINDS[tie.kind].title})
            </span>
          ))}
        </p>
      )}
    </>
  );
}
