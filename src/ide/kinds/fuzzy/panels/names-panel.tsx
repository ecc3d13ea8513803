import { Plus, Trash2 } from "lucide-react";
import type { ReactNode } from "react";
import { excerpt } from "../../../../models/fuzzy/editing/elements.ts";
import {
  addName,
  type Named,
  type NamedKind,
  namedOf,
  removeName,
  setPrecision,
  setValue,
} from "../../../../models/fuzzy/editing/name-gestures.ts";
import { declarationsOf } from "../../../../models/fuzzy/syntax/tree.ts";
import { IconButton } from "../../../controls/buttons.tsx";
import { Section } from "../../../controls/results.tsx";
import { useGesture } from "../../../document/use-document.ts";
import { EditField, NameField } from "../edit-field.tsx";
import { useSession } from "../session.ts";

const MAX_ROWS = 100;

function NameRow({ named }: { named: Named }): ReactNode {
  const { text, compilation } = useSession().drawing;
  const gesture = useGesture();
  const name = named.name.text;
  const parameters = named.parameters.map((parameter) => parameter.text).join(", ");
  return (
    <div className="name-row">
      <NameField label={`Name of ${name}`} hidesLabel name={name} />
      <code className="muted">{parameters && `(${parameters}) `}=</code>
      <EditField
        label={`Value of ${name}`}
        hidesLabel
        placeholder={compilation.environment.isKripke ? "0" : "any degree"}
        value={named.value ? excerpt(text, named.value) : ""}
        edit={(current, typed) => setValue(current, name, typed)}
      />
      <IconButton
        icon={Trash2}
        label={`Delete ${name}`}
        onClick={() => gesture((current) => removeName(current, name))}
      />
    </div>
  );
}

/** All of the model that is not drawn. */
export function NamesPanel(): ReactNode {
  const { text, compilation } = useSession().drawing;
  const gesture = useGesture();
  const all = namedOf(compilation.declarations);
  const rowsOf = (...kinds: NamedKind[]): ReactNode[] => {
    const listed = all.filter(({ kind }) => kinds.includes(kind));
    // biome-ignore lint/suspicious/noArrayIndexKey: by place, so that a field keeps the focus when its name changes
    const rows = listed.slice(0, MAX_ROWS).map((named, index) => <NameRow key={index} named={named} />);
    const more = (
      <p key="more" className="hint">
        and {listed.length - MAX_ROWS} more in the text
      </p>
    );
    return listed.length > MAX_ROWS ? [...rows, more] : rows;
  };
  const adder = (kind: "attr" | "const", label: string): ReactNode => (
    <IconButton icon={Plus} label={label} onClick={() => gesture((current) => addName(current, kind))} />
  );
  const precision = declarationsOf(compilation.declarations, "precision").at(0);
  const one = compilation.environment.terms?.one;
  const definitions = rowsOf("def", "action");
  return (
    <>
      <div className="section">
        <EditField
          label="Precision"
          value={precision ? excerpt(text, precision.value.range) : ""}
          edit={setPrecision}
        />
        {one !== undefined && (
          <p className="hint">
            {one === 1 ? "The only degrees are 0 and 1." : `Degrees go from 0 to 1 in steps of 1/${one}.`}
          </p>
        )}
      </div>
      <Section title="Attributes" actions={adder("attr", "Add an attribute")}>
        {rowsOf("attr")}
      </Section>
      <Section title="Constants" actions={adder("const", "Add a constant")}>
        {rowsOf("const")}
      </Section>
      {definitions.length > 0 && <Section title="Defs and actions">{definitions}</Section>}
    </>
  );
}
