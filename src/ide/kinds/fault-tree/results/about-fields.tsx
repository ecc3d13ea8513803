import { type ReactNode, useState } from "react";
import { InputError } from "../../../../core/runtime/errors.ts";
import { plainly } from "../../../../core/source/problem.ts";
import { setAbout } from "../../../../models/fault-tree/editing/index.ts";
import { parseTime, spellTime, TIME_UNITS, type TimeUnit } from "../../../../models/fault-tree/model/index.ts";
import { Button } from "../../../controls/buttons.tsx";
import { Select, TextField } from "../../../controls/fields.tsx";
import { Section } from "../../../controls/results.tsx";
import { useSession } from "../session.ts";

const UNITS = [{ value: "", label: "not stated" }, ...TIME_UNITS.map((value) => ({ value, label: value }))];

export function MissionField(): ReactNode {
  const { savedTime, setTime, tryTime, unit } = useSession();
  const check = (text: string): string | undefined => {
    try {
      return parseTime(text, unit) > 0 ? undefined : "enter more than 0";
    } catch (error) {
      if (error instanceof InputError) return plainly(error);
      throw error;
    }
  };
  return (
    <TextField
      label="Mission time"
      hint={unit && `In ${unit}s, or with a unit: 30min, 8h, 14d, 6mo, 1y.`}
      value={spellTime(savedTime, unit)}
      check={check}
      onPreview={(text) => tryTime(parseTime(text, unit))}
      onChange={(text) => setTime(parseTime(text, unit))}
    />
  );
}

export function AboutFields(): ReactNode {
  const { draft, unit, change } = useSession();
  const [isOpen, setOpen] = useState(false);
  const { title = "", revision = "" } = draft.about ?? {};
  const setUnit = (chosen: string): boolean =>
    change((present) => ({
      ...setAbout(present, { unit: chosen === "" ? undefined : (chosen as TimeUnit) }),
      notes: unit && chosen ? [`no number has changed, so times are now in ${chosen}s, and rates per ${chosen}`] : [],
    }));
  const toggle = (
    <Button aria-expanded={isOpen} aria-label="Edit the title and the unit" onClick={() => setOpen(!isOpen)}>
      {isOpen ? "Hide" : "Edit"}
    </Button>
  );
  return (
    <Section title="Title and unit" actions={toggle}>
      {isOpen ? (
        <>
          <TextField
            label="Title"
            value={title}
            onChange={(text) => change((present) => setAbout(present, { title: text }))}
          />
          <TextField
            label="Revision"
            value={revision}
            onChange={(text) => change((present) => setAbout(present, { revision: text }))}
          />
          <Select
            label="Unit of time"
            hint="What the numbers in the file mean. Choosing it converts nothing."
            value={unit ?? ""}
            options={UNITS}
            onChange={setUnit}
          />
        </>
      ) : (
        (title || revision) && (
          <p className="hint">{[title, revision && `revision ${revision}`].filter(Boolean).join(", ")}</p>
        )
      )}
    </Section>
  );
}
