import type { ReactNode } from "react";
import { plural } from "../../../../core/format.ts";
import { joinTie, listNames } from "../../../../models/fault-tree/editing/index.ts";
import { isTie, type TieKind } from "../../../../models/fault-tree/model/index.ts";
import { Button } from "../../../controls/buttons.tsx";
import { Select } from "../../../controls/fields.tsx";
import { Section } from "../../../controls/results.tsx";
import { useSession } from "../session.ts";
import "../maintenance/maintenance.css";

const OFFERS: readonly { kind: TieKind; title: string; hint: string }[] = [
  { kind: "insp", title: "Test together", hint: "Their faults stay hidden until a periodic test finds them." },
  { kind: "crew", title: "Share a crew", hint: "They wait for each other's repairs." },
  { kind: "ccf", title: "Common cause", hint: "They are equal, and a share of their failures strikes all at once." },
  { kind: "renew", title: "Renew together", hint: "They are made new on a schedule, whatever their state." },
];

/** What several selected events can be put in. */
export default function GroupInspector({ names }: { names: readonly string[] }): ReactNode {
  const { draft, change } = useSession();
  const ties = draft.elements.filter(isTie).filter(({ inputs }) => names.some((name) => !inputs.includes(name)));
  const join = (into: string): void => {
    const tie = ties.find(({ name }) => name === into);
    if (tie) change((present) => joinTie(present, names, tie.kind, into));
  };
  const options = [{ value: "", label: "choose…" }, ...ties.map(({ name }) => ({ value: name, label: name }))];
  return (
    <Section title={`${plural(names.length, "event")}: ${listNames(names)}`}>
      <div className="tie-offers">
        {OFFERS.map(({ kind, title, hint }) => (
          <Button key={kind} title={hint} onClick={() => change((present) => joinTie(present, names, kind))}>
            {title}
          </Button>
        ))}
      </div>
      {ties.length > 0 && <Select label="Or add them to" value="" options={options} onChange={join} />}
    </Section>
  );
}
