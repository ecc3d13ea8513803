import { Plus } from "lucide-react";
import { type ReactNode, useState } from "react";
import { hasCosts } from "../../../../models/fdctmc/drawing/drawn-costs.ts";
import { addProperty } from "../../../../models/fdctmc/editing/property-gestures.ts";
import { addFromTemplate, type Blanks, fillIn, TEMPLATES } from "../../../../models/fdctmc/editing/templates.ts";
import { DOWN_LABEL, TARGET_LABEL } from "../../../../models/fdctmc/resolve-query.ts";
import { Button } from "../../../controls/buttons.tsx";
import { Select, TextField } from "../../../controls/fields.tsx";
import { Section } from "../../../controls/results.tsx";
import { useSession } from "../session.ts";

const LABELS: Blanks = { states: "Of", others: "Before", time: "Time" };
const MAX_OFFERED = 200;

/** A question in plain words that writes its formula, or the formula itself. */
export function AddProperty({ onAdded }: { onAdded: () => void }): ReactNode {
  const { drawing, change, edit } = useSession();
  const [words, setWords] = useState(TEMPLATES[0].words);
  const [typed, setTyped] = useState<Partial<Blanks>>({});
  if (!drawing) return null;
  if (drawing.model.modules.length === 0)
    return <p className="empty">Draw some states, and then ask about them here.</p>;
  const { labels } = drawing.model;
  const templates = TEMPLATES.filter(({ needsCosts }) => !needsCosts || hasCosts(drawing));
  const template = templates.find((candidate) => candidate.words === words) ?? templates[0];
  const marks: string[] = [DOWN_LABEL, TARGET_LABEL].filter((mark) => labels.has(mark));
  const unnamed = drawing.automata.flatMap(({ states, location }) =>
    states.flatMap(({ label, id, name }) =>
      label || marks.includes(name) ? [] : location?.variable.isBoolean ? name : id,
    ),
  );
  const sets = [...new Set([...marks, ...labels.keys(), ...unnamed])].slice(0, MAX_OFFERED);
  const among = (set: string | undefined, usual: number): string =>
    sets.find((one) => one === set) ?? sets.at(usual) ?? "";
  const blanks = { states: among(typed.states, 0), others: among(typed.others, -1), time: typed.time ?? "10" };
  const add = (isDone: boolean): boolean => {
    if (isDone) onAdded();
    return isDone;
  };
  return (
    <Section title="Add a property">
      <Select
        label="Ask for the"
        value={template.words}
        options={templates.map(({ words: value }) => ({ value, label: fillIn(value, () => "…") }))}
        onChange={setWords}
      />
      {(["states", "others", "time"] as const)
        .filter((blank) => template.words.includes(`{${blank}}`))
        .map((blank) => {
          const field = { value: blanks[blank], onChange: (value: string) => setTyped({ ...typed, [blank]: value }) };
          return blank === "time" ? (
            <TextField key={blank} label={LABELS.time} mono {...field} />
          ) : (
            <Select
              key={blank}
              label={LABELS[blank]}
              options={sets.map((value) => ({ value, label: value }))}
              {...field}
            />
          );
        })}
      <Button icon={Plus} onClick={() => add(change((draft) => addFromTemplate(draft, template, blanks)))}>
        Add the property
      </Button>
      <TextField
        label="Add a formula"
        hidesLabel
        mono
        isAdding
        value=""
        placeholder="Or a formula: P<0.01 [ F<=10 s=2 ]"
        onChange={(formula) => add(edit((present) => addProperty(present, formula)))}
      />
    </Section>
  );
}
